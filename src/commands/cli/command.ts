import type {Flag} from '../../lib/flags.ts'
import type {Fields} from '../../lib/values.ts'

export interface Command {
  /** One or two words. */
  name: string
  /** What follows the name in the usage line. */
  usage: string
  summary: string
  flags: Flag[]
  examples: string[]
  /** Returns the exit status. */
  run(options: Fields, positionals: string[]): Promise<number>
}

function table(rows: [string, string][]): string[] {
  const width = Math.max(...rows.map(([left]) => left.length))
  return rows.map(([left, right]) => `  ${left.padEnd(width)}  ${right}`)
}

export function overview(commands: Command[]): string {
  return [
    'Usage: replatform <command> [flags]',
    '',
    ...table(commands.map(({name, summary}) => [name, summary])),
    '',
    'Examples',
    ...commands.map(({name, examples}) => `  replatform ${name} ${examples[0] ?? ''}`.trimEnd()),
    '',
    'replatform <command> --help lists its flags.',
    'Secrets come from the environment or .env: WP_USER, WP_APP_PASSWORD, WP_HEADERS, VERIFY_HEADERS, CLOUDINARY_URL.',
    'Exit status: 0 when every document arrived, 1 when some did not or something private stays public, 2 for a wrong call.',
    '',
  ].join('\n')
}

export function commandHelp({name, usage, summary, flags, examples}: Command): string {
  return [
    `Usage: replatform ${name} ${usage}`.trimEnd(),
    '',
    `${summary}.`,
    '',
    ...table(flags.map((flag) => [`--${flag.name} ${flag.value ?? ''}`, flag.help])),
    '',
    'Examples',
    ...examples.map((example) => `  replatform ${name} ${example}`.trimEnd()),
    '',
  ].join('\n')
}
