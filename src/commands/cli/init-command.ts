import {UsageProblem} from '../../lib/errors.ts'
import type {Fields} from '../../lib/values.ts'
import {detectSource} from '../../sources/index.ts'
import type {Command} from './command.ts'
import {optionsFor, READING_FLAGS} from './survey-flags.ts'

async function run({keepSchema, ...flags}: Fields, [source = '', ...others]: string[]): Promise<number> {
  if (others.length)
    throw new UsageProblem('replatform init takes one source.', 'For an export in several parts, name their folder.')
  if (/\/\/[^/]*@/.test(source))
    throw new UsageProblem(
      'The source URL holds a user name or password.',
      'Put them in .env as WP_USER and WP_APP_PASSWORD.',
    )
  const definition = await detectSource(source)
  if (source) await definition.checkInput?.(source)
  const {init} = await import('../init/init.ts')
  return init({
    definition,
    source,
    options: optionsFor(definition, flags),
    defaults: definition.defaultsFor?.(source) ?? {},
    keepsSchema: keepSchema === true,
    survey: async (options) => (await import('./survey.ts')).surveySource(definition, options),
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
    ...READING_FLAGS,
  ],
  examples: ['https://example.com', 'export.xml --keep-schema', '../blog/content', 'cats.csv --type catBreed', ''],
  run,
}
