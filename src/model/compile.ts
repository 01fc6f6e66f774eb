import {Schema} from '@sanity/schema'
import {builtinTypes} from '@sanity/schema/_internal'
import type {SchemaType} from '@sanity/types'
import {messageOf, UsageProblem} from '../lib/errors.ts'
import {asFields, asList, asObjects, asText, type Fields} from '../lib/values.ts'
import {builtInTypes, mapDefinition, type Replacements, ruleNames, targetNames} from './definitions.ts'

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

/** Placeholders for the types that `types` use and do not define. Studio plugins register such types. */
export function placeholdersFor(types: Fields[]): Fields[] {
  const known = new Set([...CORE_TYPES, ...[...types, ...asObjects(builtinTypes)].map(({name}) => name)])
  const used = new Set<string>()
  const noteUse = (definition: Fields): Fields => {
    for (const name of [asText(definition.type), ...targetNames(definition)]) used.add(name)
    return definition
  }
  for (const type of types) mapDefinition(type, noteUse)
  // Sanity wants a field in every object. The real fields are unknown, so a placeholder's values are left as they are.
  return [...used]
    .filter((name) => name && !known.has(name))
    .map((name) => ({name, type: 'object', fields: [{name: 'any', type: 'string'}], options: {unknownFields: true}}))
}

export function isPlaceholder(type: SchemaType | undefined): boolean {
  return type != null && (asFields(type.options).unknownFields === true || isPlaceholder(type.type))
}

/** Compiles exactly these definitions. */
export function compileDefinitions(types: Fields[]): TypeLookup {
  try {
    const schema = Schema.compile({name: 'replatform', types: [...types, ...placeholdersFor(types), ...builtinTypes]})
    return (name) => (schema.has(name) ? schema.get(name) : undefined)
  } catch (error) {
    throw new UsageProblem(
      `The \`schema\` option does not compile: ${messageOf(error)}.`,
      'Run `sanity schema validate`, and pass the list of types that the Studio uses.',
    )
  }
}

/** Compiles a Studio's types together with the built-in types that it needs. */
export function compileWithBuiltIn(own: Fields[], replacements?: Replacements): TypeLookup {
  return compileDefinitions([...own, ...builtInTypes(own, replacements)])
}

export function extendsType(type: SchemaType | undefined, name: string): boolean {
  return type != null && (type.name === name || extendsType(type.type, name))
}

/** The objects that mean something of their own to Sanity. */
export const OBJECT_KINDS = ['reference', 'image', 'file', 'slug']

export const objectKindOf = (type: SchemaType): string =>
  OBJECT_KINDS.find((kind) => extendsType(type, kind)) ?? 'object'

/** The values of a field's `options.list`. */
export function choicesOf(type: SchemaType | undefined): unknown[] {
  return asList(asFields(type?.options).list).map((choice) => asFields(choice).value ?? choice)
}

export function fieldsOf(type: SchemaType | undefined): Map<string, SchemaType> {
  return new Map(type?.jsonType === 'object' ? (type.fields ?? []).map((field) => [field.name, field.type]) : [])
}

export function membersOf(type: SchemaType | undefined): SchemaType[] {
  return type?.jsonType === 'array' ? type.of : []
}

/** The names of the document types that a reference type points at. */
export function targetsOf(type: SchemaType | undefined): string[] {
  return type && 'to' in type ? asObjects(type.to).map(({name}) => asText(name)) : []
}

/** What a type and the types that it extends ask for in `validation`. */
export function rulesOf(type: SchemaType | undefined): string[] {
  return type ? [...ruleNames(type.validation), ...rulesOf(type.type)] : []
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
  const byName = (types: SchemaType[]): Map<string, SchemaType> => new Map(types.map((member) => [member.name, member]))
  const description = {
    styles: choicesOf(fields.get('style')).map(asText),
    lists: choicesOf(fields.get('listItem')).map(asText),
    decorators: asObjects(span.decorators).map(({value}) => asText(value)),
    annotations: byName((span.annotations ?? []) as SchemaType[]),
    inlineObjects: byName(inline.filter(({name}) => name !== 'span')),
    objects: byName(membersOf(type).filter((member) => member !== block)),
  }
  described.set(type, description)
  return description
}

/** The member that takes a block: of the block's name, or built on that type, as a Studio's `figure` is on `image`. */
export function memberFor(blockType: string, {objects}: PortableTextType): SchemaType | undefined {
  return objects.get(blockType) ?? [...objects.values()].find((member) => extendsType(member, blockType))
}

function findPortableText(schema: object): PortableTextType | undefined {
  if ('jsonType' in schema) return describePortableText(schema as SchemaType)
  const definitions = Array.isArray(schema) ? asObjects(schema) : [{name: 'body', ...schema}]
  const lookUp = compileWithBuiltIn(definitions)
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
