import {distance} from 'fastest-levenshtein'
import {nearest} from '../../lib/nearest.ts'
import type {Command} from './command.ts'

/** One slip in a short word, two in a long word, or two letters swapped. */
function isSlip(typed: string, name: string): boolean {
  const sorted = (text: string): string => [...text].sort().join('')
  return distance(typed, name) <= (name.length >= 8 || sorted(typed) === sorted(name) ? 2 : 1)
}

/** A question to follow a sentence, or nothing when no name is near. `prefix` is what the names are written with. */
export function didYouMean(typed: string, names: string[], prefix = ''): string {
  const word = typed.replace(/^-+/, '').toLowerCase()
  const name = nearest(word, names)
  return name && isSlip(word, name) ? ` Did you mean ${prefix}${name}?` : ''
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
