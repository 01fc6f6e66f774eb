import {camelCase} from '../../../lib/text.ts'
import {asText, type Fields} from '../../../lib/values.ts'
import type {FieldValue, Post} from '../site.ts'

// Builders of custom fields. Each gives undefined for an empty value, so that empty fields are left out.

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

export function plainGroup(values: Fields, type?: string): FieldValue | undefined {
  return group(Object.fromEntries(Object.entries(values).map(([name, value]) => [name, plain(value)])), type)
}

export const postReferences = (ids: string[]): FieldValue | undefined => list(ids.map((id) => ({kind: 'post', id})))

export function list(items: (FieldValue | undefined)[]): FieldValue | undefined {
  const defined = items.filter((item) => item !== undefined)
  return defined.length ? {kind: 'list', items: defined} : undefined
}

/** Gives a post these fields. A field whose name the site's own fields already use gets the `prefix`. */
export function addFields(post: Post, fields: OptionalFields, prefix: string): void {
  const taken = new Set([...Object.keys(post.fields), ...(post.fieldNames ?? [])].map(camelCase))
  for (const [own, value] of Object.entries(fields)) {
    const name = taken.has(own) ? camelCase(`${prefix} ${own}`) : own
    post.fieldNames?.push(name)
    if (value) post.fields[name] = value
  }
}
