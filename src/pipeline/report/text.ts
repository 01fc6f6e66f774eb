import {Problem, UsageProblem} from '../../lib/errors.ts'

// What every command needs to write its results and errors.

/** How many rows of a list the terminal shows. */
const SHOWN_ROWS = 10

/** A part of a text. Zero, false and the empty string are left out. */
export type Part = string | number | false | undefined

export const joined = (separator: string, parts: Part[]): string => parts.filter(Boolean).join(separator)

/** A site's text must not reach the terminal as control sequences. */
export const printable = (text: string): string => text.replace(/(?!\n)\p{Cc}/gu, ' ')

/** The first few of `total` items under a heading, or nothing when there are none. */
export function listing<Item>(heading: string, items: Item[], total: number, line: (item: Item) => string): string[] {
  if (!total) return []
  const lines = items.slice(0, SHOWN_ROWS).map((item) => `  ${printable(line(item))}`)
  const more = total > lines.length ? [`  … and ${total - lines.length} more in the report`] : []
  return ['', heading, ...lines, ...more]
}

function errorText(error: unknown): string {
  if (!(error instanceof Error)) return String(error)
  // Only a fault of this program needs its stack.
  return error instanceof Problem || 'syscall' in error ? error.message : String(error.stack)
}

export const exitStatusOf = (error: unknown): 1 | 2 => (error instanceof UsageProblem ? 2 : 1)

export function printError(error: unknown): void {
  process.stderr.write(`\nError: ${printable(errorText(error))}\n`)
}
