import type {Fields} from '../../../lib/values.ts'
import {decodedSlug, plainText} from '../common/values.ts'
import {unserialize} from './php.ts'

/** One child of `<channel>`, such as an item. Names have their usual prefix, whatever the file calls it. */
export interface XmlRecord {
  name: string
  text: string
  attributes: Record<string, string>
  /** The text of its simple children, by name. */
  values: Record<string, string>
  /** Its terms, meta and comments. */
  children: XmlRecord[]
  /** The record is past the size limit, and has only the values that identify it. */
  isTooLarge?: boolean
}

export const textOf = (record: XmlRecord, element: string): string => record.values[element]?.trim() ?? ''
export const titleOf = (record: XmlRecord): string => plainText(textOf(record, 'title'))
export const slugOf = (record: XmlRecord): string => decodedSlug(textOf(record, 'wp:post_name'))
export const contentOf = (record: XmlRecord): string => textOf(record, 'content:encoded')
export const orderOf = (record: XmlRecord): number => Number(textOf(record, 'wp:menu_order')) || 0

/** Meta by key, unserialized. A key that repeats gives a list. */
export function metaOf(record: XmlRecord): Fields {
  const rows = new Map<string, Set<unknown>>()
  for (const row of record.children.filter(({name}) => name.endsWith('meta'))) {
    const key = textOf(row, 'wp:meta_key')
    const text = row.values['wp:meta_value'] ?? ''
    rows.set(key, (rows.get(key) ?? new Set()).add(unserialize(text)))
  }
  return Object.fromEntries([...rows].map(([key, values]) => [key, values.size > 1 ? [...values] : [...values][0]]))
}

/** An item's terms. WXR 1.0 calls tags "tag", and repeats each term without a slug. */
export function termsOf({children}: XmlRecord): {taxonomy: string; slug: string; name: string}[] {
  return children.flatMap(({name, text, attributes: {domain, nicename}}) => {
    if (name !== 'category' || !domain || !nicename) return []
    return {taxonomy: domain === 'tag' ? 'post_tag' : domain, slug: nicename, name: text.trim()}
  })
}

export const termSlugsOf = (record: XmlRecord, taxonomy: string): string[] =>
  termsOf(record).flatMap((term) => (term.taxonomy === taxonomy ? term.slug : []))

/** A slice of the parser's buffer keeps the whole buffer in memory. Whatever outlives its record must be a copy. */
export const detached = <T>(data: T): T => JSON.parse(JSON.stringify(data))
