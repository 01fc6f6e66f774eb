import {messageOf, Problem, UsageProblem} from '../../lib/errors.ts'
import {HEAP_SIZE, megabytes} from '../../lib/io/sizes.ts'
import {openZip} from '../../lib/io/zip.ts'
import type {Found, Setup} from './found.ts'
import {readTable} from './table.ts'

/** The library holds a workbook's XML in memory, and a place for every cell up to the last. */
const MAX_UNPACKED = Math.min(300_000_000, Math.floor(HEAP_SIZE / 10))
const MAX_CELLS = Math.floor(MAX_UNPACKED / 10)
const FILLED_CELL = /<(?:\w+:)?c\s[^<>]*?\br=["']([A-Z]{1,7})(\d+)["'][^<>]*(?<!\/)>/g
const AS_CSV = 'Save the sheet as CSV, which has no such limit.'

const columnNumber = (letters: string): number =>
  [...letters].reduce((number, letter) => number * 26 + letter.charCodeAt(0) - 64, 0)

async function cellsSpanned(xml: AsyncIterable<Buffer>): Promise<number> {
  let [columns, rows, tail] = [0, 0, '']
  for await (const chunk of xml) {
    const text = tail + chunk.toString('latin1')
    for (const [, letters = '', row] of text.matchAll(FILLED_CELL)) {
      columns = Math.max(columns, columnNumber(letters))
      rows = Math.max(rows, Number(row))
    }
    tail = text.slice(-200)
  }
  return columns * rows
}

/** Streams through the file once, so that a workbook that is too large is refused before it fills the memory. */
async function checkSize(path: string): Promise<void> {
  const zip = await openZip(path)
  try {
    if (!zip.entries.some(({fileName}) => fileName === 'xl/workbook.xml'))
      throw new UsageProblem(`${path} is an archive, and no .xlsx workbook.`, 'Unpack it, or save it as CSV or .xlsx.')
    const parts = zip.entries.filter(({fileName}) => /\.(xml|rels)$/i.test(fileName))
    if (parts.reduce((size, {uncompressedSize}) => size + uncompressedSize, 0) > MAX_UNPACKED)
      throw new Problem(`${path} unpacks to more than the limit of ${megabytes(MAX_UNPACKED)}.`, AS_CSV)
    let cells = 0
    for (const part of parts) cells += await cellsSpanned(await zip.read(part))
    if (cells > MAX_CELLS)
      throw new Problem(`${path} spans more than the limit of ${MAX_CELLS.toLocaleString('en')} cells.`, AS_CSV)
  } finally {
    zip.close()
  }
}

/** A cell as a CSV file would have it. Excel shows 15 digits, and its dates have no zone. */
function textOf(cell: unknown): string {
  if (cell instanceof Date)
    return new Date(Math.round(cell.getTime() / 1000) * 1000).toJSON()?.replace(/(T00:00:00)?\.000Z$/, '') ?? ''
  if (typeof cell === 'number') return String(Number.isInteger(cell) ? cell : Number(cell.toPrecision(15)))
  return String(cell ?? '')
    .replace(/\r\n?/g, '\n')
    .trim()
}

async function readSheets(path: string): Promise<{sheet: string; data: unknown[][]}[]> {
  try {
    await checkSize(path)
    const {default: readWorkbook} = await import('read-excel-file/node')
    return await readWorkbook(path)
  } catch (error) {
    if (error instanceof Problem) throw error
    throw new Problem(
      `${path} cannot be read as a workbook (${messageOf(error)}).`,
      'Open it, and save it again as .xlsx or CSV.',
    )
  }
}

/** The records of one sheet: the sheet whose name or number the user gives, or else the first that has rows. */
export async function* readWorkbook(path: string, setup: Setup): AsyncGenerator<Found> {
  const choice = setup.options.sheet === undefined ? undefined : String(setup.options.sheet)
  const sheets = await readSheets(path)
  const filled = sheets.filter(({data}) => data.length > 0)
  const named = sheets.find(({sheet}) => sheet.toLowerCase() === choice?.toLowerCase())
  const chosen = choice === undefined ? filled[0] : (named ?? sheets[Number(choice) - 1])
  if (!chosen && choice !== undefined)
    throw new UsageProblem(
      `${path} has no sheet "${choice}".`,
      `Its sheets are: ${sheets.map(({sheet}) => sheet).join(', ')}.`,
    )
  const others = choice === undefined ? filled.slice(1).map(({sheet}) => sheet) : []
  if (others.length) {
    const message = `Only the sheet "${chosen?.sheet}" of the workbook was read.`
    const advice = 'Import each other one with its own --sheet and --type.'
    yield {kind: 'warning', warning: {code: 'sheets-left-out', message, advice, detail: others.join(', ')}}
  }
  const lines = (chosen?.data ?? []).map((cells, index) => ({line: index + 1, cells: cells.map(textOf)}))
  const rows = lines.filter(({cells}) => cells.some(Boolean))
  yield* readTable({rows: () => rows, delimiter: ',', width: rows[0]?.cells.length ?? 1}, setup)
}
