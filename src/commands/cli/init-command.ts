import {UsageProblem} from '../../lib/errors.ts'
import type {Fields} from '../../lib/values.ts'
import type {Command} from './command.ts'
import {importFor, optionsFor, readingFlags, surveyImport, typeNamedAfter} from './survey.ts'

async function run({keepSchema, ...flags}: Fields, [source = '', ...others]: string[]): Promise<number> {
  if (others.length)
    throw new UsageProblem('replatform init takes one source.', 'For an export in several parts, name their folder.')
  if (/\/\/[^/]*@/.test(source))
    throw new UsageProblem(
      'The source URL holds a user name or password.',
      'Put them in .env as WP_USER and WP_APP_PASSWORD.',
    )
  const name = importFor(source)
  if (source && name === 'wordpress') (await import('../../sources/wordpress/source.ts')).checkSource(source)
  const {init} = await import('../init/init.ts')
  return init({
    name,
    source,
    options: optionsFor(name, flags),
    defaults: name === 'records' ? {type: typeNamedAfter(source)} : {},
    keepsSchema: keepSchema === true,
    survey: (options) => surveyImport(name, options),
  })
}

export const initCommand: Command = {
  name: 'init',
  usage: '[url | file | folder]',
  summary: 'Wire the package into the Studio in this folder, and map the source onto its types',
  flags: [
    {name: 'keep-schema', help: 'Add nothing to your types. What they lack is left out, or becomes simpler.'},
    {
      name: 'type',
      value: 'NAME',
      help: 'The _type of a folder’s or a record file’s documents. Default: post, or the file’s name.',
    },
    ...readingFlags,
  ],
  examples: ['https://example.com', 'export.xml --keep-schema', '../blog/content', 'cats.csv --type catBreed', ''],
  run,
}
