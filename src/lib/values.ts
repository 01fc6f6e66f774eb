export type Fields = Record<string, unknown>

export function isObject(value: unknown): value is Fields {
  return typeof value === 'object' && value !== null && !Array.isArray(value)
}

/** The text of a string or number in untrusted data; anything else is empty. */
export function asText(value: unknown): string {
  if (typeof value === 'string') return value
  return typeof value === 'number' ? String(value) : ''
}

export function asFields(value: unknown): Fields {
  return isObject(value) ? value : {}
}

export function asList(value: unknown): unknown[] {
  return Array.isArray(value) ? value : []
}

export function asObjects(value: unknown): Fields[] {
  return asList(value).filter(isObject)
}

/** Calls `visit` on every object inside `value`, parents first. */
export function visitObjects(value: unknown, visit: (object: Fields) => void): void {
  if (Array.isArray(value)) {
    for (const item of value) if (typeof item === 'object') visitObjects(item, visit)
  } else if (isObject(value)) {
    visit(value)
    // Most objects in Portable Text are spans, and a span holds no objects.
    if (value._type === 'span') return
    for (const name in value) {
      const field = value[name]
      if (typeof field === 'object') visitObjects(field, visit)
    }
  }
}

export function objectsIn(value: unknown, test: (object: Fields) => boolean): Fields[] {
  const found: Fields[] = []
  visitObjects(value, (object) => test(object) && found.push(object))
  return found
}

/** A copy with each field's value passed through `change`. Fields that become undefined are left out. */
export function mapFields(object: object, change: (value: unknown, name: string) => unknown): Fields {
  const copy: Fields = {}
  for (const name of Object.keys(object)) {
    const value = change((object as Fields)[name], name)
    if (value === undefined) continue
    // Assigned, this name would set the copy's prototype.
    if (name === '__proto__')
      Object.defineProperty(copy, name, {value, enumerable: true, writable: true, configurable: true})
    else copy[name] = value
  }
  return copy
}

const unlessEmpty = (value: unknown): unknown =>
  value === null || value === '' || (Array.isArray(value) && !value.length) ? undefined : value

/** Drops fields that are undefined, null, empty text or an empty list. */
export function withoutEmpty<T extends object>(object: T): T {
  return mapFields(object, unlessEmpty) as T
}

/** Reads a table by a name from users' content, where "constructor" must find nothing. */
export function lookUp<T>(table: Readonly<Record<string, T>> | undefined, name: string): T | undefined {
  return table && Object.hasOwn(table, name) ? table[name] : undefined
}

export function parseJson(text: string): unknown {
  // Throwing is slow, and most fields that may hold JSON are empty.
  if (!text) return undefined
  try {
    return JSON.parse(text)
  } catch {
    return undefined
  }
}

export function* chunks<T>(items: readonly T[], size: number): Generator<T[]> {
  for (let start = 0; start < items.length; start += size) yield items.slice(start, start + size)
}

export function unique<T>(items: Iterable<T>): T[] {
  return [...new Set(items)]
}

/** Appends to the list under `key`. */
export function addTo<Key, Item>(lists: Map<Key, Item[]>, key: Key, item: Item): void {
  const list = lists.get(key)
  if (list) list.push(item)
  else lists.set(key, [item])
}

const MAX_REMEMBERED = 5000

/** Remembers the result for each name, since a site uses the same few names again and again. */
export function memoize<Result>(compute: (name: string) => Result): (name: string) => Result {
  const known = new Map<string, Result>()
  return (name) => {
    const remembered = known.get(name)
    if (remembered !== undefined || known.has(name)) return remembered as Result
    const result = compute(name)
    if (known.size === MAX_REMEMBERED) known.clear()
    // The name is copied, since a slice of a body would keep the whole body in memory.
    if (name.length < 200) known.set([...name].join(''), result)
    return result
  }
}
