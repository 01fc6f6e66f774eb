import {Problem} from '../../lib/errors.ts'
import {camelCase, shorten} from '../../lib/text.ts'
import type {Fields} from '../../lib/values.ts'
import {distinctlyNamed} from '../../site/field-names.ts'
import {Column, conventionsOf} from './columns.ts'
import type {Found, Setup, Survey} from './found.ts'
import type {RecordsSettings} from './options.ts'
import type {Cells, Dialect, Row} from './rows.ts'

type Rows = AsyncIterable<Row> | Iterable<Row>

/** Rows that can be read several times. */
interface Table extends Dialect {
  rows(): Rows
}

const TOTALS = /^(grand )?(totals?|sum):?$/i
const SHORT_ROW = {
  code: 'short-row',
  message: 'A row has fewer cells than the header. The missing ones are taken to be the last, and empty.',
  advice: 'Check that row.',
}

const filledCount = (cells: string[]): number => cells.filter(Boolean).length

/** Titles and notes above the header fill few cells. `fullest` is the most cells that a row fills. */
function isHeader(cells: string[], fullest: number): boolean {
  const [first = '', second = ''] = cells
  const filled = filledCount(cells)
  const isComment = /^(sep=.?|#(\s.+)?.{12,})$/i.test(first)
  // Such as "Generated:", with a date beside it.
  const isLabelledNote = filled < fullest && first.endsWith(':') && !second.endsWith(':')
  if (isComment || isLabelledNote || cells.length < fullest) return false
  return filled > fullest / 2 || fullest === 1 || (filled > 1 && first.toLowerCase() === 'id')
}

async function findHeader(
  rows: Rows,
  width: number,
  chosen: number | undefined,
): Promise<{header: Cells; above: string[]}> {
  const seen: Cells[] = []
  for await (const row of rows) {
    // If the header is too large to read, the next row must not pass for the header.
    if ('problem' in row && row.isTooLarge && (chosen ? row.line === chosen : !seen.length)) throw row.problem
    if (!('cells' in row)) continue
    seen.push(row)
    if (chosen ? row.line >= chosen : seen.length > 30) break
  }
  const fullest = Math.min(width, Math.max(...seen.map(({cells}) => filledCount(cells))))
  const header = chosen
    ? seen.find(({line}) => line >= chosen)
    : (seen.find(({cells}) => isHeader(cells, fullest)) ?? seen[0])
  if (!header) throw new Problem('The file has no rows.', 'Check that it is the right file.')
  const above = seen.filter(({line}) => line < header.line).map(({cells}) => cells.filter(Boolean).join(' '))
  return {header, above}
}

function columnsOf(headers: string[], survey: Survey | undefined): Column[] {
  const keyed = headers.map((header, index): [string, string] => [header || `column${index + 1}`, header])
  const named = distinctlyNamed(keyed, {nameOf: camelCase, winner: 'first', reserved: ['imported']})
  return named.map(([name, header]) => new Column(name, header, survey?.kindOf(name)))
}

function cellsByName(cells: string[], columns: Column[]): Record<string, string> {
  const named: Record<string, string> = {}
  for (const [index, {name}] of columns.entries()) named[name] = cells[index] ?? ''
  return named
}

/** A header may be repeated, as on each printed page. */
const isData = (row: Row, header: Cells): boolean =>
  row.line > header.line && !('cells' in row && header.cells.every((cell, index) => cell === (row.cells[index] ?? '')))

const isTooLong = ({cells}: Cells, header: Cells): boolean => cells.slice(header.cells.length).some(Boolean)

/** The first pass, which shows every row to the columns and to the survey. */
async function observeRows(
  rows: Rows,
  header: Cells,
  columns: Column[],
  survey: Survey | undefined,
): Promise<{count: number; totalsLine?: number; writesEmptyEnds: boolean}> {
  let count = 0
  let totalsLine: number | undefined
  let writesEmptyEnds = false
  let isSurveying = survey !== undefined
  for await (const row of rows) {
    if (!('cells' in row) || !isData(row, header) || isTooLong(row, header)) continue
    const {cells, line} = row
    count++
    totalsLine = TOTALS.test(cells.find(Boolean) ?? '') && cells.includes('') ? line : undefined
    writesEmptyEnds ||= cells[columns.length - 1] === '' && header.cells.at(-1) !== ''
    for (const [index, column] of columns.entries()) column.observe(cells[index] ?? '', line)
    const named = isSurveying && !totalsLine && cellsByName(cells, columns)
    if (named) isSurveying = survey?.observe(named, named) === true
  }
  return {count, totalsLine, writesEmptyEnds}
}

/** Gives each cell of a row its column's type. */
function recordMaker(columns: Column[], delimiter: string, options: RecordsSettings): (row: Cells) => Fields {
  const conventions = conventionsOf(columns, options, delimiter)
  const readers = columns.map((column) => column.reader(conventions))
  const names = new Set(columns.map(({name}) => name))
  return ({cells}) => {
    const record: Fields = {}
    for (const [index, {name, header}] of columns.entries()) {
      const value = readers[index]?.(cells[index] ?? '')
      if (value !== undefined) record[name] = value
      // `transform` may also ask for a cell by its header, as that is written.
      if (options.transform && !names.has(header)) Object.defineProperty(record, header, {value, configurable: true})
    }
    return record
  }
}

/** A table's records. The table is read twice: first to learn each column's type. */
export async function* readTable({rows, delimiter, width}: Table, {options, survey}: Setup): AsyncGenerator<Found> {
  const {header, above} = await findHeader(rows(), width, options.headerRow)
  const columns = columnsOf(header.cells, survey)
  const {count, totalsLine, writesEmptyEnds} = await observeRows(rows(), header, columns, survey)
  const recordOf = recordMaker(columns, delimiter, options)
  yield {kind: 'expected', count}
  for (const {warning} of columns) if (warning) yield {kind: 'warning', warning}
  if (above.length) {
    const text = `The header is on line ${header.line}. What is above it was left out: ${shorten(above.join(' / '))}. --header-row names another line.`
    yield {kind: 'note', text}
  }

  const headedCount = header.cells.findLastIndex(Boolean) + 1
  // Some programs leave out a row's last, empty cells. If other rows have such cells, a short row is broken.
  const isTooShort = ({cells}: Cells): boolean =>
    writesEmptyEnds ? cells.length < headedCount : cells.length * 2 <= headedCount
  for await (const row of rows()) {
    if (!isData(row, header)) continue
    const place = `line ${row.line}`
    if (!('cells' in row)) yield {place, problem: row.problem}
    else if (row.line === totalsLine)
      yield {kind: 'skipped', type: options.type ?? 'record', reason: `a row of totals, on ${place}`}
    else if (isTooLong(row, header) || isTooShort(row)) {
      const reason = `It has ${row.cells.length} cells, and the header has ${columns.length}.`
      const advice = 'Put quotes around a cell that holds the delimiter, or add the missing cells.'
      yield {place, problem: new Problem(reason, advice)}
    } else {
      if (row.cells.length < headedCount) yield {kind: 'warning', warning: {...SHORT_ROW, detail: place}}
      yield {place, record: recordOf(row), cells: cellsByName(row.cells, columns)}
    }
  }
}
