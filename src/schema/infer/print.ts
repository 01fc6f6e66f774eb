import {capitalize} from '../../lib/text.ts'
import {commonKind, type Shape} from './shape.ts'

export type SharedFields = 'postFields' | 'termFields'

export const IMPORTED_FIELD = `defineField({name: 'imported', type: 'replatformImported'})`

/** Names are in camelCase, so they hold nothing that needs escaping. */
const quoted = (name: string): string => `'${name.replace(/[^\w. -]/g, '')}'`

const variableFor = (type: string): string => `${type.replace(/-(.?)/g, (_, letter) => letter.toUpperCase())}Type`

const indent = (text: string): string => text.replace(/^/gm, '  ')

function literal(properties: string[]): string {
  const line = `{${properties.join(', ')}}`
  return line.length < 95 && !line.includes('\n')
    ? line
    : `{\n${indent(properties.map((property) => `${property},`).join('\n'))}\n}`
}

function list(items: string[]): string {
  const line = `[${items.join(', ')}]`
  return items.length === 1 && !line.includes('\n')
    ? line
    : `[\n${indent(items.map((item) => `${item},`).join('\n'))}\n]`
}

function members({members: shapes}: Shape): string[] {
  const printed = [...shapes].map(([name, shape]) => {
    const isNamed = shape.kinds.has('object') && name !== 'object'
    return `defineArrayMember(${literal([...(isNamed ? [`name: ${quoted(name)}`] : []), ...typeProperties(shape)])})`
  })
  // What an image becomes when it cannot be fetched.
  const external = [...shapes.values()].some(({kinds}) => kinds.has('image'))
    ? [`defineArrayMember({name: 'externalImage', type: 'object', fields: imageFields})`]
    : []
  return printed.length ? [...printed, ...external] : [`defineArrayMember({type: 'string'})`]
}

function typeProperties(shape: Shape): string[] {
  const kind = commonKind(shape)
  const type = (name: string): string => `type: ${quoted(name)}`
  if (!kind)
    return [
      type([...shape.kinds][0] === 'number' ? 'number' : 'string'),
      `description: 'The source mixes ${[...shape.kinds].join(' and ')} values here.'`,
    ]
  if (kind === 'richText') return [type('replatformContent')]
  // A source's slugs repeat among pages with other parents and among translations.
  if (kind === 'slug') return [type('slug'), 'options: {isUnique: () => true}']
  if (kind === 'image') return [type('image'), 'fields: imageFields']
  if (kind === 'file') return [type('file'), `fields: [{name: 'url', type: 'string'}]`]
  if (kind === 'reference')
    return [
      type('reference'),
      ...(shape.isWeak ? ['weak: true'] : []),
      `to: [${[...shape.targets]
        .sort()
        .map((target) => `{${type(target)}}`)
        .join(', ')}]`,
    ]
  if (shape.members.has('menuItem')) return [type('replatformMenuItems')]
  if (kind === 'array') return [type('array'), `of: ${list(members(shape))}`]
  // Sanity wants a field in every object.
  if (kind === 'object')
    return [
      type('object'),
      `fields: ${list(shape.fields.size ? fields(shape) : [`defineField({name: 'note', type: 'string'})`])}`,
    ]
  return [type(kind)]
}

/** `properties` come between its name and its type. */
export function printField(name: string, shape: Shape, properties: string[] = []): string {
  return `defineField(${literal([`name: ${quoted(name)}`, ...properties, ...typeProperties(shape)])})`
}

function fields(shape: Shape): string[] {
  return [...shape.fields].map(([name, field]) => printField(name, field))
}

/** A document type: the shared fields named by `base`, then those of `shape`. */
export function printDefinition(name: string, base: SharedFields | undefined, shape: Shape): string {
  const title = capitalize(name.replace(/[A-Z]/g, (letter) => ` ${letter.toLowerCase()}`))
  const all = [...(base ? [`...${base}`] : []), ...fields(shape), IMPORTED_FIELD]
  return `defineType(${literal([`name: ${quoted(name)}`, `title: ${quoted(title)}`, `type: 'document'`, `fields: ${list(all)}`])})`
}

/** The names that printed code uses, by the module that exports them. */
export function importsOf(code: string): Record<string, string[]> {
  const used = (names: string[]): string[] => names.filter((name) => new RegExp(`(?<!')\\b${name}\\b`).test(code))
  return {
    sanity: used(['defineArrayMember', 'defineField', 'defineType']),
    'sanity-replatform/studio': used(['imageFields', 'postFields', 'termFields']),
  }
}

/** The list type of menu items, for a site whose items have fields of their own. */
export function printMenuItems(item: Shape): string {
  const member = literal([`name: 'menuItem'`, `type: 'object'`, `fields: ${list(fields(item))}`])
  return `defineType(${literal([`name: 'replatformMenuItems'`, `type: 'array'`, `of: ${list([`defineArrayMember(${member})`])}`])})`
}

/** A file that exports a type's definition. */
export function printFile(name: string, definition: string): string {
  const imports = Object.entries(importsOf(definition)).filter(([, names]) => names.length)
  return [
    ...imports.map(([from, names]) => `import {${names.join(', ')}} from '${from}'`),
    '',
    `export const ${variableFor(name)} = ${definition}`,
    '',
  ].join('\n')
}

export function printIndex(names: string[]): string {
  return [
    ...names.map((name) => `import {${variableFor(name)}} from './${name}'`),
    '',
    `export const importedTypes = [${names.map(variableFor).join(', ')}]`,
    '',
  ].join('\n')
}
