import {asFields, asList, type Fields, isObject} from './values.ts'

export type Path = (string | number | {_key: string})[]

/** The values inside `root` that pass `test`, with the paths that patch them. It does not look inside those. */
export function findPaths(root: unknown, test: (value: unknown) => boolean): {path: Path; value: unknown}[] {
  const found: {path: Path; value: unknown}[] = []
  const path: Path = []
  function visit(value: unknown, segment: Path[number]): void {
    path.push(segment)
    if (test(value)) found.push({path: [...path], value})
    else visitChildren(value)
    path.pop()
  }
  function visitChildren(value: unknown): void {
    if (isObject(value)) for (const [name, child] of Object.entries(value)) visit(child, name)
    if (!Array.isArray(value)) return
    const keys = value.map((item) => asFields(item)._key)
    const hasUsableKeys =
      new Set(keys).size === keys.length && keys.every((key) => typeof key === 'string' && /^[\w-]+$/.test(key))
    for (const [index, item] of value.entries()) visit(item, hasUsableKeys ? {_key: String(keys[index])} : index)
  }
  visitChildren(root)
  return found
}

export function valueAt(root: unknown, path: Path): unknown {
  return path.reduce((value: unknown, segment) => {
    if (typeof segment === 'object') return asList(value).find((item) => asFields(item)._key === segment._key)
    return (value as Fields | undefined)?.[segment]
  }, root)
}

/** A path as patches and people write it: `body[_key=="a"].image`. */
export function pathText(path: Readonly<Path>): string {
  const parts = path.map((segment) => {
    if (typeof segment === 'object') return `[_key==${JSON.stringify(segment._key)}]`
    if (typeof segment === 'number') return `[${segment}]`
    return /^[a-z_]\w*$/i.test(segment) ? `.${segment}` : `['${segment.replace(/['\\]/g, '\\$&')}']`
  })
  return parts.join('').replace(/^\./, '')
}
