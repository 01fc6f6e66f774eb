import {withoutEmpty} from '../../lib/values.ts'
import type {TypedObject} from '../../model/portable-text.ts'
import type {Context, ElementRule} from '../context.ts'
import {attribute, children, type HtmlElement, named} from '../dom.ts'
import {standAlone} from '../flow.ts'
import {captionOf} from './figures.ts'

/** The cells of each row in the table's sections of one name. */
function rowsIn(parts: HtmlElement[], section: string): HtmlElement[][] {
  const rows = parts.filter(named(section)).flatMap(children)
  return rows.map((row) => children(row).filter(named('td', 'th'))).filter((cells) => cells.length)
}

function spanOf(cell: HtmlElement, name: string): number | undefined {
  const count = Number.parseInt(attribute(cell, name), 10)
  return count > 1 ? Math.min(count, 1000) : undefined
}

function cellObject(cell: HtmlElement, inHeaderRow: boolean, context: Context): TypedObject {
  const [colspan, rowspan] = [spanOf(cell, 'colspan'), spanOf(cell, 'rowspan')]
  const header = (cell.localName === 'th' && !inHeaderRow) || undefined
  return {_type: 'cell', value: context.content(cell), colspan, rowspan, header}
}

export const tableRule: ElementRule = ({element, name}, context) => {
  if (name !== 'table' || attribute(element, 'role') === 'presentation') return undefined
  const parts = children(element)
  // A browser shows the head first and the foot last, wherever they are written.
  const head = rowsIn(parts, 'thead')
  const rows = [...head, ...rowsIn(parts, 'tbody'), ...rowsIn(parts, 'tfoot')]
  // An empty corner above a column of row headers is often a `<td>`.
  const isHeaderRow = (cells: HtmlElement[]): boolean =>
    cells.every((cell, index) => cell.localName === 'th' || (index === 0 && cells.length > 1 && !cell.firstChild))
  const firstBodyRow = rows.findIndex((cells, index) => index >= head.length && !isHeaderRow(cells))
  const headerRows = head.length || (firstBodyRow < 0 ? rows.length : firstBodyRow)

  const [caption, rest] = captionOf(parts.filter(named('caption')), context)
  if (!rows.length) return standAlone([...caption, ...rest])
  const rowObjects = rows.map((cells, index) => ({
    _type: 'row',
    cells: cells.map((cell) => cellObject(cell, index < headerRows, context)),
  }))
  return standAlone([withoutEmpty({_type: 'table', headerRows, rows: rowObjects, caption}), ...rest])
}
