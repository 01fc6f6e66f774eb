import {asFields, asList, asObjects, asText, type Fields, isObject, lookUp} from '../../common/values.ts'
import {definedFields, type FieldTypes, typedValue} from '../field-values.ts'
import type {FieldValue} from '../site.ts'

// REST has no field definitions. ACF's default format gives values as stored, and its standard format shows their types.

interface Clues {
  chosen: FieldTypes
  /** The ids that ACF lists in the item's `_links`, with the field type that each kind means. */
  linked: Map<string, string>
  offset: number
}

function typeOf(name: string, stored: unknown, formatted: unknown, {linked}: Clues): string | undefined {
  const [example] = [formatted].flat()
  const [first] = [stored].flat()
  const shown = asFields(example)
  const isId = typeof first === 'number' || /^\d+$/.test(asText(first))
  if (typeof formatted === 'boolean' && (typeof stored === 'boolean' || /^[01]$/.test(asText(stored))))
    return 'true_false'
  // A relation whose target was deleted is formatted as `false`.
  if (isId && formatted === false) return linked.get(asText(first)) ?? 'post_object'
  if (isId && shown.post_type && shown.post_type !== 'attachment') return 'post_object'
  if (isId && (shown.mime_type || shown.post_mime_type))
    return asText(shown.mime_type ?? shown.post_mime_type).startsWith('image/') ? 'image' : 'file'
  if (isId && shown.taxonomy) return 'taxonomy'
  if (isId && (shown.user_nicename || asFields(shown.data).user_nicename)) return 'user'
  if (isId && /^https?:/.test(asText(example))) {
    return /\.(jpe?g|png|gif|webp|avif|svg)$/i.test(asText(example))
      ? 'image'
      : /\/uploads\//.test(asText(example))
        ? 'file'
        : 'page_link'
  }
  // A formatted id is a number. A field that only holds the same digits is formatted as text.
  if (isId && typeof example !== 'string' && linked.has(asText(first))) {
    const type = linked.get(asText(first))
    return type === 'image' && /file|pdf|download|attachment/i.test(name) ? 'file' : type
  }
  if (typeof stored !== 'string') return undefined
  if (/^\d{8}$/.test(stored) && (stored !== formatted || /date|day/i.test(name))) return 'date_picker'
  if (/^\d{4}-\d\d-\d\d \d\d:\d\d:\d\d$/.test(stored)) return 'date_time_picker'
  return /^\s*<(p|div|h[1-6]|ul|ol|table|figure|blockquote)\b/.test(asText(formatted ?? stored)) ? 'wysiwyg' : undefined
}

function readValue(name: string, stored: unknown, formatted: unknown, clues: Clues): FieldValue | undefined {
  const type = lookUp(clues.chosen, name) ?? typeOf(name, stored, formatted, clues)
  if (type && !['group', 'repeater', 'flexible_content'].includes(type)) return typedValue(type, stored, clues.offset)
  if (isObject(stored)) {
    const {acf_fc_layout: layout, ...fields} = stored
    return {kind: 'object', type: asText(layout) || undefined, fields: readFields(fields, asFields(formatted), clues)}
  }
  if (!asObjects(stored).length) return typedValue('', stored, clues.offset)
  return {
    kind: 'list',
    items: asList(stored).flatMap((row, index) => readValue('', row, asList(formatted)[index], clues) ?? []),
  }
}

function readFields(stored: Fields, formatted: Fields, clues: Clues): Record<string, FieldValue> {
  return definedFields(
    Object.entries(stored).map(([name, value]) => [name, readValue(name, value, formatted[name], clues)]),
  )
}

export function acfFields(
  item: Fields,
  formatted: unknown,
  chosen: FieldTypes,
  offset: number,
): Record<string, FieldValue> {
  const relations = {'acf:attachment': 'image', 'acf:post': 'post_object', 'acf:term': 'taxonomy', 'acf:user': 'user'}
  const linked = Object.entries(relations).flatMap(([relation, type]) =>
    asObjects(asFields(item._links)[relation]).map(({href}) => [/\d+$/.exec(asText(href))?.[0] ?? '', type] as const),
  )
  return readFields(asFields(item.acf), asFields(formatted), {chosen, linked: new Map(linked), offset})
}
