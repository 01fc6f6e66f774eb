import {asFields, asObjects, asText, type Fields, lookUp, unique} from '../lib/values.ts'
import {linkTargets} from './fields.ts'
import {schemaTypes} from './index.ts'

/** The user's types that replace built-in types: `{author: 'person'}`. */
export type Replacements = Record<string, string>

/**
 * A copy of a definition, in which the definition and each field, member and annotation inside it has passed through
 * `change`. Icons, components and options are shared with the original.
 */
export function mapDefinition(
  definition: Fields,
  change: (copy: Fields) => Fields = (copy) => copy,
  copies?: Map<Fields, Fields>,
): Fields {
  const known = copies?.get(definition)
  if (known) return known
  const each = (list: unknown): Fields[] => asObjects(list).map((inner) => mapDefinition(inner, change, copies))
  const copy = {...definition}
  if (definition.fields) copy.fields = each(definition.fields)
  if (definition.of) copy.of = each(definition.of)
  const marks = asFields(definition.marks)
  if (marks.annotations) copy.marks = {...marks, annotations: each(marks.annotations)}
  const changed = change(copy)
  copies?.set(definition, changed)
  return changed
}

/** `mapDefinition` for a list. A definition that is used in several places is copied once, as typegen names each copy. */
export function mapDefinitions(definitions: Fields[], change: (copy: Fields) => Fields): Fields[] {
  const copies = new Map<Fields, Fields>()
  return definitions.map((definition) => mapDefinition(definition, change, copies))
}

/** An array member without a name goes by its type. */
export const nameOf = ({name, type}: Fields): string => asText(name ?? type)

/** `list`, followed by each item of `more` whose name, or other `key`, is new. */
export function union(list: unknown, more: unknown, key: (item: Fields) => unknown = nameOf): Fields[] {
  const all = asObjects(list)
  for (const item of asObjects(more)) if (!all.some((other) => key(other) === key(item))) all.push(item)
  return all
}

/** The names of the types that a reference's definition points at. `to` is a list or a single type. */
export function targetNames({to}: Fields): string[] {
  return asObjects([to].flat()).map(({type}) => asText(type))
}

export function documentNames(definitions: Fields[]): string[] {
  return definitions.filter(({type}) => type === 'document').map(nameOf)
}

/** Copies of definitions whose references follow replaced types. The built-in links can also point at `linkable`. */
export function followReplacements(
  definitions: Fields[],
  replacements: Replacements,
  linkable: string[] = [],
): Fields[] {
  function follow(definition: Fields): Fields {
    if (definition.type !== 'reference') return definition
    const names = [...targetNames(definition), ...(definition.to === linkTargets ? linkable : [])]
    const to = unique(names.map((name) => lookUp(replacements, name) ?? name)).map((type) => ({type}))
    return {...definition, to}
  }
  return mapDefinitions(definitions, follow)
}

/** Marks this package's types among a Studio's. Registered by name, since a bundler can load a module twice. */
const BUILT_IN = Symbol.for('sanity-replatform.builtIn')

export const isBuiltIn = (type: object): boolean => BUILT_IN in type
export const asBuiltIn = (type: Fields): Fields => ({...type, [BUILT_IN]: true})

/** The built-in types that a Studio needs beside its `own`. Their links can point at the Studio's document types. */
export function builtInTypes(own: Fields[], replacements: Replacements = {}): Fields[] {
  const replaced = Object.keys(replacements).filter((name) => replacements[name] !== name)
  const taken = new Set([...own.map(({name}) => name), ...replaced])
  const needed = asObjects(schemaTypes).filter(({name}) => !taken.has(name))
  return followReplacements(needed, replacements, documentNames(own))
}

/** The methods that a `validation` function calls, such as `required`. A config's thread sends them as that list. */
export function ruleNames(validation: unknown): string[] {
  if (Array.isArray(validation)) return validation.flatMap(ruleNames)
  if (typeof validation === 'string') return [validation]
  if (typeof validation !== 'function') return validation ? ['custom'] : []
  const names: string[] = []
  const rule: object = new Proxy(
    {},
    {
      get: (_, name) => () => {
        names.push(String(name))
        return rule
      },
    },
  )
  try {
    validation(rule, {})
  } catch {
    names.push('custom')
  }
  return names
}
