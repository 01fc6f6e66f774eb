import {camelCase} from '../../../lib/text.ts'
import {asText} from '../../../lib/values.ts'
import type {Warning} from '../../../lib/warning.ts'
import type {Entry} from '../../../pipeline/source.ts'
import type {FieldValue, Gap, Post} from '../site.ts'

// What plugins make their additions of.

export type OptionalFields = Record<string, FieldValue | undefined>

export function definedFields(entries: [string, FieldValue | undefined][]): Record<string, FieldValue> {
  return Object.fromEntries(entries.filter((entry): entry is [string, FieldValue] => entry[1] !== undefined))
}

export function plain(value: unknown): FieldValue | undefined {
  return value === '' || value == null ? undefined : {kind: 'plain', value}
}

/** A number that is stored as text. */
export function numberIn(value: unknown): number | undefined {
  const text = asText(value).trim()
  return text && Number.isFinite(Number(text)) ? Number(text) : undefined
}

export function group(fields: OptionalFields, type?: string): FieldValue | undefined {
  const defined = definedFields(Object.entries(fields))
  return Object.keys(defined).length ? {kind: 'object', type, fields: defined} : undefined
}

export function list(items: (FieldValue | undefined)[]): FieldValue | undefined {
  const defined = items.filter((item) => item !== undefined)
  return defined.length ? {kind: 'list', items: defined} : undefined
}

/** Gives a post these fields. A name that the site's own fields have already gets the `prefix`. */
export function addFields(post: Post, fields: OptionalFields, prefix: string): void {
  const taken = new Set([...Object.keys(post.fields), ...(post.fieldNames ?? [])].map(camelCase))
  for (const [own, value] of Object.entries(fields)) {
    const name = taken.has(own) ? camelCase(`${prefix} ${own}`) : own
    post.fieldNames?.push(name)
    if (value) post.fields[name] = value
  }
}

export function addGap(item: {gaps?: Gap[]}, gap: Gap): void {
  item.gaps = [...(item.gaps ?? []), gap]
}

export function addWarning(item: {warnings?: Warning[]}, warning: Warning): void {
  item.warnings = [...(item.warnings ?? []), warning]
}

/** For content that a plugin holds, and that this reading cannot get. */
export function unreadContent(plugin: string, message: string, advice: string, detail?: string): Entry {
  return {kind: 'warning', warning: {code: 'plugin-unread', name: plugin, message, advice, detail}}
}
