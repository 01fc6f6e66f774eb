import {element} from '../../lib/markup.ts'
import {asText, type Fields} from '../../lib/values.ts'
import {type Block, counted, type Member, objectType} from '../block.ts'
import {captionField, NESTED_CONTENT} from '../fields.ts'
import {isTextBlock, joinBlocks, paragraph, plainText, type TypedObject, typedList} from '../portable-text.ts'
import type {HtmlWriter, MarkdownWriter} from '../writers.ts'

const cell: Member = objectType('cell', 'Cell', {
  fields: [
    {name: 'value', title: 'Content', type: NESTED_CONTENT},
    {name: 'colspan', title: 'Columns spanned', type: 'number'},
    {name: 'rowspan', title: 'Rows spanned', type: 'number'},
    {name: 'header', title: 'Heads its row', type: 'boolean'},
  ],
  ui: {icon: 'square', select: ['value'], describe: ({value}) => ({title: plainText(value) || 'Cell'})},
})

const textsOf = (cells: unknown): string[] => typedList(cells).map(({value}) => plainText(value))

const row: Member = objectType('row', 'Row', {
  fields: [{name: 'cells', type: 'array', of: [cell]}],
  ui: {icon: 'th-list', describe: ({cells}) => ({title: textsOf(cells).join(' | ') || 'Row'})},
})

const cellsByRow = ({rows}: Fields): TypedObject[][] => typedList(rows).map(({cells}) => typedList(cells))

/** A row of text becomes one paragraph. An empty cell keeps its place, or the later values would change column. */
function flattenRow(cells: TypedObject[]): TypedObject[] {
  const contents = cells.map(({value}) => typedList(value))
  const blocks = contents.flat()
  if (!blocks.length || !blocks.every(isTextBlock)) return blocks
  const lines = contents.map((content) => joinBlocks(content.filter(isTextBlock), ' '))
  const {children, markDefs} = joinBlocks(lines, ' | ')
  return [paragraph(children, markDefs)]
}

function html(table: Fields, write: HtmlWriter): string {
  const headerRows = Number(table.headerRows) || 0
  const rows = cellsByRow(table).map((cells, index) => {
    const parts = cells.map(({value, colspan, rowspan, header}) => {
      const tag = index < headerRows || header ? 'th' : 'td'
      return element(tag, {colspan: asText(colspan), rowspan: asText(rowspan)}, write.brief(value))
    })
    return element('tr', {}, parts.join(''))
  })
  const section = (tag: string, part: string[]): string => (part.length ? element(tag, {}, part.join('')) : '')
  const sections = section('thead', rows.slice(0, headerRows)) + section('tbody', rows.slice(headerRows))
  return write.figure(element('table', {}, sections), table)
}

function fitsMarkdownCell({colspan, rowspan, value}: Fields): boolean {
  const isPlain = (block: TypedObject): boolean =>
    isTextBlock(block) ? !block.listItem && block.style === 'normal' : /^(image|externalImage)$/.test(block._type)
  return !colspan && !rowspan && typedList(value).every(isPlain)
}

function markdown(table: Fields, write: MarkdownWriter): string {
  const rows = cellsByRow(table)
  const fitsMarkdown = Number(table.headerRows ?? 0) <= 1 && rows.flat().every(fitsMarkdownCell)
  if (!fitsMarkdown) return write.asHtml({...table, _type: 'table'})
  const width = Math.max(1, ...rows.map((cells) => cells.length))
  const line = (texts: string[]): string => `| ${Array.from({length: width}, (_, index) => texts[index]).join(' | ')} |`
  const inCell = (text: string): string => text.replace(/(?<!\\)\|/g, '\\|').replace(/\n+/g, '<br>')
  const lines = rows.map((cells) => line(cells.map(({value}) => inCell(write.render(value)))))
  const header = table.headerRows ? lines.shift() : undefined
  const grid = [header ?? line([]), line(Array(width).fill('---')), ...lines]
  return write.join(grid.join('\n'), write.render(table.caption))
}

export const table: Block = {
  schema: objectType('table', 'Table', {
    fields: [{name: 'headerRows', type: 'number'}, {name: 'rows', type: 'array', of: [row]}, captionField],
    ui: {icon: 'th-large', shows: 'block', describe: ({rows}) => counted('Table', rows, 'row')},
  }),
  fallback: (block) => cellsByRow(block).flatMap(flattenRow),
  html,
  markdown,
}
