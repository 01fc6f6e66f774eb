import type {SchemaType} from '@sanity/types'
import type {Path} from '../../lib/paths.ts'
import {asText, type Fields, isObject} from '../../lib/values.ts'
import {extendsType, fieldsOf, isPlaceholder, membersOf, targetsOf} from '../../model/compile.ts'

/**
 * A place where a document does not have the form of its type. Sanity's validator passes over some of these: an item
 * of a type that its list lacks, an object of another type, and a reference to a document of another type.
 */
export type Misfit = {path: Path} & (
  | {kind: 'unknown-field'; holder: string}
  | {kind: 'wrong-type'; expected: string; found: string}
  /** The value's type comes from a plugin, and is not in the `schema` list. */
  | {kind: 'unchecked'; type: string}
)

/** The type of the document with an id, where that is known. */
export type TypeOfId = (id: string) => string | undefined

const jsonTypeOf = (value: unknown): string => (Array.isArray(value) ? 'array' : typeof value)

function describeValue(value: unknown): string {
  const item = Array.isArray(value) ? value[0] : undefined
  if (item !== undefined) return `array of ${describeValue(item)}`
  return (isObject(value) && asText(value._type)) || jsonTypeOf(value)
}

function describeType(type: SchemaType): string {
  if (type.jsonType === 'array') return `array of ${type.of.map(describeType).join(', ')}`
  return extendsType(type, 'reference') ? `reference to ${targetsOf(type).join(', ')}` : type.name
}

/** An image field also takes an `externalImage`, which is what an image becomes when it cannot be uploaded. */
function hasTypeName({_type}: Fields, type: SchemaType): boolean {
  return extendsType(type, _type === 'externalImage' && type.name !== _type ? 'image' : asText(_type))
}

/** What an object is instead, when it is not of this type. */
function otherTypeOf(value: Fields, type: SchemaType, typeOf: TypeOfId): string | undefined {
  if (extendsType(type, 'reference')) {
    if (!value._ref) return describeValue(value)
    const target = typeOf(asText(value._ref))
    return target && !targetsOf(type).includes(target) ? `reference to ${target}` : undefined
  }
  const isOtherType = type.name === 'object' ? '_ref' in value : value._type && !hasTypeName(value, type)
  return isOtherType ? describeValue(value) : undefined
}

export function findMisfits(document: Fields, root: SchemaType, typeOf: TypeOfId): Misfit[] {
  const misfits: Misfit[] = []
  const wrong = (path: Path, type: SchemaType, found: string): void =>
    void misfits.push({kind: 'wrong-type', path, expected: describeType(type), found})

  function checkItem(item: unknown, list: SchemaType, path: Path): void {
    const name = isObject(item) ? asText(item._type) || 'object' : undefined
    const members = membersOf(list).filter((member) =>
      name ? member.name === name : member.jsonType === jsonTypeOf(item) || isPlaceholder(member),
    )
    const target = isObject(item) ? typeOf(asText(item._ref)) : undefined
    const member = members.find((candidate) => targetsOf(candidate).includes(target ?? '')) ?? members[0]
    if (member) check(item, member, path)
    else wrong(path, list, describeValue(item))
  }

  function checkObject(value: Fields, type: SchemaType, path: Path): void {
    const found = otherTypeOf(value, type, typeOf)
    if (found) wrong(path, type, found)
    if (found || extendsType(type, 'reference')) return
    const fields = fieldsOf(type)
    for (const [name, inner] of Object.entries(value)) {
      const field = fields.get(name)
      if (field) check(inner, field, [...path, name])
      else if (!name.startsWith('_')) misfits.push({kind: 'unknown-field', path: [...path, name], holder: type.name})
    }
  }

  function check(value: unknown, type: SchemaType, path: Path): void {
    if (isPlaceholder(type)) misfits.push({kind: 'unchecked', path, type: type.name})
    else if (jsonTypeOf(value) !== type.jsonType) wrong(path, type, describeValue(value))
    else if (isObject(value)) checkObject(value, type, path)
    else if (Array.isArray(value))
      for (const [index, item] of value.entries())
        checkItem(item, type, [...path, isObject(item) && item._key ? {_key: asText(item._key)} : index])
  }

  check(document, root, [])
  return misfits
}
