import {IMAGE_FILE} from '../../../../lib/file-types.ts'
import {asFields, asObjects, asText, type Fields, isObject} from '../../../../lib/values.ts'
import {looksLikeDate} from './values.ts'

// REST has no field definitions. ACF's default format gives values as stored, and its standard format shows most types.

/** One item's value for a field. */
export interface Sample {
  stored: unknown
  formatted: unknown
  /** What ACF links from the item, such as `acf:term categories 3`. */
  links: string[]
}

/** A field, with the values that the items of one answer have for it. */
export interface Field {
  name: string
  samples: Sample[]
  /** Its part of the route's JSON Schema. Empty when the site gave none. */
  schema: Fields
}

const LINKED_TYPES: Record<string, string> = {'acf:post': 'post_object', 'acf:term': 'taxonomy', 'acf:user': 'user'}
const NAMED_SO: Record<string, RegExp> = {
  taxonomy: /categor|topic|tag|term|genre|type|kind/i,
  user: /user|author|owner|editor|member|person|people|staff|team|contact/i,
}

const isUnset = (value: unknown): boolean => [value].flat().every((one) => one == null || one === '' || one === false)
export const idsIn = ({stored}: Sample): string[] =>
  [stored]
    .flat()
    .map(asText)
    .filter((id) => /^\d+$/.test(id))

export function linksIn(answer: Fields): string[] {
  return Object.keys(LINKED_TYPES).flatMap((relation) =>
    asObjects(asFields(answer._links)[relation]).map(({href}) => {
      const [, collection, id] = /([\w-]+)\/(\d+)$/.exec(asText(href)) ?? []
      return `${relation} ${collection} ${id}`
    }),
  )
}

/** The type that the standard format shows for an id. */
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

/** A select that was never set is `false`, as a switch that is off is. */
function isSwitch({samples, schema}: Field): boolean {
  if (schema.type) return [schema.type].flat().includes('boolean')
  return samples.every(
    ({stored, formatted}) => typeof formatted === 'boolean' || typeof stored === 'boolean' || stored == null,
  )
}

/** The type that a value itself shows. `id`: it is the id of something, and no more is shown. */
export function evidentType({stored, formatted}: Sample, field: Field): string | undefined {
  if (typeof stored === 'boolean' || (typeof formatted === 'boolean' && /^[01]$/.test(asText(stored))))
    return isSwitch(field) ? 'true_false' : undefined
  if (isUnset(stored) || isObject(stored)) return undefined
  const [example] = [formatted].flat()
  if (/^\d+$/.test(asText([stored].flat()[0]))) {
    // A field that only holds the same digits is formatted as text, and one whose target was deleted as `false`.
    const isBareId = typeof example === 'number' && ![field.schema.type].flat().includes('number')
    const type = typeOfTarget(example) ?? (isBareId || formatted === false ? 'id' : undefined)
    if (type) return type
  }
  return typeof stored === 'string' ? typeOfText(stored, formatted, field) : undefined
}

/** The collections, such as `acf:term categories`, that are linked for all ids of a field. */
function candidatesFor({samples}: Field): string[] {
  const filled = samples.filter((sample) => idsIn(sample).length)
  const collections = new Set(filled.flatMap(({links}) => links.map((link) => link.replace(/ \d+$/, ''))))
  const isLinked = (collection: string, id: string, {links}: Sample): boolean =>
    // A relation may hold posts of several types.
    links.some(
      (link) =>
        link.endsWith(` ${id}`) && link.startsWith(collection.startsWith('acf:post') ? 'acf:post' : `${collection} `),
    )
  return [...collections].filter((collection) =>
    filled.every((sample) => idsIn(sample).every((id) => isLinked(collection, id, sample))),
  )
}

const typeOfCollection = (collection: string): string => LINKED_TYPES[collection.replace(/ .*/, '')] ?? ''

/**
 * Tells what the ids in each of `open` are of. Users, terms and posts are numbered apart, so an id may be linked as
 * several kinds. Every link is there for some field, which decides most such cases. A field that stays unclear has
 * several types in the result, and one with no link has none.
 */
export function typesOfIds(open: Field[], known: Map<Field, string>): Map<Field, string[]> {
  const candidates = new Map(open.map((field) => [field, candidatesFor(field)]))
  const typesOf = (collections: string[]): string[] => [...new Set(collections.map(typeOfCollection))]
  /** The links that fields of a certain type account for, for each item. */
  const explained = new Map<string[], Set<string>>()
  function explain(field: Field, type: string): void {
    for (const sample of field.samples) {
      const own = sample.links.filter(
        (link) => typeOfCollection(link) === type && idsIn(sample).some((id) => link.endsWith(` ${id}`)),
      )
      explained.set(sample.links, new Set([...(explained.get(sample.links) ?? []), ...own]))
    }
  }
  const isNeeded = ({samples}: Field, collection: string): boolean =>
    samples.some((sample) =>
      idsIn(sample).some(
        (id) =>
          !explained.get(sample.links)?.has(`${collection} ${id}`) && sample.links.includes(`${collection} ${id}`),
      ),
    )

  for (const [field, type] of known) explain(field, type === 'page_link' ? 'post_object' : type)
  const result = new Map<Field, string[]>()
  const namedSo = (field: Field, types: string[]): string[] => types.filter((type) => NAMED_SO[type]?.test(field.name))
  const ways = [
    (_: Field, collections: string[]): string[] => typesOf(collections),
    (field: Field, collections: string[]): string[] => typesOf(collections.filter((one) => isNeeded(field, one))),
    (field: Field, collections: string[]): string[] => namedSo(field, typesOf(collections)),
    (field: Field, collections: string[]): string[] => typesOf(collections.filter((one) => isNeeded(field, one))),
  ]
  for (const way of ways) {
    for (const [field, collections] of candidates) {
      const [type, ...others] = result.has(field) ? [] : way(field, collections)
      if (!type || others.length) continue
      result.set(field, [type])
      explain(field, type)
    }
  }
  return new Map(open.map((field) => [field, result.get(field) ?? typesOf(candidates.get(field) ?? [])]))
}
