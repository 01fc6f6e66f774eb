import {readFileSync} from 'node:fs'
import {join} from 'node:path'
import {UsageProblem} from '../../lib/errors.ts'
import {parseFlags} from '../../lib/flags.ts'
import {isFile} from '../../lib/io/files.ts'
import type {Fields} from '../../lib/values.ts'
import type {JobDefinition} from '../migration/job.ts'
import {ALL_FLAGS, JOBS} from '../migration/jobs.ts'

// What the arguments of `sanity migration run` say.

export function isMigrationRunCommand(): boolean {
  return /^migrations?[: ]run\b/.test(process.argv.slice(2, 4).join(' '))
}

export function optionsFromSanityCommand(job: JobDefinition): Fields {
  // The CLI has refused the flags that nobody knows. What remains is its own, or another job's.
  return parseFlags(process.argv.slice(2), job.flags, (flag) => {
    if (ALL_FLAGS.some(({name}) => `--${name}` === flag))
      throw new UsageProblem(`This migration does not take ${flag}.`, `See: replatform ${job.name} --help`)
  }).options
}

/** The job of the migration that `args` name. Its file is read and not run, as a wrong call should run nothing. */
export function jobOfMigration(project: string, args: string[]): JobDefinition | undefined {
  const text = args
    .filter((word) => /^\w[\w.-]*$/.test(word))
    .flatMap((id) => [id, join(id, 'index')])
    .flatMap((name) => ['ts', 'js', 'mjs', 'cjs'].map((ending) => join(project, 'migrations', `${name}.${ending}`)))
    .filter(isFile)
    .map((path) => readFileSync(path, 'utf8'))
    .join('\n')
  return JOBS.find(({defineFunction}) => text.includes(defineFunction))
}
