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
  /** Its type comes from a plugin, and is not in the list of types. */
  | {kind: 'unchecked'; type: string}
)

function kindOf(value: unknown): string {
  return Array.isArray(value) ? 'array' : typeof value
}

function describeValue(value: unknown): string {
  const item = Array.isArray(value) ? value[0] : undefined
  if (item !== undefined) return `array of ${describeValue(item)}`
  return (isObject(value) && asText(value._type)) || kindOf(value)
}

function describeType(type: SchemaType): string {
  if (type.jsonType === 'array') return `array of ${type.of.map(describeType).join(', ')}`
  return extendsType(type, 'reference') ? `reference to ${targetsOf(type).join(', ')}` : type.name
}

/** An image that was not uploaded keeps its URL in the image field. */
function hasTypeName({_type}: Fields, type: SchemaType): boolean {
  return extendsType(type, _type === 'externalImage' && type.name !== _type ? 'image' : asText(_type))
}

/** `typeOf` gives the type of the document with an id, where that is known. */
export function findMisfits(document: Fields, root: SchemaType, typeOf: (id: string) => string | undefined): Misfit[] {
  const misfits: Misfit[] = []
  const wrong = (path: Path, type: SchemaType, found: string): void =>
    void misfits.push({kind: 'wrong-type', path, expected: describeType(type), found})

  function checkItem(item: unknown, list: SchemaType, path: Path): void {
    const name = isObject(item) ? asText(item._type) || 'object' : undefined
    const members = membersOf(list).filter((member) =>
      name ? member.name === name : member.jsonType === kindOf(item) || isPlaceholder(member),
    )
    const target = isObject(item) ? typeOf(asText(item._ref)) : undefined
    const member = members.find((candidate) => targetsOf(candidate).includes(target ?? '')) ?? members[0]
    if (member) check(item, member, path)
    else wrong(path, list, describeValue(item))
  }

  function checkObject(value: Fields, type: SchemaType, path: Path): void {
    if (extendsType(type, 'reference')) {
      const target = typeOf(asText(value._ref))
      if (!value._ref) wrong(path, type, describeValue(value))
      else if (target && !targetsOf(type).includes(target)) wrong(path, type, `reference to ${target}`)
      return
    }
    const isOtherType = type.name === 'object' ? '_ref' in value : value._type && !hasTypeName(value, type)
    if (isOtherType) {
      wrong(path, type, describeValue(value))
      return
    }
    const fields = fieldsOf(type)
    for (const [name, inner] of Object.entries(value)) {
      const field = fields.get(name)
      if (field) check(inner, field, [...path, name])
      else if (!name.startsWith('_')) misfits.push({kind: 'unknown-field', path: [...path, name], holder: type.name})
    }
  }

  function check(value: unknown, type: SchemaType, path: Path): void {
    if (isPlaceholder(type)) misfits.push({kind: 'unchecked', path, type: type.name})
    else if (kindOf(value) !== type.jsonType) wrong(path, type, describeValue(value))
    else if (isObject(value)) checkObject(value, type, path)
    else if (Array.isArray(value))
      for (const [index, item] of value.entries())
        checkItem(item, type, [...path, isObject(item) && item._key ? {_key: asText(item._key)} : index])
  }

  check(document, root, [])
  return misfits
}
