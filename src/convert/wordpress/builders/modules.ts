import {element, escapeHtml} from '../../../common/markup.ts'
import {percentDecode} from '../../../common/text.ts'
import type {ShortcodeWriter} from '../core-shortcodes.ts'
import {hasContent} from '../handlers.ts'
import {attachments, button, heading, idsIn, image, linked, quote, wrap} from '../markup.ts'

const PICTURES = ['src', 'image', 'image_url', 'portrait_url', 'picture', 'header_image_url', 'logo_image_url']
const LINES = ['subhead', 'subtitle', 'h4', 'position', 'number', 'percent', 'value', 'price', 'address']
const WORDS = /^((primary|hover|tab|sub)_)?(title|heading|description|caption)$|^(title|text)_(front|back)$/
const STYLING = /background|icon|overlay|poster|mask|parallax|css/

/** Divi escapes quotes and brackets in attributes. */
export const diviText = (text: string | undefined): string =>
  (text ?? '').replaceAll('%22', '"').replaceAll('%91', '&#91;').replaceAll('%93', '&#93;')

/** WPBakery packs a link as `url:…|title:…`. */
export function address(value: string | undefined): string | undefined {
  return value && /^(url:|\|)/.test(value) ? percentDecode(/(?:^|\|)url:([^|]*)/.exec(value)?.[1] ?? '') : value
}

/** The builders' many modules name their parts alike: a picture, a title, a few lines, content and a button. */
export const anyModule: ShortcodeWriter = ({name, attributes, opening}, inner, context) => {
  const unused = new Map(Object.entries(attributes).filter(([, value]) => value))
  const take = (...names: string[]): string | undefined => {
    const found = names.find((key) => unused.has(key)) ?? ''
    const value = unused.get(found)
    unused.delete(found)
    return value
  }
  const text = (...names: string[]): string => diviText(take(...names))

  const isTestimonial = name.endsWith('_testimonial')
  const cited = isTestimonial ? [text('author', 'name'), text('job_title'), text('company_name', 'company')] : []
  const body = isTestimonial ? quote(inner(), cited.filter(Boolean).join(', ')) : wrap('div', inner())
  const title =
    (name.endsWith('_person') && text('name')) || text('title', 'heading', 'h2', 'primary_title', 'title_front', 'name')
  const picture = take(...PICTURES, ...(name.endsWith('_slide') ? ['background_image'] : [])) ?? ''
  const href = title || picture ? address(take('url', 'link_option_url')) : undefined
  const alt = take('alt', 'image_alt')
  const pictures = /^\d+$/.test(picture)
    ? attachments(idsIn(picture), opening, context, (found) =>
        found.map((item) => image(item.url, {...item, href})).join(''),
      )
    : picture.includes('/') && image(picture, {alt, href})
  const price = attributes.sum && [text('currency') + text('sum'), text('per')].filter(Boolean).join(' / ')
  const lines = [price, ...[...LINES, ...[...unused.keys()].filter((key) => WORDS.test(key))].map((key) => text(key))]
  const audio = take('audio')
  const label = text('button_text', 'button_one_text', 'btn_title', 'hover_btn_title', 'linktext', 'button')
  const buttons = [
    label &&
      button(label, address(take('button_url', 'button_link', 'button_one_url', 'btn_link', 'hover_btn_link', 'link'))),
    attributes.button_two_text && button(text('button_two_text'), take('button_two_url')),
  ]
  // Whatever address is left, such as a person's profile, is kept as a link.
  const links = [...unused].flatMap(([key, value]) => {
    const target = address(value) ?? ''
    return /^https?:\/\/\S+$/.test(target) && !STYLING.test(key) ? wrap('p', linked(escapeHtml(target), target)) : []
  })
  const html = [
    pictures,
    heading(title && linked(title, href), take('header_level', 'title_level'), 'h3'),
    ...lines.map((line) => line && wrap('p', escapeHtml(line))),
    body,
    audio && element('audio', {src: audio}, ''),
    ...buttons,
    ...links,
  ]
    .filter(Boolean)
    .join('')
  return hasContent(html) ? html : undefined
}
