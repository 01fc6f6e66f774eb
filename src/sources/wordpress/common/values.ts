import {htmlToLines, htmlToText} from '../../../lib/html-text.ts'
import {percentDecode} from '../../../lib/text.ts'
import {asFields, asText} from '../../../lib/values.ts'
import type {Attachment, Term} from '../site.ts'

// WordPress's values, as the items hold them. Sites send mangled values, so each function takes anything.

/** WordPress stores titles, names and labels as HTML. */
export const plainText = (html: unknown): string => htmlToText(asText(html))

export const decodedSlug = (slug: unknown): string => percentDecode(asText(slug))

/** People type their email address as their name, and logins often are email addresses. The domain is dropped. */
export const personName = (html: unknown): string => plainText(html).replace(/@[\w-]+(\.[\w-]+)+/g, '')

/** Empty for an email address, and for the bare `http://` that WordPress's form starts with. */
export function website(given: unknown): string {
  const url = asText(given)
  return /^mailto:|^(https?:\/\/)?[^/]*@/i.test(url) || /^https?:\/\/$/.test(url) ? '' : url
}

/** An id as text. WordPress writes 0 for none. */
export function optionalId(value: unknown): string | undefined {
  const id = typeof value === 'string' || typeof value === 'number' ? Number(value) : 0
  return Number.isSafeInteger(id) && id > 0 ? String(id) : undefined
}

export const validIds = (values: unknown[]): string[] => values.flatMap((value) => optionalId(value) ?? [])

export const isInTrash = ({status}: {status: string}): boolean => status === 'trash' || status === 'auto-draft'

/** A term's or an author's description, in both forms. */
export function descriptions(html: unknown): Pick<Term, 'description' | 'descriptionHtml'> {
  return {description: htmlToLines(asText(html)), descriptionHtml: asText(html)}
}

/** `metadata` is `media_details` in the API, and `_wp_attachment_metadata` in an export. */
export function fileDetails(metadata: unknown): Pick<Attachment, 'originalName' | 'sizeNames' | 'credit'> {
  const {original_image: original, sizes, image_meta: camera} = asFields(metadata)
  const {credit, copyright} = asFields(camera)
  return {
    originalName: asText(original) || undefined,
    sizeNames: Object.values(asFields(sizes)).map((size) => asText(asFields(size).file)),
    credit: plainText(asText(credit) || copyright),
  }
}

/** Returns a function that calls `compute` the first time, and gives the same result from then on. */
export function once<T extends object>(compute: () => T): () => T {
  let result: T | undefined
  return () => (result ??= compute())
}
