import {asList, asText, isObject} from '../lib/values.ts'

export interface TypedObject {
  _type: string
  _key?: string
  [field: string]: unknown
}

export interface Span extends TypedObject {
  _type: 'span'
  text: string
  marks: string[]
}

export interface TextBlock extends TypedObject {
  _type: 'block'
  style: string
  children: TypedObject[]
  markDefs: TypedObject[]
  listItem?: string
  level?: number
}

/** In the order in which a span's marks are stored. */
export const DECORATORS = ['strong', 'em', 'underline', 'strike-through', 'sub', 'sup', 'code']

/** Which of an image type's fields is for the alternative text. */
export function altFieldIn(names: string[]): string | undefined {
  return (
    names.find((name) => name === 'alt') ??
    names.find((name) => /^(alt_?text|alternative_?text|image_?alt)$/i.test(name))
  )
}

export function isTyped(value: unknown): value is TypedObject {
  return isObject(value) && typeof value._type === 'string'
}

export function isSpan(value: unknown): value is Span {
  return isObject(value) && value._type === 'span' && typeof value.text === 'string'
}

export function isTextBlock(value: unknown): value is TextBlock {
  return isObject(value) && value._type === 'block' && Array.isArray(value.children)
}

export function typedList(value: unknown): TypedObject[] {
  return asList(value).filter(isTyped)
}

export function span(text: string, marks: string[] = []): Span {
  return {_type: 'span', text, marks}
}

export function paragraph(children: TypedObject[], markDefs: TypedObject[] = []): TextBlock {
  return {_type: 'block', style: 'normal', markDefs, children}
}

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

/** The blocks of a field that holds Portable Text or a string. */
export function richText(value: unknown): TypedObject[] {
  if (typeof value !== 'string') return typedList(value)
  return value ? [paragraph([span(value)])] : []
}

/** The text of the text blocks in `value`, a line each. A string is returned as it is. */
export function plainText(value: unknown): string {
  if (typeof value === 'string') return value
  return asList(value).filter(isTextBlock).map(textOfBlock).join('\n')
}

export function textOfBlock({children}: TextBlock): string {
  let text = ''
  for (const child of children) text += asText(child.text)
  return text
}

/** The number that a `listStart` annotation gives a list item. */
export function statedNumber(item: Record<string, unknown>): number | undefined {
  const start = typedList(item.markDefs).find(({_type}) => _type === 'listStart')
  return typeof start?.number === 'number' ? start.number : undefined
}

/** Walks the items of numbered lists. `numberOf` gets the number that would come next, and returns the item's number. */
export function countItems(blocks: TypedObject[], numberOf: (item: TextBlock, next: number) => number): void {
  const counts = new Map<number, number>()
  for (const block of blocks) {
    const level = block.listItem ? Number(block.level) || 1 : 0
    for (const other of counts.keys()) if (other > level) counts.delete(other)
    if (isTextBlock(block) && block.listItem === 'number')
      counts.set(level, numberOf(block, (counts.get(level) ?? 0) + 1))
    else counts.delete(level)
  }
}

/** The URL of an image, file, audio, video or embed that has not been uploaded. */
export function urlOf(object: Record<string, unknown>): string {
  return asText(object._sanityAsset).replace(/^(?:image|file)@/, '') || asText(object.url)
}
