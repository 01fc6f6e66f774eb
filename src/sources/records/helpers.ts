import {documentId} from '../../lib/ids.ts'
import type {TypedObject} from '../../model/portable-text.ts'

// Each helper gives nothing for an empty value, so that an empty cell leaves its field out.
type Maybe<T> = T | null | undefined

export const PENDING_TEXT = 'replatform.pendingText'

/** A reference to the document whose id is `documentId(type, key)`. */
export function referenceTo(type: string, key: Maybe<string | number>): TypedObject | undefined {
  return key == null || key === '' ? undefined : {_type: 'reference', _ref: documentId(type, key)}
}

/** An image that the import uploads, from a URL or a path. */
export function imageFrom(location: Maybe<string>, fields: Record<string, unknown> = {}): TypedObject | undefined {
  return location ? {_type: 'image', ...fields, _sanityAsset: `image@${location}`} : undefined
}

/** A file that the import uploads, from a URL or a path. */
export function fileFrom(location: Maybe<string>, fields: Record<string, unknown> = {}): TypedObject | undefined {
  return location ? {_type: 'file', ...fields, _sanityAsset: `file@${location}`} : undefined
}

/** Portable Text for a records import. The import converts it, with its own rules, warnings and loss check. */
export function portableTextFrom(text: Maybe<string>, from: 'html' | 'markdown' = 'html'): TypedObject[] | undefined {
  return text ? [{_type: PENDING_TEXT, text, from}] : undefined
}
