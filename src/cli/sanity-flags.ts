import {realpathSync} from 'node:fs'
import {createRequire} from 'node:module'
import {JOB} from '../migration/job.ts'
import {FLAGS} from './flags.ts'

// The one file that leans on the Sanity CLI's internals. Tests run it on both supported majors.

type ShowProgress = (progress: {done?: boolean}) => void

interface Command {
  parse(...parameters: unknown[]): unknown
  createProgress?(spinner: {stop?(): void}, ...rest: unknown[]): ShowProgress
}

interface CommandBase {
  baseFlags?: object
  prototype: Command
}

export function isMigrationRunCommand(): boolean {
  return /^migrations?[: ]run\b/.test(process.argv.slice(2, 4).join(' '))
}

/** Every copy of `@sanity/cli-core` that the running command may extend: the CLI's own and that of `@sanity/migrate`. */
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
 * it prints only its closing lines, unless `--progress` is given.
 */
function quietenProgress({prototype}: CommandBase): void {
  const {parse} = prototype
  prototype.parse = function (this: Command, ...parameters: unknown[]): unknown {
    const create = this.createProgress?.bind(this)
    if (create) {
      this.createProgress = (spinner, ...rest): ShowProgress => {
        const show = create(spinner, ...rest)
        if (!rest.some((value) => JOB in Object(value))) return show
        spinner.stop?.()
        return (progress) => (progress.done ? show(progress) : undefined)
      }
    }
    return parse.apply(this, parameters)
  }
}

/**
 * Call it in `sanity.cli.ts`. It makes `sanity migration run` accept this package's flags, and changes no other
 * command. If it cannot, it says so and the `REPLATFORM_…` environment variables still work.
 */
export function allowImportFlags(): void {
  if (!isMigrationRunCommand()) return
  const parse = async (value: unknown): Promise<unknown> => value
  // Jobs may share a name; any flag may be repeated here, and each job's parser has the last word.
  const flags = FLAGS.filter(({name}) => name !== 'concurrency').map(({name, value, help}) => [
    name,
    value
      ? {type: 'option', description: help, helpValue: value, multiple: true, multipleNonGreedy: true, input: [], parse}
      : {type: 'boolean', description: help, allowNo: false, parse},
  ])
  const bases = commandBases()
  for (const base of bases) base.baseFlags = {...Object.fromEntries(flags), ...base.baseFlags}
  if (!process.argv.includes('--progress')) bases.forEach(quietenProgress)
  if (!bases.length)
    process.stderr.write(
      'sanity-replatform could not add its flags to this Sanity CLI. Use variables instead, such as REPLATFORM_TYPE=posts.\n',
    )
}
