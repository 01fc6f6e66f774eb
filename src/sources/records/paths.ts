import {isObject, lookUp} from '../../lib/values.ts'

/** The steps of `db.0.data` or `db[0].data`. */
export const stepsOf = (path: string): string[] =>
  path
    .replace(/\[(\d+)\]/g, '.$1')
    .split('.')
    .filter(Boolean)

/** The value at a path. A key may itself hold dots. */
export function valueAt(value: unknown, steps: string[]): unknown {
  if (!steps.length) return value
  if (Array.isArray(value))
    return /^\d+$/.test(steps[0] ?? '') ? valueAt(value[Number(steps[0])], steps.slice(1)) : undefined
  if (!isObject(value)) return undefined
  for (let count = 1; count <= steps.length; count++) {
    const found = valueAt(lookUp(value, steps.slice(0, count).join('.')), steps.slice(count))
    if (found !== undefined) return found
  }
  return undefined
}
