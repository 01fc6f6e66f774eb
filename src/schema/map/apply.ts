import type {SchemaType} from '@sanity/types'
import {shorten} from '../../lib/text.ts'
import {asFields, asList, type Fields, isObject, lookUp} from '../../lib/values.ts'
import type {Warning} from '../../lib/warning.ts'
import type {Document} from '../../model/document.ts'
import {type TypeMap, targetList} from './import-map.ts'
import {partsOf, typeAt} from './targets.ts'

export interface Mapped {
  document: Document
  /** The values that the map leaves out on purpose. */
  omitted: unknown[]
  warnings: Warning[]
}

const depthOf = (path: string): number => path.split('.').length

/** For Studios that keep a person's name in two fields. The last word is the last name. */
function partOfName(name: string, part: string): string | undefined {
  const [, first, last] = /^(.*?)(?:\s+(\S+))?$/s.exec(name.trim()) ?? []
  return lookUp({first, last}, part)
}

/** What a dotted path of `map` names in a document: a field, a part of an object, or a part of a name. */
function fieldAt(document: unknown, path: string): unknown {
  let value = document
  for (const name of path.split('.'))
    value = typeof value === 'string' ? partOfName(value, name) : lookUp(asFields(value), name)
  return value
}

/** A copy without what is at the path, and without an object that this leaves empty. */
function without(value: unknown, [name, ...rest]: string[]): unknown {
  if (name === undefined) return undefined
  if (!isObject(value) || !Object.hasOwn(value, name)) return value
  const {[name]: inner, ...others} = value
  const remainder = without(inner, rest)
  const copy = remainder === undefined ? others : {...value, [name]: remainder}
  return Object.keys(copy).some((key) => key !== '_type' && key !== '_key') ? copy : undefined
}

/** A copy of `holder` with `value` at the path. In a list, a step names the kind of item, which is added if absent. */
function withValue(holder: unknown, [name, ...rest]: string[], value: unknown, type: SchemaType | undefined): unknown {
  if (name === undefined) return value
  const part = partsOf(type).get(name)
  if (type?.jsonType !== 'array')
    return {...asFields(holder), [name]: withValue(lookUp(asFields(holder), name), rest, value, part)}
  const items = asList(holder)
  const item = items.find((candidate) => asFields(candidate)._type === name)
  const filled = withValue(item ?? {_type: name}, rest, value, part)
  return item ? items.map((other) => (other === item ? filled : other)) : [...items, filled]
}

function listHolds(list: unknown, reference: unknown): boolean {
  const {_ref} = asFields(reference)
  return _ref !== undefined && asList(list).some((item) => asFields(item)._ref === _ref)
}

function displaced(type: string, field: string, path: string, value: unknown): Warning {
  return {
    code: 'field-displaced',
    name: `${type}.${path}`,
    message: `\`map\` sends ${type}.${field} to "${path}", which replaces the source’s own "${path}".`,
    advice: `Give that one a line in \`map\` too: another field, or \`false\`.`,
    detail: shorten(JSON.stringify(value), 300),
  }
}

/** What each target gets. While one target takes a whole list, a field for a single object gets the first item. */
function sharesOf(value: unknown, paths: string[], type: SchemaType | undefined): [path: string, value: unknown][] {
  const jsonTypes = paths.map((path) => typeAt(type, path)?.jsonType)
  const single = Array.isArray(value) && jsonTypes.includes('array') ? value[0] : value
  return paths.map((path, index) => [path, jsonTypes[index] === 'object' ? single : value])
}

/** Renames a document's type and fields. `type` is the target type, when the schema is known. */
export function applyMap(
  source: Document,
  {type: newType, fields = {}}: TypeMap,
  type: SchemaType | undefined,
): Mapped {
  const omitted: unknown[] = []
  const warnings: Warning[] = []
  const moves: {field: string; path: string; value: unknown}[] = []
  // Everything is taken out before anything is put back, so that two fields can swap. Parts go before their whole.
  let document: unknown = source
  for (const [field, target] of Object.entries(fields).sort(([a], [b]) => depthOf(b) - depthOf(a))) {
    const value = fieldAt(document, field)
    document = without(document, field.split('.'))
    if (value == null) continue
    if (target === false) omitted.push(value)
    for (const [path, share] of sharesOf(value, targetList(target), type)) moves.push({field, path, value: share})
  }
  // When `map` moves both `name.first` and `name.last`, nothing is left of `name`.
  for (const name of Object.keys(source))
    if (`${name}.first` in fields && `${name}.last` in fields && typeof source[name] === 'string')
      document = without(document, [name])
  for (const {field, path, value} of moves.sort((a, b) => depthOf(a.path) - depthOf(b.path))) {
    const present = fieldAt(document, path)
    // A post's `author` is the first of its `authors`, and both may go to one list.
    if (listHolds(present, value)) continue
    if (present != null && !listHolds(value, present)) warnings.push(displaced(source._type, field, path, present))
    document = withValue(document, path.split('.'), value, type)
  }
  return {document: {...(document as Fields), _id: source._id, _type: newType ?? source._type}, omitted, warnings}
}
