import {camelCase} from '../lib/text.ts'
import {type Fields, isObject} from '../lib/values.ts'

/** How a source's keys become field names. Stored documents have these names, so a source cannot change its naming. */
export interface Naming {
  nameOf: (key: string) => string
  /**
   * Which key gets a name that several ask for, as `price` and `_price` do. The others are numbered.
   * - `shortest`: the shortest key, for sources whose keys come in no fixed order.
   * - `exact`: the key that is spelled like the name, or else the first key.
   * - `first`: the first key.
   */
  winner: 'shortest' | 'exact' | 'first'
  /** Names that no key gets. */
  reserved?: string[]
  /** Applied to each value before its keys are named. */
  unwrap?: (value: unknown) => unknown
}

/** The names of Sanity's types and of this package's documents. No row of a list and no custom type can have them. */
export const TAKEN_TYPE_NAMES = new Set(
  `array block boolean date datetime document email file geopoint image number object reference slug span string text url
  post page author category tag comment menu`.split(/\s+/),
)

const CUSTOM_FIELDS: Naming = {nameOf: camelCase, winner: 'shortest'}

/** A key that is a valid name already, such as `imageURL`, keeps its spelling. */
export const fieldName = (key: string): string => (/^[a-z][a-zA-Z\d]*$/.test(key) ? key : camelCase(key))

const shortestFirst = (a: string, b: string): number => a.length - b.length || (a < b ? -1 : 1)

/** Gives each field a name that Sanity takes, and that no other field has. */
export function distinctlyNamed<T>(
  fields: [key: string, value: T][],
  {nameOf, winner, reserved}: Naming = CUSTOM_FIELDS,
): [name: string, value: T, key: string][] {
  const entries = winner === 'shortest' ? fields.toSorted(([a], [b]) => shortestFirst(a, b)) : fields
  const exactKeys = new Set(winner === 'exact' ? fields.map(([key]) => key) : [])
  const taken = new Set(reserved)
  // Counting up from 2 each time would be slow for an object with thousands of clashing keys.
  const nextNumbers = new Map<string, number>()
  return entries.map(([key, value]) => {
    const base = nameOf(key)
    let name = base
    let number = nextNumbers.get(base) ?? 2
    while (taken.has(name) || (name !== key && exactKeys.has(name))) name = `${base}${number++}`
    if (name !== base) nextNumbers.set(base, number)
    taken.add(name)
    return [name, value, key]
  })
}

/** Any value with names that Sanity takes. Sanity refuses a list in a list, so the inner list gets an object around it. */
export function toStorable(given: unknown, naming = CUSTOM_FIELDS): unknown {
  const value = naming.unwrap ? naming.unwrap(given) : given
  if (Array.isArray(value))
    return value.map((item) => (Array.isArray(item) ? {items: toStorable(item, naming)} : toStorable(item, naming)))
  if (!isObject(value) || value instanceof Date) return value
  const fields: Fields = {}
  for (const [name, field] of distinctlyNamed(Object.entries(value), naming)) fields[name] = toStorable(field, naming)
  return fields
}

/** For a custom field whose name the document needs for a field of its own. */
export const displacedName = (name: string): string => camelCase(`acf ${name}`)
