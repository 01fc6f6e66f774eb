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

export const DECORATORS = ['strong', 'em', 'underline', 'strike-through', 'sub', 'sup', 'code']

export const BLOCK_OBJECTS = new Set(
  'image externalImage gallery code embed table columns buttons details separator file audio video html citation callout latex'.split(
    ' ',
  ),
)

/** Of an image type's fields, the one for its alternative text. */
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

/** The text of the text blocks in `value`, a line each. A string is its own text. */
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

/** Calls `numberOf` on each item of a numbered list with the number that comes next. It returns the item's own. */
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
