import {Problem} from '../../lib/errors.ts'
import {type Fields, isObject} from '../../lib/values.ts'
import {fieldName} from './keys.ts'

const SANITY_KEYS = new Set(['_type', '_key', '_ref', '_weak'])

/** With names that Sanity takes. It refuses a list in a list, so those get an object around them. */
export function withFieldNames(value: unknown, isTop = false): unknown {
  if (Array.isArray(value))
    return value.map((item) => (Array.isArray(item) ? {items: withFieldNames(item)} : withFieldNames(item)))
  if (value instanceof Uint8Array)
    throw new Problem('It holds binary data.', 'Turn that into a file or text in `transform`.')
  if (!isObject(value) || value instanceof Date) return value
  // MongoDB's exports wrap ids, dates and long numbers.
  const wrapped = isTop || Object.keys(value).length > 1 ? undefined : (value.$oid ?? value.$date ?? value.$numberLong)
  if (wrapped !== undefined) return withFieldNames(wrapped)
  const fields: Fields = {}
  const nextNumbers = new Map<string, number>()
  for (const [key, field] of Object.entries(value)) {
    const base = !isTop && SANITY_KEYS.has(key) ? key : fieldName(key)
    let name = base
    let number = nextNumbers.get(base) ?? 2
    while (
      Object.hasOwn(fields, name) ||
      (name !== key && Object.hasOwn(value, name)) ||
      (isTop && name === 'imported')
    )
      name = `${base}${number++}`
    if (name !== base) nextNumbers.set(base, number)
    fields[name] = withFieldNames(field)
  }
  return fields
}
