import {parse} from 'csv-parse'
import {parse as parseWhole} from 'csv-parse/sync'
import {Problem} from '../../lib/errors.ts'
import {megabytes} from '../../lib/io/sizes.ts'

export type Text = () => AsyncIterable<string>
export type Cells = {line: number; cells: string[]}
export type Row = Cells | {line: number; problem: Problem; isTooLarge?: boolean}

export interface Dialect {
  delimiter: string
  /** The usual number of cells. */
  width: number
}

const MAX_ROW_LENGTH = 10_000_000
const MAX_CELLS = 100_000
const SAMPLE_LENGTH = 200_000
// A quote within a cell is an inch sign, and a space may follow the delimiter.
const FORGIVING = {relax_quotes: true, relax_column_count: true, ltrim: true, record_delimiter: '\n'}

/** Excel writes `="00420"` to keep the zeros. */
const cleaned = (cell: string): string => cell.trim().replace(/^="(.*)"$/, '$1')

async function sampleOf(text: Text): Promise<string> {
  let sample = ''
  for await (const chunk of text()) {
    sample += chunk
    if (sample.length > SAMPLE_LENGTH) break
  }
  return sample
}

function mostCommon(numbers: number[]): [value: number, count: number] {
  const counts = new Map<number, number>()
  for (const number of numbers) counts.set(number, (counts.get(number) ?? 0) + 1)
  return [...counts].sort((a, b) => b[1] - a[1] || b[0] - a[0])[0] ?? [1, 0]
}

/** How well a delimiter fits: how many rows it splits, and how many of them have the usual width. */
function tryDelimiter(sample: string, delimiter: string): Dialect & {splitRows: number; score: number} {
  const options = {...FORGIVING, delimiter, to: 100, skip_empty_lines: true, skip_records_with_error: true}
  const rows: string[][] = parseWhole(sample, options)
  const widths = rows.map(({length}) => length).filter((length) => length > 1)
  const [width, count] = mostCommon(widths)
  const isRegular = count * 2 >= rows.length || count > 1
  return {delimiter, width, splitRows: widths.length, score: isRegular ? count + width / 1000 : 0}
}

export async function findDialect(text: Text, chosen: string | undefined): Promise<Dialect> {
  const sample = await sampleOf(text)
  const stated = chosen?.replace(/^(tab|\\t)$/, '\t') ?? /^"?sep=(.)/i.exec(sample)?.[1]
  const candidates = (stated ? [stated] : ['\t', ';', ',', '|']).map((delimiter) => tryDelimiter(sample, delimiter))
  const [best] = candidates.sort((a, b) => b.splitRows - a.splitRows || b.score - a.score)
  return best?.splitRows ? best : {delimiter: stated ?? ',', width: 1}
}

async function* afterLines(text: Text, count: number): AsyncGenerator<string> {
  let remaining = count
  for await (const chunk of text()) {
    let start = 0
    for (; remaining > 0 && chunk.includes('\n', start); remaining--) start = chunk.indexOf('\n', start) + 1
    if (!remaining) yield chunk.slice(start)
  }
}

/** A quote that is not closed runs on to the quote that opens a later cell. The parser then leaves both quotes in the text. */
function ranOn(cell: string, delimiter: string): boolean {
  const quoted = cell.startsWith('"') ? (/^"([^"]*)"/.exec(cell)?.[1] ?? '') : ''
  return quoted.includes('\n') && (quoted.endsWith(delimiter) || quoted.endsWith('\n'))
}

/** Each row's cells, and then the fault that ends the reading, if any. */
async function* parseRows(
  chunks: AsyncIterable<string>,
  delimiter: string,
): AsyncGenerator<string[] | 'unclosed' | 'long'> {
  const parser = parse({...FORGIVING, delimiter, skip_records_with_error: true})
  let isUnclosed = false
  parser.once('skip', () => {
    isUnclosed = true
  })
  // The parser's own limit does not count delimiters, of which a row can have millions.
  let unfinished = 0
  for await (const chunk of chunks) {
    parser.write(chunk)
    unfinished += chunk.length
    for (let cells = parser.read(); cells; cells = parser.read()) {
      unfinished = 0
      yield cells
    }
    if (unfinished > MAX_ROW_LENGTH) return yield 'long'
  }
  yield* parser.end()
  if (isUnclosed) yield 'unclosed'
}

/** How many lines the first row takes, counted without holding the row in memory. Undefined when a quote is not closed. */
async function linesOfRow(chunks: AsyncIterable<string>, delimiter: string): Promise<number | undefined> {
  let lines = 1
  let place: 'start' | 'bare' | 'quoted' | 'after quote' = 'start'
  const separator = delimiter.charAt(0)
  for await (const chunk of chunks) {
    if ((place === 'bare' || place === 'quoted') && !['"', '\n', separator].some((mark) => chunk.includes(mark)))
      continue
    for (let at = 0; at < chunk.length; at++) {
      const character = chunk[at]
      if (place === 'quoted') {
        if (character === '"') place = 'after quote'
        else if (character === '\n') lines++
      } else if (character === '\n') return lines
      else if (character === separator) place = 'start'
      else if (character === '"' && place !== 'bare') place = 'quoted'
      // This quote opened a cell of a later row.
      else if (place === 'after quote' && lines > 1) return undefined
      else if (place !== 'start' || character !== ' ') place = 'bare'
    }
  }
  return place === 'quoted' ? undefined : lines
}

function rowTooLarge(line: number, lines: number): Row {
  const subject = lines > 1 ? `The row on lines ${line} to ${line + lines - 1}` : `The row on line ${line}`
  const problem = new Problem(
    `${subject} is over the size limit of ${megabytes(MAX_ROW_LENGTH)} or ${MAX_CELLS.toLocaleString('en')} cells.`,
    'Shorten it, or check that each row has a line of its own.',
  )
  return {line, problem, isTooLarge: true}
}

/** The rows that hold something, each with its first line. After a quote that never closes, reading goes on at the next line. */
export async function* readRows(text: Text, delimiter: string): AsyncGenerator<Row> {
  for (let line = 1; ; ) {
    let fault: 'unclosed' | 'long' | undefined
    for await (const cells of parseRows(afterLines(text, line - 1), delimiter)) {
      if (typeof cells === 'string' || cells.some((cell) => ranOn(cell, delimiter))) {
        fault = cells === 'long' ? 'long' : 'unclosed'
        break
      }
      const start = line++
      for (const cell of cells) for (let at = cell.indexOf('\n'); at >= 0; at = cell.indexOf('\n', at + 1)) line++
      if (cells.length > MAX_CELLS) yield rowTooLarge(start, line - start)
      else if (cells.some((cell) => cell.trim())) yield {line: start, cells: cells.map(cleaned)}
    }
    if (!fault) return
    // The lines within a long cell must not pass for rows.
    const lines = fault === 'long' ? await linesOfRow(afterLines(text, line - 1), delimiter) : undefined
    const advice = 'Close it, and double any quote within the cell.'
    yield lines
      ? rowTooLarge(line, lines)
      : {line, problem: new Problem('A quote opens there and is not closed.', advice)}
    line += lines ?? 1
  }
}
