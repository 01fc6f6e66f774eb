import {Problem} from '../../lib/errors.ts'
import {camelCase, shorten} from '../../lib/text.ts'
import type {Fields} from '../../lib/values.ts'
import {distinctlyNamed} from '../../site/field-names.ts'
import {Column, conventionsOf} from './columns.ts'
import type {RecordsSettings} from './options.ts'
import type {Reading, Survey} from './reading.ts'
import {findDialect, type Row, readRows, type Text} from './rows.ts'

type Rows = AsyncIterable<Row> | Iterable<Row>

/** Rows that can be read several times, and how they are written. */
export interface Table {
  rows(): Rows
  delimiter: string
  /** The usual number of cells. */
  width: number
}

type Cells = Extract<Row, {cells: string[]}>

/** Titles and notes above the header fill one cell, or few. */
async function findHeader(
  rows: Rows,
  width: number,
  chosen: number | undefined,
): Promise<{header?: Cells; above: string[]}> {
  const seen: Cells[] = []
  for await (const row of rows) {
    // The first row may be the header, and the next must not pass for it.
    if ('problem' in row && row.isTooLarge && (chosen ? row.line === chosen : !seen.length)) throw row.problem
    if (!('cells' in row)) continue
    seen.push(row)
    if (chosen ? row.line >= chosen : seen.length > 30) break
  }
  const filled = ({cells}: Cells): number => cells.filter(Boolean).length
  const fullest = Math.min(width, Math.max(...seen.map(filled)))
  const isHeader = (row: Cells): boolean =>
    !/^(sep=.?|#(\s.+)?.{12,})$/i.test(row.cells[0] ?? '') &&
    row.cells.length >= fullest &&
    // "Generated:", and a date beside it, is a note.
    !(filled(row) < fullest && row.cells[0]?.endsWith(':') && !row.cells[1]?.endsWith(':')) &&
    (filled(row) > fullest / 2 || fullest === 1 || (filled(row) > 1 && row.cells[0]?.toLowerCase() === 'id'))
  const header = chosen ? seen.find(({line}) => line >= chosen) : (seen.find(isHeader) ?? seen[0])
  return {
    header,
    above: seen.filter(({line}) => line < (header?.line ?? 0)).map(({cells}) => cells.filter(Boolean).join(' ')),
  }
}

function columnsOf(headers: string[], survey: Survey | undefined): Column[] {
  const keyed = headers.map((header, index): [string, string] => [header || `column${index + 1}`, header])
  const named = distinctlyNamed(keyed, {nameOf: camelCase, winner: 'first', reserved: ['imported']})
  return named.map(([name, header]) => new Column(name, header, survey?.kindOf(name)))
}

export async function tableIn(text: Text, chosenDelimiter: string | undefined): Promise<Table> {
  const {delimiter, width} = await findDialect(text, chosenDelimiter)
  return {rows: () => readRows(text, delimiter), delimiter, width}
}

/** A table's records. It is read twice: first to learn each column's type. */
export async function* readTable(
  {rows, delimiter, width}: Table,
  options: RecordsSettings,
  survey: Survey | undefined,
): AsyncGenerator<Reading> {
  const {header, above} = await findHeader(rows(), width, options.headerRow)
  if (!header) throw new Problem('The file has no rows.', 'Check that it is the right file.')
  const columns = columnsOf(header.cells, survey)
  function cellsOf(row: Cells): Record<string, string> {
    const cells: Record<string, string> = {}
    for (const [index, {name}] of columns.entries()) cells[name] = row.cells[index] ?? ''
    return cells
  }
  const isData = (row: Row): boolean =>
    row.line > header.line &&
    !('cells' in row && header.cells.every((cell, index) => cell === (row.cells[index] ?? '')))
  const isTooLong = ({cells}: Cells): boolean =>
    cells.length > columns.length && cells.slice(columns.length).some(Boolean)

  let count = 0
  let totalLine: number | undefined
  // Some programs leave out a row's last, empty cells. Where other rows have such cells, a short row is broken.
  let writesEmptyEnds = false
  let isSurveying = survey !== undefined
  for await (const row of rows()) {
    if (!('cells' in row) || !isData(row) || isTooLong(row)) continue
    count++
    totalLine =
      /^(grand )?(totals?|sum):?$/i.test(row.cells.find(Boolean) ?? '') && row.cells.includes('') ? row.line : undefined
    writesEmptyEnds ||=
      row.cells.length >= columns.length && row.cells[columns.length - 1] === '' && header.cells.at(-1) !== ''
    for (const [index, column] of columns.entries()) column.observe(row.cells[index] ?? '', row.line)
    const cells = isSurveying && !totalLine && cellsOf(row)
    if (cells) isSurveying = survey?.observe(cells, cells) === true
  }
  const conventions = conventionsOf(columns, options, delimiter)
  const readers = columns.map((column) => column.reader(conventions))
  yield {entry: {kind: 'expected', count}}
  for (const {warning} of columns) if (warning) yield {entry: {kind: 'warning', warning}}
  if (above.length)
    yield {
      entry: {
        kind: 'note',
        text: `The header is on line ${header.line}. What is above it was left out: ${shorten(above.join(' / '))}. --header-row names another line.`,
      },
    }

  const names = new Set(columns.map(({name}) => name))
  const named = header.cells.findLastIndex(Boolean) + 1
  for await (const row of rows()) {
    if (!isData(row)) continue
    const place = `line ${row.line}`
    if (!('cells' in row)) {
      yield {place, problem: row.problem}
      continue
    }
    if (row.line === totalLine) {
      yield {entry: {kind: 'skipped', type: options.type ?? 'record', reason: `a row of totals, on ${place}`}}
      continue
    }
    const isShort = row.cells.length < named
    if (isTooLong(row) || (isShort && (writesEmptyEnds || row.cells.length * 2 <= named))) {
      yield {
        place,
        problem: new Problem(
          `It has ${row.cells.length} cells, and the header has ${columns.length}.`,
          'Put quotes around a cell that holds the delimiter, or add the missing cells.',
        ),
      }
      continue
    }
    if (isShort) {
      yield {
        entry: {
          kind: 'warning',
          warning: {
            code: 'short-row',
            message: 'A row has fewer cells than the header. The missing ones are taken to be the last, and empty.',
            advice: 'Check that row.',
            detail: place,
          },
        },
      }
    }
    const record: Fields = {}
    const cells = cellsOf(row)
    for (const [index, {name, header: label}] of columns.entries()) {
      const value = readers[index]?.(cells[name] ?? '')
      if (value !== undefined) record[name] = value
      // `transform` may also ask by the header as it is written.
      if (options.transform && !names.has(label)) Object.defineProperty(record, label, {value, configurable: true})
    }
    yield {place, record, cells}
  }
}
