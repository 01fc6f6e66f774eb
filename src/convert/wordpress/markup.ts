import {element} from '../../lib/markup.ts'
import {withoutPrivateSettings} from '../../lib/secrets.ts'
import {asText, type Fields} from '../../lib/values.ts'
import type {Context} from '../context.ts'
import {asBlock} from '../flow.ts'
import type {Attachment} from '../types.ts'

// Shortcodes, blocks and widgets are written as plain HTML, which the rules then convert like any other.

export const GET_ALL_CONTENT =
  'Import from an export of all content, or with credentials. With convert(), pass `lookups`.'

export function htmlSlot(source: string, context: Context): string {
  return context.slot(() => [asBlock({_type: 'html', html: withoutPrivateSettings(source)})])
}

export function hasContent(html: string): boolean {
  return (
    /<(?:img|iframe|video|audio|hr|form|script|svg|replatform-slot|a\s)|url\(/i.test(html) ||
    /(?:^|>)(?:\s|&nbsp;)*(?!&nbsp;)[^\s<]/.test(html)
  )
}

export function wrap(name: string, html: string, className?: string): string {
  return element(name, {class: className}, html)
}

export function linked(html: string, href: string | undefined): string {
  return href ? element('a', {href}, html) : html
}

export function figure(html: string, caption: string | undefined, className?: string): string {
  return wrap('figure', html + (caption ? wrap('figcaption', caption) : ''), className)
}

type ImageDetails = {alt?: string; href?: string; caption?: string}

export function image(src: string | undefined, {alt, href, caption}: ImageDetails = {}): string {
  return src ? figure(linked(element('img', {src, alt}), href), caption) : ''
}

export function heading(html: string, level: string | undefined, fallback = 'h2'): string {
  const digit = /[1-6]/.exec(level ?? '')?.[0]
  return html.trim() ? wrap(digit ? `h${digit}` : fallback, html) : ''
}

export function embed(url: string): string {
  return wrap('div', element('iframe', {src: url}, ''))
}

/** A media file gets a player; any other URL is a page to embed. */
export function recording(url: string | undefined): string {
  if (!url) return ''
  if (/\.(mp4|m4v|webm|ogv|mov|wmv|flv)(\?|$)/i.test(url)) return element('video', {src: url}, '')
  return /\.(mp3|m4a|ogg|oga|wav|wma|flac)(\?|$)/i.test(url) ? element('audio', {src: url}, '') : embed(url)
}

export function idsIn(list = ''): number[] {
  const numbers = list.split(',').map((id) => Number.parseInt(id, 10))
  return numbers.filter((id) => id > 0)
}

/** Looks attachments up and writes each with `write`. If any is missing, `source` is kept beside the rest. */
export function attachments(
  ids: number[],
  source: string,
  context: Context,
  write: (found: Attachment[]) => string,
): string {
  const found = ids.map((id) => context.options.lookups?.attachment?.(id))
  const missing = ids.filter((_, index) => !found[index])
  const html = write(found.filter((attachment) => attachment !== undefined))
  return ids.length && !missing.length ? html : html + missingAttachments(missing, source, context)
}

export function missingAttachments(missing: number[], source: string, context: Context): string {
  context.unresolved.add(source)
  context.warn({
    code: 'missing-attachment',
    message: 'Media that a gallery or image names by id were not found, so its source is kept in an html block.',
    advice: GET_ALL_CONTENT,
    detail: missing.length ? `Attachment ${missing.join(', ')}` : withoutPrivateSettings(source),
  })
  return htmlSlot(source, context)
}

export function gallery(ids: number[], source: string, context: Context): string {
  return attachments(ids, source, context, (found) =>
    figure(found.map((item) => image(item.url, item)).join(''), '', 'gallery'),
  )
}

/** Each track as a recording, with its title and artist. */
export function playlist(tracks: Fields[], caption: string | undefined): string {
  const recordings = tracks.map(({src, url = src, title, artist}) => {
    const credit = [title, artist].map(asText).filter(Boolean).join(' – ')
    return url ? figure(element('audio', {src: asText(url)}, ''), credit) : wrap('p', credit)
  })
  return recordings.join('') + (caption ? wrap('p', caption) : '')
}
