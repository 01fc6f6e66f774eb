import {type TypedObject, typedList} from '../model/portable-text.ts'

/** Finished blocks, within the groups, rows and columns that the source has around them. */
export type Layout = TypedObject[]

/** A section, a container, a widget or any other wrapper with content. Those at the top are the body's own edges. */
export interface Group extends TypedObject {
  _type: '__group'
  content: Layout
}

export interface Column extends TypedObject {
  _type: '__column'
  content: Layout
}

/** Columns that follow each other. */
export interface Row extends TypedObject {
  _type: '__row'
  columns: Column[]
}

export const isGroup = (node: TypedObject): node is Group => node._type === '__group'
export const isColumn = (node: TypedObject): node is Column => node._type === '__column'
export const isRow = (node: TypedObject): node is Row => node._type === '__row'

/** Makes a document's blocks of a body's layout. */
export type BodyWriter = (layout: Layout) => TypedObject[]

/** Columns and buttons are found one by one. Each joins the row or the buttons before it. */
export function append(layout: Layout, node: TypedObject): void {
  const previous = layout.at(-1)
  if (isColumn(node)) {
    if (previous && isRow(previous)) previous.columns.push(node)
    else layout.push({_type: '__row', columns: [node]})
  } else if (node._type === 'buttons' && previous?._type === 'buttons' && Array.isArray(previous.buttons)) {
    for (const button of typedList(node.buttons)) previous.buttons.push(button)
  } else layout.push(node)
}

/** One run of blocks: a group leaves only its content, and a row of several columns becomes a `columns` block. */
export function writeFlatBody(layout: Layout): TypedObject[] {
  if (!layout.some((node) => isGroup(node) || isRow(node))) return layout
  const blocks: TypedObject[] = []
  for (const node of layout) {
    if (isGroup(node)) for (const block of writeFlatBody(node.content)) append(blocks, block)
    else if (isRow(node)) for (const block of writeRow(node)) blocks.push(block)
    else append(blocks, node)
  }
  return blocks
}

function writeRow(row: Row): TypedObject[] {
  const columns = row.columns.map((column) => ({...column, _type: 'column', content: writeFlatBody(column.content)}))
  return columns.length > 1 ? [{_type: 'columns', columns}] : columns.flatMap(({content}) => content)
}
