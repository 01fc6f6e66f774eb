import {IMAGE_FILE} from '../../../../lib/file-types.ts'
import {asFields, asText, type Fields, isObject} from '../../../../lib/values.ts'
import {looksLikeDate} from './values.ts'

// The API has no field definitions, so a field's type is told from its values. Each value is read twice: as stored,
// in ACF's default format, and as formatted, in its "standard" format, which shows most types.

/** A post, a term or a user that ACF links from an item. */
export interface Link {
  /** The type of a field that would refer to it. */
  type: string
  collection: string
  id: string
}

/** One item's value for a field. */
export interface Sample {
  stored: unknown
  formatted: unknown
  /** All of the item's links. */
  links: Link[]
}

/** A field, with the values that the items of one answer have for it. */
export interface Field {
  name: string
  samples: Sample[]
  /** Its part of the route's JSON Schema. Empty when the site gave none. */
  schema: Fields
  /** The ACF types that it may have: none for plain values, and several where it is unclear what its ids are of. */
  types: string[]
}

const isUnset = (value: unknown): boolean =>
  [value].flat().every((item) => item == null || item === '' || item === false)
export const idsIn = ({stored}: Sample): string[] =>
  [stored]
    .flat()
    .map(asText)
    .filter((id) => /^\d+$/.test(id))

/** The type of a field that stores an id, by what the standard format makes of the id. */
function typeOfTarget(example: unknown): string | undefined {
  const shown = asFields(example)
  const mimeType = asText(shown.mime_type ?? shown.post_mime_type)
  if (shown.post_type && shown.post_type !== 'attachment') return 'post_object'
  if (mimeType) return mimeType.startsWith('image/') ? 'image' : 'file'
  if (shown.taxonomy) return 'taxonomy'
  if (shown.user_nicename || asFields(shown.data).user_nicename) return 'user'
  const url = asText(example)
  if (!/^https?:/.test(url)) return undefined
  if (IMAGE_FILE.test(url)) return 'image'
  return url.includes('/uploads/') ? 'file' : 'page_link'
}

function typeOfText(text: string, formatted: unknown, {name, samples, schema}: Field): string | undefined {
  // A text field that was never filled in is empty. A date, a link or a password is null.
  const startsAsNull = samples.some(({stored}) => stored === null)
  const mayBeDate = text !== formatted || /date|day/i.test(name) || (startsAsNull && looksLikeDate(text))
  if (/^\d{8}$/.test(text) && (mayBeDate || /Ymd/.test(asText(schema.description)))) return 'date_picker'
  if (/^\d{4}-\d\d-\d\d \d\d:\d\d:\d\d$/.test(text)) return 'date_time_picker'
  if (/^\s*<(p|div|h[1-6]|ul|ol|table|figure|blockquote)\b/.test(asText(formatted ?? text))) return 'wysiwyg'
  const isWord = text === formatted && /^[^\s/]+$/.test(text) && !/^[\d:]+$/.test(text)
  return startsAsNull && isWord && !asFields(schema.items).enum && !schema.enum ? 'password' : undefined
}

/** `false` alone does not show a switch: a select that was never set is `false` too. */
function isSwitch({samples, schema}: Field): boolean {
  if (schema.type) return [schema.type].flat().includes('boolean')
  return samples.every(
    ({stored, formatted}) => typeof formatted === 'boolean' || typeof stored === 'boolean' || stored == null,
  )
}

function evidentType({stored, formatted}: Sample, field: Field): string | undefined {
  if (typeof stored === 'boolean' || (typeof formatted === 'boolean' && /^[01]$/.test(asText(stored))))
    return isSwitch(field) ? 'true_false' : undefined
  if (isUnset(stored) || isObject(stored)) return undefined
  const [example] = [formatted].flat()
  if (/^\d+$/.test(asText([stored].flat()[0]))) {
    // A field that only holds the same digits is formatted as text, and a field whose target was deleted as `false`.
    const isBareId = typeof example === 'number' && ![field.schema.type].flat().includes('number')
    const type = typeOfTarget(example) ?? (isBareId || formatted === false ? 'id' : undefined)
    if (type) return type
  }
  return typeof stored === 'string' ? typeOfText(stored, formatted, field) : undefined
}

/** The type that a field's values themselves show. `id` stands for ids of something, where they do not show of what. */
export function typeOfValues(field: Field): string | undefined {
  const types = field.samples.flatMap((sample) => evidentType(sample, field) ?? [])
  return types.find((type) => type !== 'id') ?? types[0]
}
