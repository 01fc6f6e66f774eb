import {capitalize} from '../../lib/text.ts'
import {postFields, termFields} from '../../model/documents/fields.ts'
import {commonKind, type Shape} from './shape.ts'

const SHARED_FIELDS = {postFields, termFields}
type SharedFields = keyof typeof SHARED_FIELDS

export const IMPORTED_FIELD = `defineField({name: 'imported', type: 'replatformImported'})`

/** Names are in camelCase, so they hold nothing that needs escaping. */
const quoted = (name: string): string => `'${name.replace(/[^\w. -]/g, '')}'`

const variableFor = (type: string): string => `${type.replace(/-(.?)/g, (_, letter) => letter.toUpperCase())}Type`

/** Items between brackets, each on a line of its own. */
function spread(open: string, items: string[], close: string): string {
  return [open, ...items.map((item) => `${item},`.replace(/^/gm, '  ')), close].join('\n')
}

function literal(properties: string[]): string {
  const line = `{${properties.join(', ')}}`
  return line.length < 95 && !line.includes('\n') ? line : spread('{', properties, '}')
}

function list(items: string[]): string {
  const line = `[${items.join(', ')}]`
  return items.length === 1 && !line.includes('\n') ? line : spread('[', items, ']')
}

function members({members: shapes}: Shape): string[] {
  const printed = [...shapes].map(([name, shape]) => {
    const isNamed = shape.kinds.has('object') && name !== 'object'
    return `defineArrayMember(${literal([...(isNamed ? [`name: ${quoted(name)}`] : []), ...typeProperties(shape)])})`
  })
  // What an image becomes when it cannot be fetched.
  if ([...shapes.values()].some(({kinds}) => kinds.has('image')))
    printed.push(`defineArrayMember({name: 'externalImage', type: 'object', fields: imageFields})`)
  return printed.length ? printed : [`defineArrayMember({type: 'string'})`]
}

function typeProperties(shape: Shape): string[] {
  const kind = commonKind(shape)
  const type = (name: string): string => `type: ${quoted(name)}`
  if (!kind) {
    const kinds = [...shape.kinds]
    const description = `description: 'The source mixes ${kinds.join(' and ')} values here.'`
    return [type(kinds[0] === 'number' ? 'number' : 'string'), description]
  }
  if (kind === 'richText') return [type('replatformContent')]
  // A source's slugs repeat among pages with other parents and among translations.
  if (kind === 'slug') return [type('slug'), 'options: {isUnique: () => true}']
  if (kind === 'image') return [type('image'), 'fields: imageFields']
  if (kind === 'file') return [type('file'), `fields: [{name: 'url', type: 'string'}]`]
  if (kind === 'reference') {
    const targets = [...shape.targets].sort().map((target) => `{${type(target)}}`)
    return [type('reference'), ...(shape.isWeak ? ['weak: true'] : []), `to: [${targets.join(', ')}]`]
  }
  if (shape.members.has('menuItem')) return [type('replatformMenuItems')]
  if (kind === 'array') return [type('array'), `of: ${list(members(shape))}`]
  if (kind !== 'object') return [type(kind)]
  // Sanity wants a field in every object.
  const inner = shape.fields.size ? fields(shape.fields) : [`defineField({name: 'note', type: 'string'})`]
  return [type('object'), `fields: ${list(inner)}`]
}

/** `properties` come between the field's name and its type. */
export function printField(name: string, shape: Shape, properties: string[] = []): string {
  return `defineField(${literal([`name: ${quoted(name)}`, ...properties, ...typeProperties(shape)])})`
}

function fields(shapes: Iterable<[string, Shape]>): string[] {
  return [...shapes].map(([name, field]) => printField(name, field))
}

/** The list of built-in fields that a site's type builds on: that of posts, that of terms, or none. */
export function sharedFieldsOf({fields}: Shape): SharedFields | undefined {
  if (fields.has('status')) return 'postFields'
  // An author has a slug too, and no SEO fields.
  return fields.has('slug') && !fields.has('avatar') ? 'termFields' : undefined
}

/** A document type: the `shared` fields, then the other fields of `shape`. */
export function printDocumentType(name: string, shape: Shape, shared?: SharedFields): string {
  const title = capitalize(name.replace(/[A-Z]/g, (letter) => ` ${letter.toLowerCase()}`))
  const sharedNames = shared ? SHARED_FIELDS[shared].map((field) => field.name) : []
  const own = fields([...shape.fields].filter(([field]) => !sharedNames.includes(field)))
  const all = [...(shared ? [`...${shared}`] : []), ...own, IMPORTED_FIELD]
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
  const member = literal([`name: 'menuItem'`, `type: 'object'`, `fields: ${list(fields(item.fields))}`])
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
