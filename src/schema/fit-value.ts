import type {SchemaType} from '@sanity/types'
import {asPlainText, fitBlocks, type Warn} from '../convert/fit.ts'
import {withKeys} from '../convert/keys.ts'
import {asInstant} from '../lib/dates.ts'
import {shorten, slugify} from '../lib/text.ts'
import {asFields, asText, type Fields, isObject} from '../lib/values.ts'
import {BLOCK_OBJECTS} from '../model/blocks/index.ts'
import {
  describePortableText,
  extendsType,
  fieldsOf,
  isPlaceholder,
  membersOf,
  OBJECT_KINDS,
  objectKindOf,
  type PortableTextType,
} from '../model/compile.ts'
import {isTextBlock, paragraph, span, typedList} from '../model/portable-text.ts'

/** Stands for the names of these documents, which are known only once the whole source is read. */
export interface PendingNames {
  _namesOf: string[]
}

const isReference = (value: unknown): value is {_ref: string} => typeof asFields(value)._ref === 'string'
const isScalar = (value: unknown): boolean => ['string', 'number', 'boolean'].includes(typeof value)
const isRichText = (items: unknown[]): boolean =>
  typedList(items).some((item) => isTextBlock(item) || BLOCK_OBJECTS.has(item._type))
const kindOfValue = (value: Fields): string =>
  isReference(value) ? 'reference' : (OBJECT_KINDS.find((kind) => kind === value._type) ?? 'object')

function toText(value: unknown, type: SchemaType, warn: Warn): unknown {
  if (typeof value === 'string') {
    if (extendsType(type, 'date') && /^\d{4}-\d\d-\d\dT/.test(value)) return value.slice(0, 10)
    return extendsType(type, 'datetime') && /^\d{4}-\d\d-\d\d$/.test(value) ? asInstant(value) : value
  }
  if (isScalar(value)) return String(value)
  if (asFields(value)._type === 'slug') return asFields(value).current
  const items = [value].flat()
  if (!items.length) return undefined
  if (items.every(isReference)) return {_namesOf: items.map(({_ref}) => _ref)} satisfies PendingNames
  if (items.every(isScalar)) return items.join(', ')
  return Array.isArray(value) && isRichText(value) ? asPlainText(typedList(value), warn) : value
}

function toPortableText(value: unknown, target: PortableTextType, warn: Warn): unknown {
  if (typeof value === 'string') {
    const paragraphs = value.split(/\n\s*\n/).filter((text) => text.trim())
    return paragraphs.length ? withKeys(paragraphs.map((text) => paragraph([span(text.trim())]))) : undefined
  }
  if (!Array.isArray(value) || typedList(value).length < value.length) return value
  let isChanged = false
  const fitted = fitBlocks(typedList(value), target, (warning) => {
    isChanged = true
    warn(warning)
  })
  return isChanged ? withKeys(fitted) : fitted
}

function toList(value: unknown, type: SchemaType, warn: Warn): unknown {
  const members = membersOf(type)
  function typeOfItem(item: unknown): SchemaType | undefined {
    if (members.length === 1) return members[0]
    if (!isObject(item)) return members.find(({jsonType}) => jsonType === typeof item)
    const kind = kindOfValue(item)
    const named = members.find(({name}) => name === item._type)
    return named || kind === 'object' ? named : members.find((member) => objectKindOf(member) === kind)
  }
  return [value].flat().map((item) => fitValue(item, typeOfItem(item), warn))
}

function firstOf(items: unknown[], warn: Warn): unknown {
  const [first, ...others] = items
  const leftOut = others.map((item) => asText(asFields(item)._ref) || JSON.stringify(item))
  if (leftOut.length)
    warn({
      code: 'first-only',
      message: 'A list went into a field that holds one value, so only its first is kept.',
      advice: "Make that field a list, or name a list beside it in `map`: categories: ['category', 'categories'].",
      detail: `Left out: ${shorten(leftOut.join(', '), 300)}`,
    })
  return isObject(first) ? {...first, _key: undefined} : first
}

/** The Studio stores the name of a named type, such as a `figure` that is an image. */
function typeNameFor(value: Fields, type: SchemaType): unknown {
  const isNameless = ['object', 'document'].includes(type.name) || type.name.startsWith('replatform')
  const isOfItsKind = kindOfValue(value) === objectKindOf(type) && value._type !== 'block'
  return isOfItsKind && !isNameless ? type.name : value._type
}

function toObject(value: unknown, type: SchemaType, warn: Warn): unknown {
  const kind = objectKindOf(type)
  if (kind === 'slug' && typeof value === 'string')
    return {_type: type.name, current: /\s/.test(value) ? slugify(value) : value}
  const isListOfItsKind = Array.isArray(value) && value.every((item) => kindOfValue(asFields(item)) === kind)
  if (isListOfItsKind && kind !== 'object') return fitValue(firstOf(value, warn), type, warn)
  if (!isObject(value)) return value
  const _type = typeNameFor(value, type)
  if (kind === 'reference')
    return 'weak' in type && type.weak && isReference(value) ? {...value, _type, _weak: true} : {...value, _type}
  const fields = fieldsOf(type)
  const fitted = Object.entries(value).map(([name, field]) => [name, fitValue(field, fields.get(name), warn)])
  return {...Object.fromEntries(fitted), _type}
}

/** Gives a value the form of its field's type. What cannot take that form stays as it is, for the check to report. */
export function fitValue(value: unknown, type: SchemaType | undefined, warn: Warn): unknown {
  if (value == null || !type || isPlaceholder(type)) return value
  const portableText = describePortableText(type)
  if (portableText) return toPortableText(value, portableText, warn)
  switch (type.jsonType) {
    case 'string':
      return toText(value, type, warn)
    case 'number':
      return typeof value === 'string' && /^-?\d{1,15}(\.\d+)?$/.test(value) ? Number(value) : value
    case 'array':
      return toList(value, type, warn)
    case 'object':
      return toObject(value, type, warn)
    default:
      return value
  }
}
