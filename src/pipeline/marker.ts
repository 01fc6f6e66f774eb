import type {ReplatformImported, ReplatformReading} from '../../sanity.types.ts'
import {shortHash} from '../lib/text.ts'
import {asFields, asText, type Fields, isObject, unique, withoutEmpty} from '../lib/values.ts'
import {type Document, isAssetId} from '../model/document.ts'

/** How a document was read, what that reading could not see, and when the item had last changed. Formats 1 and 2 lack it. */
export type ReadingRecord = Omit<ReplatformReading, '_type'>

type Marker = Required<Pick<ReplatformImported, 'source' | 'id' | 'hash'>> &
  Pick<ReplatformImported, 'url' | 'madeFrom'> & {reading?: ReadingRecord}

const REFERENCE_STRENGTH = new Set(['_weak', '_strengthenOnPublish'])

const isContent = (name: string): boolean => name === '_type' || (name !== 'imported' && !name.startsWith('_'))

/** Keys and most names need no escape, and quoting them by hand is several times faster. */
const quoted = (text: string): string => (text.length < 16 && /^\w*$/.test(text) ? `"${text}"` : JSON.stringify(text))

/** Objects have few fields, for which this beats the built-in sort. */
function sortedNames(object: Fields): string[] {
  const names = Object.keys(object)
  if (names.length > 12) return names.sort()
  for (let next = 1; next < names.length; next++) {
    const name = names[next] as string
    let place = next
    for (; place > 0 && (names[place - 1] as string) > name; place--) names[place] = names[place - 1] as string
    names[place] = name
  }
  return names
}

function canonical(value: unknown): string {
  if (typeof value === 'string') return quoted(value)
  let text = ''
  let comma = ''
  if (Array.isArray(value)) {
    for (const item of value) {
      text += comma + (canonical(item) ?? '')
      comma = ','
    }
    return `[${text}]`
  }
  if (!isObject(value)) return JSON.stringify(value)
  // Sanity may read other dimensions from an image than a folder did; the checksum names it.
  if (typeof value._ref === 'string' && isAssetId(value._ref)) return JSON.stringify(value._ref.split('-', 2))
  for (const name of sortedNames(value)) {
    if (value[name] == null || REFERENCE_STRENGTH.has(name)) continue
    text += `${comma}${quoted(name)}:${canonical(value[name])}`
    comma = ','
  }
  return `{${text}}`
}

/**
 * Covers a document's content and its id, so publishing, unpublishing and duplicating count as edits.
 * Stored documents depend on this exact recipe: a change to it would make every one of them look edited.
 */
export function hashOf(document: Document): string {
  const content = Object.entries(document).filter(([name]) => isContent(name))
  return shortHash(`${document._id}${canonical(Object.fromEntries(content))}`, 24)
}

/** The fields that make two documents' hashes differ. `_id` is among them when only one is a draft. */
export function differingFields(one: Document, other: Document): string[] {
  const names = unique([...Object.keys(other), ...Object.keys(one)]).filter((name) => name === '_id' || isContent(name))
  return names.filter((name) => canonical(one[name] ?? null) !== canonical(other[name] ?? null))
}

export function markerOf(document: Fields): Marker | undefined {
  const {source, id, url, madeFrom, reading, hash} = asFields(document.imported)
  if (typeof source !== 'string' || typeof hash !== 'string') return undefined
  return {
    source,
    id: asText(id),
    url: asText(url) || undefined,
    madeFrom: asText(madeFrom) || undefined,
    reading: isObject(reading) ? reading : undefined,
    hash,
  }
}

export function withMarker(document: Document, marker: Omit<Marker, 'hash'>): Document {
  const {source, id, url, madeFrom, reading} = marker
  const optional = withoutEmpty({url, madeFrom, reading: reading?.name && withoutEmpty(reading)})
  return {...document, imported: {source, id, ...optional, hash: hashOf(document)}}
}

/** A site stays the same site when it gains https or www. */
export function isSameSource(one: string, other: string): boolean {
  const bare = (name: string): string => name.replace(/^https?:\/\/(www\.)?/, '')
  return one === other || bare(one) === bare(other)
}
