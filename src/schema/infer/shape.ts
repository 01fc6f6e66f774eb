import {asFields, asList, asObjects, asText, type Fields, isObject, objectsIn, unique} from '../../lib/values.ts'
import {BLOCK_OBJECTS} from '../../model/blocks/index.ts'
import {DECORATORS, isTextBlock} from '../../model/portable-text.ts'

export type Kind =
  | 'string'
  | 'text'
  | 'date'
  | 'datetime'
  | 'number'
  | 'boolean'
  | 'slug'
  | 'richText'
  | 'image'
  | 'file'
  | 'reference'
  | 'object'
  | 'array'

/** What the values of one field have looked like. */
export interface Shape {
  kinds: Set<Kind>
  /** The types that references point at. */
  targets: Set<string>
  isWeak?: boolean
  fields: Map<string, Shape>
  /** An array's items, by `_type` for objects and by kind for the rest. */
  members: Map<string, Shape>
  /** The most items that a list had. */
  longest: number
  /** Some of the values: strings, an image with `alt`, or blocks of rich text that differ in what they need. */
  samples: Map<string, unknown>
}

/** What a source holds, from reading it to its end. */
export interface Survey {
  /** For each type, how many documents there are and what they are like. */
  types: Map<string, {count: number; shape: Shape}>
  /** What could not be read. */
  failures: string[]
  /** The types of records have nothing to do with the built-in types, whatever their names. */
  isOfRecords?: boolean
}

const MAX_SAMPLES = 200

export const emptyShape = (): Shape => ({
  kinds: new Set(),
  targets: new Set(),
  fields: new Map(),
  members: new Map(),
  longest: 0,
  samples: new Map(),
})

function kindOf(value: unknown): Kind {
  if (typeof value === 'number') return 'number'
  if (typeof value === 'boolean') return 'boolean'
  if (typeof value === 'string') {
    if (/^\d{4}-\d\d-\d\d$/.test(value)) return 'date'
    if (/^\d{4}-\d\d-\d\dT[\d:.]+Z$/.test(value)) return 'datetime'
    return value.includes('\n') || value.length > 200 ? 'text' : 'string'
  }
  // A converted body has its keys already; a gallery field gets them later.
  const isBlock = (item: Fields): boolean =>
    isTextBlock(item) || (BLOCK_OBJECTS.has(asText(item._type)) && '_key' in item)
  if (Array.isArray(value)) return asObjects(value).some(isBlock) ? 'richText' : 'array'
  const {_type, _ref, _sanityAsset} = asFields(value)
  if (_sanityAsset) return asText(_sanityAsset).startsWith('image') ? 'image' : 'file'
  if (_ref) return 'reference'
  return _type === 'slug' ? 'slug' : 'object'
}

function part(shapes: Map<string, Shape>, name: string): Shape {
  const shape = shapes.get(name) ?? emptyShape()
  shapes.set(name, shape)
  return shape
}

/** The styles, lists, decorators and fields that a block uses. One sample stands for all blocks with the same needs. */
function needsOf(block: unknown): string {
  const needs = objectsIn(block, () => true).flatMap(({style, listItem, marks, ...object}) => [
    style,
    listItem,
    ...asList(marks).filter((mark) => DECORATORS.includes(asText(mark))),
    ...Object.keys(object).map((name) => `${object._type}.${name}`),
  ])
  return unique(needs).sort().join()
}

function sample({samples}: Shape, value: unknown, kind: Kind): void {
  if (samples.size >= MAX_SAMPLES) return
  if (kind === 'string') samples.set(asText(value), value)
  if (kind === 'image' && asFields(value).alt) samples.set('alt', value)
  if (kind === 'richText') for (const block of asList(value)) samples.set(needsOf(block), block)
}

/** Adds a value to what `shape` has seen. */
export function widenShape(shape: Shape, value: unknown): void {
  if (value == null) return
  const kind = kindOf(value)
  shape.kinds.add(kind)
  sample(shape, value, kind)
  // A source's ids start with the document's type.
  if (kind === 'reference') shape.targets.add(asText(asFields(value)._ref).replace(/-.*/, ''))
  if (kind === 'reference' && asFields(value)._weak) shape.isWeak = true
  if (kind === 'array' && Array.isArray(value)) {
    shape.longest = Math.max(shape.longest, value.length)
    for (const item of value.filter((member) => member != null))
      widenShape(part(shape.members, isObject(item) ? asText(item._type) || 'object' : typeof item), item)
  }
  if (kind !== 'object') return
  for (const [name, field] of Object.entries(asFields(value)))
    if (!name.startsWith('_') && field != null) widenShape(part(shape.fields, name), field)
}

/** The one kind that holds all the values seen, or undefined when they differ too much. */
export function commonKind({kinds}: Shape): Kind | undefined {
  if (kinds.size === 1) return [...kinds][0]
  if (kinds.has('richText') && kinds.size === 2 && kinds.has('array')) return 'richText'
  if (![...kinds].every((kind) => ['string', 'text', 'date', 'datetime'].includes(kind))) return undefined
  return kinds.has('text') ? 'text' : 'string'
}
