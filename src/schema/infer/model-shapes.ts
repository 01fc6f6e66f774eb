import {asObjects, asText, type Fields, lookUp} from '../../lib/values.ts'
import {nameOf, targetNames} from '../../model/definitions.ts'
import {documentTypes} from '../../model/documents/index.ts'
import {menuItem, schemaTypes} from '../../model/index.ts'
import {emptyShape, type Kind, type Shape} from './shape.ts'

// The built-in types as shapes, so that they can be compared with a source's, and stand in where no source is read.

export const MODEL_TYPES = documentTypes.map(({name}) => name)

/** Only a plugin fills these fields, and a site may have a field of its own under one of the names. */
export const FROM_PLUGINS = ['authors', 'primaryCategory', 'rating']

const A_URL = 'https://example.com'

/** Usual values, by field. They decide whether a Studio's field for URLs, or with a list of choices, can take it. */
const SAMPLES = {status: 'publish', language: 'en', url: A_URL, authorUrl: A_URL, canonical: A_URL}

/** Generated code has each of these fields straight after another, and so in another order than the Studio's form. */
const WRITTEN_AFTER = {authors: 'author', parent: 'description', linkedFile: 'linkedImage'}

function fieldShapes(definitions: unknown): Map<string, Shape> {
  const fields = asObjects(definitions).filter(({name}) => name !== 'imported')
  const names = fields.map(nameOf)
  function position({name}: Fields): number {
    const leader = names.indexOf(lookUp(WRITTEN_AFTER, asText(name)) ?? '')
    return leader < 0 ? names.indexOf(asText(name)) : leader + 0.5
  }
  return new Map(fields.sort((a, b) => position(a) - position(b)).map((field) => [nameOf(field), shapeOf(field)]))
}

function shapeOf(definition: Fields): Shape {
  const {type, fields, of, weak} = definition
  const shape = (kind: Kind, more?: Partial<Shape>): Shape => ({...emptyShape(), kinds: new Set([kind]), ...more})
  if (type === 'replatformContent') return shape('richText')
  if (type === 'replatformMenuItems') return shape('array', {members: new Map([['menuItem', emptyShape()]])})
  if (type === 'object' || type === 'document') return shape('object', {fields: fieldShapes(fields)})
  if (type === 'reference') return shape(type, {targets: new Set(targetNames(definition)), isWeak: Boolean(weak)})
  if (type === 'array')
    return shape(type, {longest: 2, members: new Map(asObjects(of).map((item) => [nameOf(item), shapeOf(item)]))})
  const named = schemaTypes.find(({name}) => name === type)
  if (named) return shapeOf({...named})
  const sample = lookUp(SAMPLES, nameOf(definition))
  return shape(type as Kind, {samples: new Map(sample ? [[sample, sample]] : [])})
}

/** All the fields that a built-in type can have. Another type has none. */
export function modelShape(type: string): Shape {
  const shape = MODEL_TYPES.includes(type) ? shapeOf({type}) : emptyShape()
  shape.fields.get('featuredMedia')?.samples.set('alt', {alt: 'Text'})
  // A comment's `post` takes every link target, but a Studio's own field need only take posts and pages.
  const commented = shape.fields.get('post')
  if (commented) commented.targets = new Set(['post', 'page'])
  return shape
}

/** The fields of a source's type for which the built-in type of that name has no place. */
export function fieldsBeyondModel(type: string, {fields}: Shape): Map<string, Shape> {
  const model = modelShape(type).fields
  const outline = (shape: Shape | undefined): string =>
    shape ? [...shape.kinds, ...shape.targets, ...[...shape.members.values()].map(outline)].join() : ''
  const isBeyond = ([name, shape]: [string, Shape]): boolean =>
    !model.has(name) || (FROM_PLUGINS.includes(name) && outline(shape) !== outline(model.get(name)))
  return new Map([...fields].filter(isBeyond))
}

export const menuItemShape = (): Shape => shapeOf({...menuItem})

/** The fields that a site has added to the items of a menu, at any level. */
export function ownMenuFields(menu: Shape | undefined): Map<string, Shape> {
  const item = menu?.fields.get('items')?.members.get('menuItem')
  if (!item) return new Map()
  const builtIn = menuItemShape().fields
  return new Map([...[...item.fields].filter(([name]) => !builtIn.has(name)), ...ownMenuFields(item)])
}
