import {shortHash, slugify} from './text.ts'

/**
 * A valid, stable id for the document of this type and key. A key that an id cannot hold gets a hash of itself, so
 * `lamp.v2` and `lamp-v2` stay apart. The id never has a dot, which would hide the document from the public.
 */
export function documentId(type: string, key: string | number): string {
  const text = String(key).normalize('NFC')
  // An id outlives its document, so an email address is not spelled out.
  const readable = text.includes('@')
    ? ''
    : slugify(text)
        .replace(/[^a-z\d]+/g, '-')
        .slice(0, 40)
        .replace(/^-|-$/g, '')
  const safe = /^[\w-]{1,52}$/.test(text) ? text : [readable, shortHash(text, 10)].filter(Boolean).join('-')
  return `${type.replace(/[^\w-]/g, '-')}-${safe}`
}
