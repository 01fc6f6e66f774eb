import {existsSync} from 'node:fs'
import {join} from 'node:path'
import type {Migration} from 'sanity/migrate'
import {UsageProblem} from '../../lib/errors.ts'
import {asText, type Fields} from '../../lib/values.ts'
import {flagsOf} from '../migration/flags.ts'
import type {JobName} from '../migration/job.ts'
import {optionsFromEnvironment} from '../migration/parse-flags.ts'
import type {Command} from './command.ts'

type Library = typeof import('../../index.ts')

function migrationCommand(
  name: JobName,
  text: Pick<Command, 'usage' | 'summary' | 'examples'>,
  define: (library: Library, options: Fields) => Migration,
): Command {
  const takesSource = flagsOf(name).some((flag) => flag.name === 'source')
  return {
    name,
    ...text,
    flags: [
      {
        name: 'out',
        value: 'DIR',
        help: 'The folder to write, or to bring up to date. `sanity dataset import` loads it.',
      },
      {name: 'dry-run', help: 'Compare and report, but write only the report.'},
      ...flagsOf(name),
    ],
    async run({out, dryRun, ...flags}, positionals) {
      if (!out) throw new UsageProblem('--out is missing.', `Name the folder: replatform ${name} ${text.usage}`)
      if (positionals.length && !takesSource)
        throw new UsageProblem(
          `replatform ${name} does not take "${positionals[0]}".`,
          `See: replatform ${name} --help`,
        )
      if (!takesSource && !existsSync(join(asText(out), 'data.ndjson')))
        throw new UsageProblem(
          `${out} holds no data.ndjson.`,
          'Unpack a `sanity dataset export`, and name the folder that has that file.',
        )
      const options = {
        ...optionsFromEnvironment(name),
        ...flags,
        ...(positionals.length ? {source: [...positionals, ...[flags.source ?? []].flat()]} : {}),
      }
      const library = await import('../../index.ts')
      return (
        await library.runMigration(define(library, options), {out: asText(out), dryRun: dryRun === true, print: true})
      ).status
    },
  }
}

export const migrationCommands: Command[] = [
  migrationCommand(
    'wordpress',
    {
      usage: '<url | file...> --out DIR',
      summary: 'Import a WordPress site, from its REST API or its export files',
      examples: [
        'https://example.com --out site',
        'export.xml --uploads ./uploads --out site',
        'https://example.com --type posts,pages --route post=/blog/:slug --out site',
      ],
    },
    (library, options) => library.defineWordPressImport(options),
  ),
  migrationCommand(
    'files',
    {
      usage: '<folder> --out DIR',
      summary: 'Import a folder of Markdown and HTML files',
      examples: ['content --media static --out site', 'saved-site --type page --selector .post-body --out site'],
    },
    (library, options) => library.defineFilesImport(options),
  ),
  migrationCommand(
    'records',
    {
      usage: '<file | url> --type NAME --out DIR',
      summary: 'Import records from CSV, TSV, JSON, NDJSON or a JSON API',
      examples: [
        'cats.csv --type catBreed --out site',
        'https://example.com/api/boats --type boat --id-field sku --out site',
      ],
    },
    (library, options) => library.defineRecordsImport(options),
  ),
  migrationCommand(
    'cloudinary migrate',
    {
      usage: '--out DIR',
      summary: 'Move the Cloudinary assets that an unpacked dataset export uses into it',
      examples: ['--out export', '--out export --cloud acme --phase 1,2,5'],
    },
    (library, options) => library.defineCloudinaryMigration(options),
  ),
  migrationCommand(
    'cloudinary sync',
    {
      usage: '--out DIR',
      summary: 'Update the Cloudinary snapshots in an unpacked dataset export',
      examples: ['--out export --diff-output changes.ndjson'],
    },
    (library, options) => library.defineCloudinarySync(options),
  ),
]
