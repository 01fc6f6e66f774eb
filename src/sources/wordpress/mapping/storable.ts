import {camelCase} from '../../../lib/text.ts'
import {type Fields, isObject, withoutEmpty} from '../../../lib/values.ts'
import type {FieldValue} from '../site.ts'

/** REST has no field definitions, and a key is often kept in a plain text field. */
export const SECRET_NAME =
  /(password|passwd|passcode|passphrase|secret|token|(api|secret|private|licen[cs]e)[_-]?key)$/i

/** Any value with names that Sanity takes. It refuses a list in a list, so those get an object around them. */
export function toStorable(value: unknown): unknown {
  if (Array.isArray(value))
    return value.map((item) => (Array.isArray(item) ? {items: toStorable(item)} : toStorable(item)))
  return isObject(value)
    ? Object.fromEntries(distinctlyNamed(Object.entries(value)).map(([name, field]) => [name, toStorable(field)]))
    : value
}

/** `price` and `_price` have the same name in camelCase, so the second is numbered. */
export function distinctlyNamed<T>(entries: [string, T][]): [string, T, string][] {
  const used = new Set<string>()
  return entries
    .toSorted(([a], [b]) => a.length - b.length || (a < b ? -1 : 1))
    .map(([original, value]) => {
      let name = camelCase(original)
      for (let number = 2; used.has(name); number++) name = `${camelCase(original)}${number}`
      used.add(name)
      return [name, value, original]
    })
}

/** For a custom field whose name a document needs for one of its own. */
export const displacedName = (name: string): string => camelCase(`acf ${name}`)

/** An asset is no document of the Studio's, so it gets what needs no type: text, numbers, and ids as WordPress has them. */
export function assetFields(fields: Record<string, FieldValue>): Fields {
  function plainValue(name: string, field: FieldValue): unknown {
    if (field.kind === 'private' || field.kind === 'hidden' || SECRET_NAME.test(name)) return undefined
    if (field.kind === 'plain') return toStorable(field.value)
    if (field.kind === 'html') return field.html
    if (field.kind === 'object') return assetFields(field.fields)
    return field.kind === 'list' ? field.items.flatMap((item) => plainValue(name, item) ?? []) : field.id
  }
  const entries = distinctlyNamed(Object.entries(fields))
  return withoutEmpty(Object.fromEntries(entries.map(([name, field, original]) => [name, plainValue(original, field)])))
}
