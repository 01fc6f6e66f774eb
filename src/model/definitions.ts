import {asFields, asObjects, asText, type Fields, lookUp, unique} from '../lib/values.ts'
import {linkTargets} from './blocks/marks.ts'
import {schemaTypes} from './index.ts'

/** The user's type that stands in for a built-in one, by the built-in one's name. */
export type Replacements = Record<string, string>

/**
 * A copy of a type's definition in which it, and each field, member and annotation inside it, has passed through
 * `change`. Icons, components and options are shared with the original. With `copies`, a definition that is used in
 * several places stays one, which matters because typegen names a type for each.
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

/** The names of the types that a reference's definition points at. Sanity takes one in place of a list. */
export function targetNames({to}: Fields): string[] {
  return asObjects([to].flat()).map(({type}) => asText(type))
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
  const copies = new Map<Fields, Fields>()
  return definitions.map((definition) => mapDefinition(definition, follow, copies))
}

/** Marks this package's types among a Studio's. Registered by name, since a bundler can load a module twice. */
const BUILT_IN = Symbol.for('sanity-replatform.builtIn')

export const isBuiltIn = (type: object): boolean => BUILT_IN in type
export const asBuiltIn = (type: Fields): Fields => ({...type, [BUILT_IN]: true})

/** The built-in types that a Studio with these of its `own` needs. Their links can point at its document types. */
export function builtInTypes(own: Fields[], replacements: Replacements = {}): Fields[] {
  const replaced = Object.keys(replacements).filter((name) => replacements[name] !== name)
  const taken = new Set([...own.map(({name}) => name), ...replaced])
  const documents = own.filter(({type}) => type === 'document').map(({name}) => asText(name))
  const needed = asObjects(schemaTypes).filter(({name}) => !taken.has(name))
  return followReplacements(needed, replacements, documents)
}

/** The names of the methods that a `validation` function calls, such as `required`. It may be that list already. */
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
