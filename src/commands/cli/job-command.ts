import {existsSync} from 'node:fs'
import {join} from 'node:path'
import {UsageProblem} from '../../lib/errors.ts'
import {type Flag, optionsFromEnvironment} from '../../lib/flags.ts'
import {asText, type Fields} from '../../lib/values.ts'
import {SOURCE_FLAG} from '../migration/flags.ts'
import type {JobDefinition} from '../migration/job.ts'
import type {Command} from './command.ts'

const FOLDER_FLAGS: Flag[] = [
  {name: 'out', value: 'DIR', help: 'The folder to write, or to bring up to date. `sanity dataset import` loads it.'},
  {name: 'dry-run', help: 'Compare and report, but write only the report.'},
]

/** A job without a source works on the documents that the folder has already. */
function checkWithoutSource({name}: JobDefinition, out: string, [positional]: string[]): void {
  if (positional !== undefined)
    throw new UsageProblem(`replatform ${name} does not take "${positional}".`, `See: replatform ${name} --help`)
  if (!existsSync(join(out, 'data.ndjson')))
    throw new UsageProblem(
      `${out} holds no data.ndjson.`,
      'Unpack a `sanity dataset export`, and name the folder that has that file.',
    )
}

async function run(job: JobDefinition, {out, dryRun, ...flags}: Fields, positionals: string[]): Promise<number> {
  if (!out) throw new UsageProblem('--out is missing.', `Name the folder: replatform ${job.name} ${job.usage}`)
  if (!job.flags.includes(SOURCE_FLAG)) checkWithoutSource(job, asText(out), positionals)
  const options = {...optionsFromEnvironment(job.flags), ...flags}
  if (positionals.length) options.source = [...positionals, ...[flags.source ?? []].flat()]
  const {runJob} = await import('../migration/run-migration.ts')
  const {status} = await runJob({...job, options}, {out: asText(out), dryRun: dryRun === true, print: true})
  return status
}

/** The command that runs a job against a folder. */
export function jobCommand(job: JobDefinition): Command {
  return {...job, flags: [...FOLDER_FLAGS, ...job.flags], run: (options, positionals) => run(job, options, positionals)}
}
