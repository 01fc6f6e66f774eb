import {readdirSync} from 'node:fs'
import {basename, join} from 'node:path'
import {UsageProblem} from '../../lib/errors.ts'
import {isFolder, readStart} from '../../lib/io/files.ts'
import type {Http} from '../../lib/io/http.ts'
import {camelCase} from '../../lib/text.ts'
import {asText, type Fields} from '../../lib/values.ts'
import type {Source} from '../../pipeline/source.ts'
import type {Survey} from '../../schema/infer/survey.ts'
import {type Flag, flagsOf} from '../migration/flags.ts'
import type {ImportName} from '../migration/job.ts'

const RECORD_FILE = /\.(csv|tsv|xlsx|json|ndjson|jsonl)$/i
const READING_FLAGS = [
  'items',
  'id-field',
  'sheet',
  'delimiter',
  'header-row',
  'date-order',
  'decimal',
  'selector',
  'media',
  'base-url',
  'encoding',
]

/** The flags that say how a folder or a record file is read. */
export const readingFlags: Flag[] = READING_FLAGS.flatMap(
  (name) => [...flagsOf('records'), ...flagsOf('files')].find((flag) => flag.name === name) ?? [],
)

function holdsExport(folder: string): boolean {
  const isExport = (name: string): boolean =>
    /\.(xml|wxr)\.gz$/i.test(name) ||
    (/\.(xml|wxr)$/i.test(name) &&
      !isFolder(join(folder, name)) &&
      /wordpress\.org\/export/.test(readStart(join(folder, name), 10_000).toString().replaceAll('\0', '')))
  return readdirSync(folder).some(isExport)
}

/** The import that reads a source, by what the source is. */
export function importFor(source: string): ImportName {
  if (isFolder(source)) return holdsExport(source) ? 'wordpress' : 'files'
  return RECORD_FILE.test(source.replace(/^(https?:[^?]*)\?.*/, '$1')) ? 'records' : 'wordpress'
}

/** `cats.csv` holds documents of the type `cat`. */
export function typeNamedAfter(source: string): string {
  const name = camelCase(
    basename(source)
      .replace(/\..*/, '')
      .replace(/[\s_-]*(export|\d[\da-f-]{3,}).*/i, '') || 'record',
  )
  return name
    .slice(0, 40)
    .replace(/ies$/, 'y')
    .replace(/(?<![su])s$/, '')
}

/** Refuses the flags of another import, and gives `type` the form that this one takes. */
export function optionsFor(name: ImportName, options: Fields): Fields {
  const own = flagsOf(name).map((flag) => camelCase(flag.name))
  const foreign = Object.keys(options).find((key) => !own.includes(key))
  if (foreign)
    throw new UsageProblem(
      `--${foreign.replace(/[A-Z]/g, (letter) => `-${letter.toLowerCase()}`)} does not apply to this source.`,
      `See: replatform ${name} --help`,
    )
  return name === 'wordpress' || !options.type ? options : {...options, type: asText([options.type].flat()[0])}
}

async function open(name: ImportName, options: Fields, http: Http): Promise<Source> {
  if (name === 'files') return (await import('../../sources/files/source.ts')).openFiles(options, http)
  if (name === 'records') return (await import('../../sources/records/source.ts')).openRecords(options, undefined, http)
  return (await import('../../sources/wordpress/source.ts')).openWordPress(options, http)
}

/** Reads a source to learn its types and fields. */
export async function surveyImport(name: ImportName, options: Fields): Promise<Survey> {
  const [{Http}, {surveySource}] = await Promise.all([import('../../lib/io/http.ts'), import('./survey-source.ts')])
  const http = new Http({timeout: Number(options.timeout) || undefined})
  try {
    const source = await open(name, options, http)
    return await surveySource(source, name === 'records').finally(() => source.close?.())
  } finally {
    await http.close()
  }
}
