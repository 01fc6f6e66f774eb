import {withoutEmpty} from '../../lib/values.ts'
import type {TypedObject} from '../../model/portable-text.ts'
import type {Context, ElementRule} from '../context.ts'
import {attribute, children, named} from '../dom.ts'
import {standAlone} from '../flow.ts'
import type {HtmlElement} from '../tree/nodes.ts'
import {captionOf} from './figures.ts'

const cellsOf = (row: HtmlElement): HtmlElement[] => children(row).filter(named('td', 'th'))

function spanOf(cell: HtmlElement, name: string): number | undefined {
  const count = Number.parseInt(attribute(cell, name), 10)
  return count > 1 ? Math.min(count, 1000) : undefined
}

function cellObject(cell: HtmlElement, inHeaderRow: boolean, context: Context): TypedObject {
  const header = (cell.localName === 'th' && !inHeaderRow) || undefined
  return {
    _type: 'cell',
    value: context.content(cell),
    colspan: spanOf(cell, 'colspan'),
    rowspan: spanOf(cell, 'rowspan'),
    header,
  }
}

export const tableRule: ElementRule = ({element, name}, context) => {
  if (name !== 'table' || attribute(element, 'role') === 'presentation') return undefined
  const parts = children(element)
  // A browser shows the head first and the foot last, wherever they are written.
  const [head = [], body = [], foot = []] = ['thead', 'tbody', 'tfoot'].map((section) =>
    parts
      .filter(named(section))
      .flatMap(children)
      .map(cellsOf)
      .filter((cells) => cells.length),
  )
  const rows = [...head, ...body, ...foot]
  // An empty corner above a column of row headers is often a `<td>`.
  const isHeaderRow = (cells: HtmlElement[]): boolean =>
    cells.every((cell, index) => cell.localName === 'th' || (index === 0 && cells.length > 1 && !cell.hasChildNodes()))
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
