import {Schema} from '@sanity/schema'
import {builtinTypes} from '@sanity/schema/_internal'
import type {SchemaType} from '@sanity/types'
import {schemaTypes} from '../../../schemaTypes/index.ts'
import {messageOf, UsageProblem} from '../../common/errors.ts'
import {asFields, asObjects, asText, type Fields, objectsIn, unique} from '../../common/values.ts'

export type TypeLookup = (name: string) => SchemaType | undefined

/** What a Portable Text type allows. */
export interface PortableTextType {
  styles: string[]
  lists: string[]
  decorators: string[]
  annotations: Map<string, SchemaType>
  inlineObjects: Map<string, SchemaType>
  objects: Map<string, SchemaType>
}

const CORE_TYPES =
  'array block boolean crossDatasetReference date datetime document email file globalDocumentReference image number object reference span string telephone text url'.split(
    ' ',
  )

/** Compiles a Studio's types together with this package's, where the Studio has none of that name. */
export function compileTypes(definitions: unknown): TypeLookup {
  const own = asObjects(definitions)
  const types: Fields[] = [
    ...own,
    ...asObjects(schemaTypes).filter(({name}) => !own.some((type) => type.name === name)),
  ]
  const known = new Set([...CORE_TYPES, ...[...types, ...asObjects(builtinTypes)].map(({name}) => name)])
  // Types that Studio plugins register are not in the list. Their fields are unknown, so they are left as they are.
  const members = objectsIn(types, () => true).flatMap((type) =>
    [type.fields, type.of, type.to, type.annotations].flatMap(asObjects),
  )
  const fromPlugins = unique(members.map(({type}) => asText(type))).filter((name) => name && !known.has(name))
  const placeholders = fromPlugins.map((name) => ({name, type: 'object', fields: [], options: {unknownFields: true}}))
  try {
    const schema = Schema.compile({name: 'replatform', types: [...types, ...placeholders, ...builtinTypes]})
    return (name) => (schema.has(name) ? schema.get(name) : undefined)
  } catch (error) {
    throw new UsageProblem(
      `The \`schema\` option does not compile: ${messageOf(error)}.`,
      'Run `sanity schema validate`, and pass the list of types that the Studio uses.',
    )
  }
}

export function extendsType(type: SchemaType | undefined, name: string): boolean {
  return type != null && (type.name === name || extendsType(type.type, name))
}

export function fieldsOf(type: SchemaType | undefined): Map<string, SchemaType> {
  return new Map(type?.jsonType === 'object' ? (type.fields ?? []).map((field) => [field.name, field.type]) : [])
}

export function membersOf(type: SchemaType | undefined): SchemaType[] {
  return type?.jsonType === 'array' ? type.of : []
}

const described = new WeakMap<object, PortableTextType>()

/** Undefined when `type` is not Portable Text. */
export function describePortableText(type: SchemaType | undefined): PortableTextType | undefined {
  const block = membersOf(type).find((member) => extendsType(member, 'block'))
  if (!type || !block) return undefined
  if (described.has(type)) return described.get(type)
  const fields = fieldsOf(block)
  const inline = membersOf(fields.get('children'))
  const span = asFields(inline.find(({name}) => name === 'span'))
  const valuesOf = (list: unknown): string[] => asObjects(list).map(({value}) => asText(value))
  const byName = (types: SchemaType[]): Map<string, SchemaType> => new Map(types.map((member) => [member.name, member]))
  const description = {
    styles: valuesOf(asFields(fields.get('style')?.options).list),
    lists: valuesOf(asFields(fields.get('listItem')?.options).list),
    decorators: valuesOf(span.decorators),
    annotations: byName((span.annotations ?? []) as SchemaType[]),
    inlineObjects: byName(inline.filter(({name}) => name !== 'span')),
    objects: byName(membersOf(type).filter((member) => member !== block)),
  }
  described.set(type, description)
  return description
}

function findPortableText(schema: object): PortableTextType | undefined {
  if ('jsonType' in schema) return describePortableText(schema as SchemaType)
  const definitions = Array.isArray(schema) ? asObjects(schema) : [{name: 'body', ...schema}]
  const lookUp = compileTypes(definitions)
  const types = definitions.map(({name}) => lookUp(asText(name)))
  const post = fieldsOf(types.find((type) => type?.name === 'post'))
  const candidates = [
    post.get('content'),
    post.get('body'),
    ...types,
    ...types.flatMap((type) => [...fieldsOf(type).values()]),
  ]
  return candidates.map(describePortableText).find(Boolean)
}

/** The Portable Text type that the `schema` option of `convert` means. */
export function portableTextType(schema: object): PortableTextType {
  const description = described.get(schema) ?? findPortableText(schema)
  if (!description)
    throw new UsageProblem(
      'The `schema` option holds no Portable Text type.',
      'Pass an array type that has a `block` member.',
    )
  described.set(schema, description)
  return description
}
