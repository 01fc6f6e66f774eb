import {isDeepStrictEqual} from 'node:util'
import {asText, type Fields, isObject} from '../../lib/values.ts'

const COMPARED = ['version', 'tags', 'metadata', 'display_name', 'secure_url', 'width', 'height', 'bytes', 'format']
/** Brought up to date along with a change, but no change by themselves. Editors own `context`, so no list has it. */
const CARRIED = ['url', 'resource_type', 'type', 'created_at', 'access_mode', 'access_control', 'duration']

/** A public id is unique only within its resource type and delivery type. */
export function assetKeyOf({resource_type: resourceType, type, public_id: publicId}: Fields): string {
  return [asText(resourceType) || 'image', asText(type) || 'upload', asText(publicId)].join('/')
}

/** Missing, null, `[]` and `{}` are one value. */
function comparable(value: unknown): unknown {
  if (Array.isArray(value)) return value.length ? value.map(comparable) : undefined
  if (!isObject(value)) return value ?? undefined
  const entries = Object.entries(value)
    .map(([key, field]) => [key, comparable(field)])
    .filter(([key, field]) => field !== undefined && key !== '_key')
  return entries.length ? Object.fromEntries(entries) : undefined
}

function differs(field: string, stored: unknown, current: unknown): boolean {
  // A field that Cloudinary's answer lacks is not known to have changed.
  if (current == null) return false
  if (field === 'created_at') return Date.parse(asText(stored)) !== Date.parse(asText(current))
  if (field === 'version') return asText(stored) !== asText(current)
  const [before, after] = [stored, current].map((value) =>
    comparable(field === 'tags' && Array.isArray(value) ? value.toSorted() : value),
  )
  return !isDeepStrictEqual(before, after)
}

/** A field that the snapshot never had is no change. */
export function changedFields(snapshot: Fields, resource: Fields): string[] {
  return COMPARED.filter((field) => field in snapshot && differs(field, snapshot[field], resource[field]))
}

export function fieldsToMerge(snapshot: Fields, resource: Fields): string[] {
  return [...COMPARED, ...CARRIED].filter((field) => differs(field, snapshot[field], resource[field]))
}
