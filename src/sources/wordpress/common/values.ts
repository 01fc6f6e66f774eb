import {htmlToText} from '../../../lib/html-text.ts'

/** People type their email address as their name, and logins often are one. */
export function personName(html: string): string {
  return htmlToText(html).replace(/@[\w-]+(\.[\w-]+)+/g, '')
}

export function website(url: string): string {
  return /^mailto:|^(https?:\/\/)?[^/]*@/i.test(url) || /^https?:\/\/$/.test(url) ? '' : url
}

/** An id as text. WordPress writes 0 for none. */
export function optionalId(value: unknown): string | undefined {
  const id = typeof value === 'string' || typeof value === 'number' ? Number(value) : 0
  return Number.isSafeInteger(id) && id > 0 ? String(id) : undefined
}
