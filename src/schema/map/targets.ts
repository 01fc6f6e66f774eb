import type {SchemaType} from '@sanity/types'
import {UsageProblem} from '../../lib/errors.ts'
import {nearest} from '../../lib/nearest.ts'
import {describePortableText, fieldsOf, isPlaceholder, membersOf, type TypeLookup} from '../../model/compile.ts'
import {type ImportMap, mappedType, targetList, typeMapOf} from './import-map.ts'

/** What a path can name inside a type: an object's fields, or the kinds of item in a list of objects. */
export function partsOf(type: SchemaType | undefined): Map<string, SchemaType> {
  if (type?.jsonType !== 'array') return fieldsOf(type)
  const members = describePortableText(type) ? [] : membersOf(type)
  return new Map(members.filter(({jsonType}) => jsonType === 'object').map((member) => [member.name, member]))
}

export function typeAt(root: SchemaType | undefined, path: string): SchemaType | undefined {
  return path.split('.').reduce((type, name) => partsOf(type).get(name), root)
}

/** The type that each field of one of the import's types will have, by the import's name for the field. */
export function targetTypes(
  map: ImportMap | undefined,
  ours: string,
  schema: TypeLookup | undefined,
): Map<string, SchemaType> {
  const root = schema?.(mappedType(map, ours))
  const types = fieldsOf(root)
  for (const [field, target] of Object.entries(typeMapOf(map, ours).fields ?? {})) {
    const [type] = targetList(target).flatMap((path) => typeAt(root, path) ?? [])
    if (type) types.set(field, type)
    else types.delete(field)
  }
  return types
}

function checkPath(root: SchemaType, path: string, sourceField: string): void {
  let type = root
  const passed = [root.name]
  for (const name of path.split('.')) {
    if (isPlaceholder(type)) return
    const parts = partsOf(type)
    const part = parts.get(name)
    if (!part) {
      const near = nearest(name, parts.keys())
      throw new UsageProblem(
        `\`map\` sends ${sourceField} to "${path}", but "${passed.join('.')}" in the schema has no "${name}".`,
        near ? `The nearest is "${near}". It has: ${[...parts.keys()].join(', ')}.` : 'It has no fields of its own.',
      )
    }
    type = part
    passed.push(name)
  }
}

/** Refuses a map that names a type or a field that the schema lacks. */
export function checkTargets(map: ImportMap | undefined, schema: {type: TypeLookup; documentTypes: string[]}): void {
  for (const [ours, entry] of Object.entries(map ?? {})) {
    if (entry === false) continue
    const name = entry.type ?? ours
    const type = schema.documentTypes.includes(name) ? schema.type(name) : undefined
    if (!type)
      throw new UsageProblem(
        `\`map\` sends ${ours} to the document type "${name}", which the schema lacks.`,
        `The nearest is "${nearest(name, schema.documentTypes)}". It has: ${schema.documentTypes.join(', ')}.`,
      )
    for (const [field, target] of Object.entries(entry.fields ?? {}))
      for (const path of targetList(target)) checkPath(type, path, `${ours}.${field}`)
  }
}
