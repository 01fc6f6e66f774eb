import {capitalize} from '../common/text.ts'
import {type Shape, settledKind} from './shape.ts'

/** Names are in camelCase, so they hold nothing that needs escaping. */
const quoted = (name: string): string => `'${name.replace(/[^\w. -]/g, '')}'`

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
  const external = shapes.has('image')
    ? [`defineArrayMember({name: 'externalImage', type: 'object', fields: imageFields})`]
    : []
  return printed.length ? [...printed, ...external] : [`defineArrayMember({type: 'string'})`]
}

function typeProperties(shape: Shape): string[] {
  const kind = settledKind(shape)
  const type = (name: string): string => `type: ${quoted(name)}`
  if (!kind)
    return [
      type([...shape.kinds][0] === 'number' ? 'number' : 'string'),
      `description: 'The source mixes ${[...shape.kinds].join(' and ')} values here.'`,
    ]
  if (kind === 'richText') return [type('replatformContent')]
  if (kind === 'image') return [type('image'), 'fields: imageFields']
  if (kind === 'file') return [type('file'), `fields: [{name: 'url', type: 'string'}]`]
  if (kind === 'reference')
    return [
      type('reference'),
      `to: [${[...shape.targets]
        .sort()
        .map((target) => `{${type(target)}}`)
        .join(', ')}]`,
    ]
  if (kind === 'array') return [type('array'), `of: ${list(members(shape))}`]
  // Sanity wants a field in every object.
  if (kind === 'object')
    return [
      type('object'),
      `fields: ${list(shape.fields.size ? fields(shape) : [`defineField({name: 'note', type: 'string'})`])}`,
    ]
  return [type(kind)]
}

function fields(shape: Shape): string[] {
  return [...shape.fields].map(
    ([name, field]) => `defineField(${literal([`name: ${quoted(name)}`, ...typeProperties(field)])})`,
  )
}

/** A file that defines a document type: the shared fields named by `base`, then those of `shape`. */
export function printType(name: string, base: 'postFields' | 'termFields', shape: Shape): string {
  const title = capitalize(name.replace(/[A-Z]/g, (letter) => ` ${letter.toLowerCase()}`))
  const all = [`...${base}`, ...fields(shape), `defineField({name: 'imported', type: 'replatformImported'})`]
  const definition = `defineType(${literal([`name: ${quoted(name)}`, `title: ${quoted(title)}`, `type: 'document'`, `fields: ${list(all)}`])})`
  const used = (names: string[]): string => names.filter((word) => definition.includes(word)).join(', ')
  return [
    `import {${used(['defineArrayMember', 'defineField', 'defineType'])}} from 'sanity'`,
    `import {${used(['imageFields', base])}} from 'sanity-replatform/studio'`,
    '',
    `export const ${name}Type = ${definition}`,
    '',
  ].join('\n')
}

export function printIndex(names: string[]): string {
  return [
    ...names.map((name) => `import {${name}Type} from './${name}'`),
    '',
    `export const importedTypes = [${names.map((name) => `${name}Type`).join(', ')}]`,
    '',
  ].join('\n')
}
