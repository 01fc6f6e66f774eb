import type {SchemaType} from '@sanity/types'
import {asFields, asText} from '../../lib/values.ts'
import {
  choicesOf,
  describePortableText,
  extendsType,
  fieldsOf,
  membersOf,
  objectKindOf,
  targetsOf,
} from '../../model/compile.ts'
import {commonKind, type Shape} from '../../schema/infer/shape.ts'

export const isDate = (type: SchemaType): boolean => extendsType(type, 'date') || extendsType(type, 'datetime')
const isText = (type: SchemaType): boolean => type.jsonType === 'string' && !isDate(type)

export const isPlainObject = (type: SchemaType): boolean =>
  type.jsonType === 'object' && objectKindOf(type) === 'object'

/** The type itself, or the members of a list that is not Portable Text. */
export function itemTypesOf(type: SchemaType): SchemaType[] {
  if (type.jsonType !== 'array') return [type]
  return describePortableText(type) ? [] : membersOf(type)
}

/** The shape itself, or that of a list's items. */
export function itemShapesOf(shape: Shape): Shape[] {
  return commonKind(shape) === 'array' ? [...shape.members.values()] : [shape]
}

/** A field with a list of choices, or for URLs, takes only such text. */
function takesText({samples}: Shape, type: SchemaType): boolean {
  const texts = [...samples.values()].map(asText)
  const choices = choicesOf(type)
  if (choices.length) return texts.length > 0 && texts.every((text) => choices.includes(text))
  if (extendsType(type, 'url')) return texts.length > 0 && texts.every((text) => URL.canParse(text))
  return isText(type) && !extendsType(type, 'email')
}

const takesAnyText = (type: SchemaType): boolean =>
  isText(type) && !asFields(type.options).list && !extendsType(type, 'url') && !extendsType(type, 'email')

function takesItem(shape: Shape, type: SchemaType): boolean {
  const kind = commonKind(shape)
  switch (kind) {
    case 'string':
    case 'text':
      return takesText(shape, type)
    case 'date':
    case 'datetime':
      return isDate(type)
    case 'slug':
      return extendsType(type, 'slug') || takesAnyText(type)
    case 'reference':
      return takesAnyText(type) || [...shape.targets].every((target) => targetsOf(type).includes(target))
    case 'image':
    case 'file':
      return extendsType(type, kind)
    case 'object':
      return isPlainObject(type)
    case undefined:
      return type.jsonType === 'string' || type.jsonType === 'number'
    default:
      return type.jsonType === kind
  }
}

/** Rows keep their field names, so a list takes them only when its member has at least half of the fields. */
function takesRow(shape: Shape, type: SchemaType): boolean {
  const known = [...shape.fields.keys()].filter((name) => fieldsOf(type).has(name))
  return takesItem(shape, type) && known.length * 2 >= shape.fields.size
}

/** Whether values of this shape can be brought into a field of this type. */
export function canTake(shape: Shape, type: SchemaType | undefined): boolean {
  if (!type) return false
  const kind = commonKind(shape)
  if (describePortableText(type)) return kind === 'richText' || kind === 'text' || kind === 'string'
  if (kind === 'richText') return takesAnyText(type)
  if (shape.members.has('menuItem')) return extendsType(type, 'replatformMenuItems')
  if (kind !== 'array') return (kind === 'object' ? [type] : itemTypesOf(type)).some((item) => takesItem(shape, item))
  const isOfObjects = itemShapesOf(shape).some((item) => commonKind(item) === 'object')
  if (isOfObjects && type.jsonType !== 'array') return false
  return itemShapesOf(shape).every((item) => itemTypesOf(type).some((member) => takesRow(item, member)))
}

/** Whether a field of this type would keep only a part: the first of a list, or a body's bare text. */
export function losesPart(field: string, shape: Shape, type: SchemaType): boolean {
  return (shape.longest > 1 && type.jsonType === 'object') || (field === 'content' && type.jsonType === 'string')
}
