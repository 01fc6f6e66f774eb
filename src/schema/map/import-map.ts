import {UsageProblem} from '../../lib/errors.ts'
import {isObject, lookUp} from '../../lib/values.ts'

/** Where a field goes: a name, a path such as `seo.title`, or several of those. `false` leaves it out. */
export type FieldTarget = string | string[] | false

export interface TypeMap {
  /** The `_type` that its documents get. Their ids stay as they are. */
  type?: string
  /** By the import's field name, or a path into it. Fields that are not listed keep their names. */
  fields?: Record<string, FieldTarget>
}

/** By the import's document type. `false` leaves the type out. */
export type ImportMap = Record<string, TypeMap | false>

const TYPE_NAME = /^[a-z][\w.-]*$/i
const FIELD_PATH = /^[a-z]\w*(\.[a-z][\w-]*)*$/i
const EXAMPLE = "Write it like post: {type: 'article', fields: {content: 'body', sticky: false}}."

export function typeMapOf(map: ImportMap | undefined, type: string): TypeMap {
  return lookUp(map, type) || {}
}

export function mappedType(map: ImportMap | undefined, type: string): string {
  return typeMapOf(map, type).type ?? type
}

export function targetList(target: FieldTarget): string[] {
  return target === false ? [] : [target].flat()
}

/** Where `map` puts a field of a type, and the parts of that field. `path` may itself name a part. */
export function mappedPaths(map: ImportMap | undefined, type: string, path: string): string[] {
  const fields = typeMapOf(map, type).fields ?? {}
  const ofParts = Object.entries(fields).flatMap(([field, target]) =>
    field.startsWith(`${path}.`) ? targetList(target) : [],
  )
  const whole = [path, path.replace(/\..*/, '')].find((field) => Object.hasOwn(fields, field))
  if (!whole) return [...ofParts, path]
  return [...ofParts, ...targetList(fields[whole] ?? false).map((target) => target + path.slice(whole.length))]
}

/** The new names of the types that `map` renames. */
export function renamedTypes(map: ImportMap | undefined): Record<string, string> {
  const pairs = Object.keys(map ?? {}).map((type) => [type, mappedType(map, type)])
  return Object.fromEntries(pairs.filter(([type, name]) => type !== name))
}

function checkFields(type: string, fields: Record<string, FieldTarget>): void {
  const sourceOf = new Map<string, string>()
  for (const [field, target] of Object.entries(fields)) {
    const paths = [field, ...targetList(target)]
    if (!paths.every((path) => typeof path === 'string' && FIELD_PATH.test(path)))
      throw new UsageProblem(`In \`map\`, the line for ${type}.${field} has a name that no field can have.`, EXAMPLE)
    if (paths.some((path) => /^imported(\.|$)/.test(path)))
      throw new UsageProblem(
        `In \`map\`, ${type}.${field} touches "imported", by which later runs know a document.`,
        'Remove that line.',
      )
    for (const path of targetList(target)) {
      if (sourceOf.has(path))
        throw new UsageProblem(
          `In \`map\`, both ${type}.${sourceOf.get(path)} and ${type}.${field} go to "${path}".`,
          'Send one of them elsewhere, or join them in `transform`.',
        )
      sourceOf.set(path, field)
    }
  }
}

/** Refuses a map that is malformed. */
export function checkMap(map: ImportMap | undefined): void {
  if (map !== undefined && !isObject(map)) throw new UsageProblem('`map` is not an object.', EXAMPLE)
  for (const [name, entry] of Object.entries(map ?? {})) {
    if (entry === false) continue
    const {type = name, fields = {}, ...others} = entry ?? {}
    const isWellFormed = isObject(entry) && typeof type === 'string' && TYPE_NAME.test(type) && isObject(fields)
    if (!isWellFormed || Object.keys(others).length)
      throw new UsageProblem(`In \`map\`, "${name}" takes only a \`type\` and \`fields\`, or false.`, EXAMPLE)
    checkFields(name, fields)
  }
}
