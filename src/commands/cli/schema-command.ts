import {existsSync, mkdirSync, readFileSync, writeFileSync} from 'node:fs'
import {dirname, join} from 'node:path'
import {UsageProblem} from '../../lib/errors.ts'
import {asText, type Fields} from '../../lib/values.ts'
import {printable} from '../../pipeline/report/text.ts'
import {detectSource} from '../../sources/index.ts'
import type {Command} from './command.ts'
import {optionsFor, SCHEMA_FLAGS} from './survey-flags.ts'

/** Returns the line that says what was done. */
function writeType(path: string, content: string, overwrite: boolean): string {
  if (existsSync(path) && readFileSync(path, 'utf8') === content) return `Unchanged ${path}`
  if (existsSync(path) && !overwrite) return `Kept      ${path}, which differs. --overwrite replaces it.`
  mkdirSync(dirname(path), {recursive: true})
  writeFileSync(path, content)
  return `Wrote     ${path}`
}

function describeResult(lines: string[], folder: string, typeToImport: string | undefined): string {
  if (!lines.length)
    return 'The built-in types cover this site, so nothing was written. To fit it to types of your own, run `replatform init`.'
  const next = lines.some((line) => line.startsWith('Kept'))
    ? 'the files that were kept lack what this source adds. Run again with --overwrite, or with another --out to compare.'
    : `add ...importedTypes from ${join(folder, 'index.ts')} to your Studio's list of types, and pass that list to replatform({schema}) and to the import's \`schema\` option.${typeToImport ? ` Import with --type=${typeToImport}.` : ''}`
  return `${lines.join('\n')}\n\nNext: ${next}`
}

async function run({out, overwrite, ...options}: Fields, sources: string[]): Promise<number> {
  if (!sources.length && !process.env.WP_URL)
    throw new UsageProblem(
      'No source is given.',
      'Name a site, an export file, a folder or a record file: replatform schema https://example.com',
    )
  const [first = ''] = sources
  const definition = await detectSource(first)
  const defaults = definition.defaultsFor?.(first) ?? {}
  const {surveySource} = await import('./survey.ts')
  const survey = await surveySource(definition, {
    ...defaults,
    ...optionsFor(definition, options),
    source: sources.length ? sources : undefined,
  })
  const files = (await import('../../schema/infer/schema-files.ts')).inferSchemaFiles(survey)
  const folder = asText(out) || join('schemaTypes', 'imported')
  const lines = Object.entries(files).map(([name, code]) => writeType(join(folder, name), code, overwrite === true))
  const [firstType] = survey.types.keys()
  process.stdout.write(`${describeResult(lines, folder, defaults.type ? firstType : undefined)}\n`)
  for (const failure of survey.failures) process.stderr.write(`Not read: ${printable(failure)}\n`)
  return survey.failures.length ? 1 : 0
}

export const schemaCommand: Command = {
  name: 'schema',
  usage: '<url | file... | folder>',
  summary: 'Write schema types for a source’s own types and fields',
  flags: [
    {name: 'out', value: 'DIR', help: 'Where the files go. Default: schemaTypes/imported.'},
    {name: 'overwrite', help: 'Replace files that differ.'},
    ...SCHEMA_FLAGS,
  ],
  examples: ['https://example.com', 'export.xml --meta isbn --out schemaTypes/site', 'cats.csv --type catBreed'],
  run,
}
