import {realpathSync} from 'node:fs'
import {createRequire} from 'node:module'
import type {Flag} from '../../lib/flags.ts'
import {didYouMean} from '../../lib/nearest.ts'
import {asFields, asList, asText, type Fields, unique} from '../../lib/values.ts'
import {JOB} from '../migration/job.ts'
import {ALL_FLAGS} from '../migration/jobs.ts'
import {isMigrationRunCommand, jobOfMigration} from './command-line.ts'

// This file leans on the Sanity CLI's internals. Tests run it on both supported majors.

type ShowProgress = (progress: {done?: boolean}) => void

interface Spinner {
  text?: string
  stop?(): void
  stopAndPersist?(options: unknown): unknown
}

interface Command {
  id: string
  argv: string[]
  config: {
    findCommand(id: string): {flags: Record<string, Fields>}
    runCommand(id: string, args: string[]): Promise<unknown>
  }
  exit(status: number): never
  getProjectRoot(): Promise<{directory: string}>
  parse(...parameters: unknown[]): unknown
  createProgress?(spinner: Spinner, ...rest: unknown[]): ShowProgress
}

interface CommandBase {
  baseFlags?: object
  prototype: Command
}

/** Every copy of `@sanity/cli-core` that the running command may extend: the CLI's copy and `@sanity/migrate`'s. */
function commandBases(): CommandBase[] {
  const from = (path: string, name: string): string => createRequire(path).resolve(name)
  const chains = [[], ['@sanity/cli'], ['@sanity/migrate'], ['@sanity/cli', '@sanity/migrate']]
  return chains.flatMap((chain) => {
    try {
      const start = chain.reduce(
        (path, name) => from(path, `${name}/package.json`),
        realpathSync(process.argv[1] ?? ''),
      )
      return createRequire(start)('@sanity/cli-core').SanityCommand ?? []
    } catch {
      return []
    }
  })
}

/**
 * In a real run the CLI prints each transaction about seven times: 40 MB for 300 posts. For this package's migrations
 * it prints only its closing lines, without the counts of what its runner saw: no documents, and one mutation for each
 * transaction.
 */
function quietenProgress(command: Command): void {
  const create = command.createProgress?.bind(command)
  if (!create) return
  command.createProgress = (spinner, ...rest): ShowProgress => {
    const show = create(spinner, ...rest)
    if (!rest.some((value) => JOB in Object(value))) return show
    spinner.stop?.()
    const persist = spinner.stopAndPersist?.bind(spinner)
    spinner.stopAndPersist = (options): unknown => {
      spinner.text = spinner.text?.replace(/^.*\d (documents processed|mutations generated)\.\n/gm, '')
      return persist?.(options)
    }
    return (progress) => (progress.done ? show(progress) : undefined)
  }
}

/** A flag as the CLI's parser and its usage text take it. Every flag may be repeated; each job's parser has the last word. */
function cliFlags(flags: Flag[]): Record<string, Fields> {
  const parse = async (value: unknown): Promise<unknown> => value
  const option = {type: 'option', multiple: true, multipleNonGreedy: true}
  return Object.fromEntries(
    flags
      .filter(({name}) => name !== 'concurrency')
      .map(({name, value, help}) => [
        name,
        {name, description: help, parse, ...(value ? {...option, helpValue: value, input: []} : {type: 'boolean'})},
      ]),
  )
}

/** Adds the named migration's flags to the usage text, and returns the names of all the flags in that text. */
async function listFlags(command: Command): Promise<string[]> {
  const job = jobOfMigration((await command.getProjectRoot()).directory, command.argv)
  const {flags} = command.config.findCommand(command.id)
  for (const [name, flag] of Object.entries(cliFlags(job?.flags ?? [])))
    flags[name] ??= {...flag, multiple: false, helpGroup: 'replatform'}
  return Object.entries(flags).flatMap(([name, {allowNo}]) => (allowNo ? [name, `no-${name}`] : [name]))
}

/** The CLI answers `--help` before it loads `sanity.cli.ts`, and refuses `-h` after. So only `-h` can list our flags. */
async function explainRefusal(command: Command, error: unknown): Promise<never> {
  const names = await listFlags(command).catch(() => undefined)
  if (!names || !(error instanceof Error)) throw error
  const unknown = asList(asFields(error).flags).map((flag) => asText(flag).replace(/=.*/s, ''))
  if (unknown.includes('-h')) {
    await command.config.runCommand('help', [command.id]).catch(() => Promise.reject(error))
    command.exit(0)
  }
  const questions = unknown.map((flag) => didYouMean(flag, names, '--')).join('')
  error.message = error.message.replace(
    /\nSee more help with --help$/,
    `${questions && `.${questions}`}\nSee more help with -h`,
  )
  throw error
}

/** `parse` is the first inherited method that a command calls. */
function extendCommands({prototype}: CommandBase): void {
  const {parse} = prototype
  prototype.parse = async function (this: Command, ...parameters: unknown[]): Promise<unknown> {
    if (!process.argv.includes('--progress')) quietenProgress(this)
    try {
      return await parse.apply(this, parameters)
    } catch (error) {
      return explainRefusal(this, error)
    }
  }
}

/**
 * Call it in `sanity.cli.ts`. It makes `sanity migration run` accept this package's flags, and changes no other
 * command. If it cannot, it says so and the `REPLATFORM_…` environment variables still work.
 */
export function allowImportFlags(): void {
  if (!isMigrationRunCommand()) return
  const bases = unique(commandBases())
  for (const base of bases) {
    base.baseFlags = {...cliFlags(ALL_FLAGS), ...base.baseFlags}
    extendCommands(base)
  }
  if (!bases.length)
    process.stderr.write(
      'sanity-replatform could not add its flags to this Sanity CLI. Use variables instead, such as REPLATFORM_TYPE=posts.\n',
    )
}
