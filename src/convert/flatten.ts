import {asText} from '../lib/values.ts'
import {
  isTextBlock,
  paragraph,
  plainText,
  span,
  type TextBlock,
  type TypedObject,
  typedList,
  urlOf,
} from '../model/portable-text.ts'

export function linkedParagraph(text: string, href: string): TextBlock {
  if (!href) return paragraph([span(text)])
  return paragraph([span(text || href, ['link'])], [{_type: 'link', _key: 'link', href}])
}

/** Joins text blocks into the first one. Annotation keys are only unique within a block, so they get a prefix. */
export function joinBlocks(blocks: TextBlock[], separator: string): TextBlock {
  const joined: TextBlock = {...(blocks[0] ?? paragraph([])), children: [], markDefs: []}
  blocks.forEach((block, index) => {
    const keys = new Set<unknown>(block.markDefs.map(({_key}) => _key))
    const rename = (mark: unknown): unknown => (keys.has(mark) ? `${index}:${mark}` : mark)
    if (index) joined.children.push(span(separator))
    for (const child of block.children) {
      joined.children.push(Array.isArray(child.marks) ? {...child, marks: child.marks.map(rename)} : child)
    }
    for (const definition of block.markDefs) joined.markDefs.push({...definition, _key: `${index}:${definition._key}`})
  })
  return joined
}

export function richText(value: unknown): TypedObject[] {
  if (typeof value !== 'string') return typedList(value)
  return value ? [paragraph([span(value)])] : []
}

function rowAsLines(row: TypedObject): TypedObject[] {
  const cells = typedList(row.cells).map((cell) => typedList(cell.value))
  const blocks = cells.flat()
  if (!blocks.length || !blocks.every(isTextBlock)) return blocks
  // An empty cell keeps its place, or the values after it would change column.
  const {children, markDefs} = joinBlocks(
    cells.map((cell) => joinBlocks(cell.filter(isTextBlock), ' ')),
    ' | ',
  )
  return [paragraph(children, markDefs)]
}

function simplerBody(object: TypedObject): TypedObject[] {
  switch (object._type) {
    case 'table':
      return typedList(object.rows).flatMap(rowAsLines)
    case 'columns':
      return typedList(object.columns).flatMap((column) => typedList(column.content))
    case 'details':
      return [...richText(object.summary), ...typedList(object.content)]
    case 'callout':
      if (!Array.isArray(object.content)) break
      return [
        ...(object.title ? [paragraph([span(plainText(object.title), ['strong'])])] : []),
        ...typedList(object.content),
      ]
    case 'latex':
      return [{_type: 'code', code: object.body, language: 'latex'}]
    case 'gallery':
      return typedList(object.images)
    case 'citation':
      return richText(object.citation)
    case 'buttons':
      return typedList(object.buttons).map((button) => linkedParagraph(asText(button.text), asText(button.href)))
    case 'code':
      return [...richText(object.filename), paragraph([span(asText(object.code), ['code'])])]
    case 'html':
      return [{_type: 'code', code: object.html, language: 'html'}]
    case 'separator':
      return [paragraph([span('* * *')])]
  }
  const url = urlOf(object)
  if (url) {
    const href = asText(object.href)
    return [linkedParagraph(plainText(object.title ?? object.alt), url), ...(href ? [linkedParagraph('', href)] : [])]
  }
  // A type of the user's own: whatever text it holds.
  return Object.entries(object).flatMap(([name, value]) =>
    name.startsWith('_') || name === 'caption' ? [] : richText(value),
  )
}

/** The content of a block object in simpler blocks, in reading order. */
export function flatten(object: TypedObject): TypedObject[] {
  return [...simplerBody(object), ...richText(object.caption)]
}
