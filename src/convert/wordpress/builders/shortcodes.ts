import {element, escapeHtml} from '../../../common/markup.ts'
import {percentDecode} from '../../../common/text.ts'
import {lookUp} from '../../../common/values.ts'
import type {ShortcodeWriter} from '../core-shortcodes.ts'
import {hasContent} from '../handlers.ts'
import {
  attachments,
  button,
  details,
  gallery,
  heading,
  idsIn,
  image,
  linked,
  quote,
  recording,
  wrap,
} from '../markup.ts'

// Divi (et_pb_), WPBakery (vc_) and Avada (fusion_).

export function isBuilderShortcode(name: string): boolean {
  return /^(et_pb|vc|fusion)_/.test(name)
}

const COLUMN = /^(et_pb|vc|fusion_builder)_column(_inner)?$/
const WRAPPER =
  /^(et_pb|vc|fusion|fusion_builder)_(section|container|row|row_inner|text|column_text|code|fullwidth_code|empty_space)$/
const FOLDED = /^(et_pb_(toggle|accordion_item)|vc_(toggle|accordion_tab)|fusion_toggle)$/
const NEEDS_THE_SITE =
  /_(blog|portfolio|shop|sidebar|menu|search|comments|login|signup|contact_form|form|post_\w+|basic_grid|masonry_grid|recent_posts|wp_\w+)$/

const first = (attributes: Record<string, string>, ...names: string[]): string | undefined =>
  names.map((name) => attributes[name]).find(Boolean)

/** Divi escapes quotes and brackets in attributes. */
const diviText = (text: string | undefined): string =>
  (text ?? '').replaceAll('%22', '"').replaceAll('%91', '&#91;').replaceAll('%93', '&#93;')

/** WPBakery packs a link as `url:…|title:…`. */
function address(value: string | undefined): string | undefined {
  return value && /^(url:|\|)/.test(value) ? percentDecode(/(?:^|\|)url:([^|]*)/.exec(value)?.[1] ?? '') : value
}

function decodeBase64(content = ''): string | undefined {
  const text = content.replace(/<[^<>]*>|\s/g, '')
  const decoded = /^[\w+/]+=*$/.test(text) && text.length % 4 === 0 ? Buffer.from(text, 'base64').toString() : ''
  return decoded && !decoded.includes('\ufffd') ? decoded : undefined
}

const avadaImage: ShortcodeWriter = ({attributes, content = '', opening}, inner, context) => {
  const href = attributes.link
  if (content.includes('<img')) return wrap('div', linked(inner(), href))
  const source = content.replace(/<[^<>]*>/g, '').trim() || attributes.image
  if (source) return image(source, {alt: attributes.alt, href})
  return attachments(idsIn(attributes.image_id), opening, context, (found) =>
    found.map((item) => image(item.url, {...item, href})).join(''),
  )
}

const PARTICULAR: Record<string, ShortcodeWriter> = {
  et_pb_divider: ({attributes}) => (attributes.show_divider === 'off' ? '<div></div>' : '<hr>'),
  et_pb_gallery: ({attributes, opening}, _, context) => gallery(idsIn(attributes.gallery_ids), opening, context),
  et_pb_video: ({attributes}) => recording(first(attributes, 'src', 'src_webm')) || undefined,
  et_pb_video_slider_item: ({attributes}) => recording(attributes.src) || undefined,
  et_pb_heading: ({attributes}) => heading(diviText(attributes.title), attributes.title_level, 'h1'),
  vc_separator: () => '<hr>',
  vc_gallery: ({attributes, opening}, _, context) => gallery(idsIn(attributes.images), opening, context),
  vc_images_carousel: ({attributes, opening}, _, context) => gallery(idsIn(attributes.images), opening, context),
  vc_media_grid: ({attributes, opening}, _, context) => gallery(idsIn(attributes.include), opening, context),
  vc_single_image: ({attributes, opening}, _, context) => {
    const href = address(attributes.link)
    const write = (found: {url: string; alt?: string; caption?: string}[]): string =>
      found.map((item) => image(item.url, {...item, href})).join('')
    const picture = attributes.custom_src
      ? write([{url: attributes.custom_src}])
      : attachments(idsIn(attributes.image), opening, context, write)
    return heading(attributes.title, 'h2') + picture
  },
  vc_custom_heading: ({attributes}) =>
    attributes.text &&
    heading(linked(attributes.text, address(attributes.link)), /tag:h(\d)/.exec(attributes.font_container ?? '')?.[1]),
  vc_btn: ({attributes}) => button(attributes.title, address(attributes.link)),
  vc_button: ({attributes}) => button(attributes.title, attributes.href),
  vc_video: ({attributes}) => heading(attributes.title, 'h2') + recording(attributes.link),
  vc_raw_html: ({content}, inner) => wrap('div', inner(percentDecode(decodeBase64(content) ?? content ?? ''))),
  fusion_code: ({content}, inner) => wrap('div', inner(decodeBase64(content) ?? content)),
  fusion_separator: ({attributes}) => (attributes.style_type === 'none' ? '<div></div>' : '<hr>'),
  fusion_title: ({attributes}, inner) => heading(inner().replace(/<\/?(?:p|h[1-6])\b[^>]*>/g, ' '), attributes.size),
  fusion_button: ({attributes}, inner) => button(inner(), attributes.link),
  fusion_imageframe: avadaImage,
  fusion_gallery_image: avadaImage,
  fusion_gallery: ({attributes, opening}, inner, context) =>
    attributes.image_ids ? gallery(idsIn(attributes.image_ids), opening, context) : wrap('figure', inner(), 'gallery'),
  fusion_youtube: ({attributes: {id}}) =>
    id && recording(id.includes('/') ? id : `https://www.youtube.com/watch?v=${id}`),
  fusion_vimeo: ({attributes: {id}}) => id && recording(id.includes('/') ? id : `https://vimeo.com/${id}`),
  fusion_checklist: (_, inner) => wrap('ul', inner()),
  fusion_li_item: (_, inner) => wrap('li', inner()),
  fusion_highlight: (_, inner) => inner(),
  fusion_dropcap: (_, inner) => inner(),
}

/** The builders' many modules name their parts alike: a picture, a title, a few lines, content and a button. */
const anyModule: ShortcodeWriter = ({name, attributes}, inner) => {
  const text = (...names: string[]): string => diviText(first(attributes, ...names))
  const href = address(first(attributes, 'url', 'link_option_url'))
  const picture = first(
    attributes,
    'src',
    'image',
    'image_url',
    'portrait_url',
    'picture',
    'header_image_url',
    'logo_image_url',
  )
  const lines = ['subhead', 'subtitle', 'h4', 'position', 'number', 'percent', 'value', 'sum', 'price', 'address']
  const label = text('button_text', 'button_one_text', 'btn_title', 'linktext', 'button')
  const target = address(first(attributes, 'button_url', 'button_link', 'button_one_url', 'btn_link', 'link'))
  const body = name.endsWith('_testimonial')
    ? quote(
        inner(),
        [text('author', 'name'), text('job_title'), text('company_name', 'company')].filter(Boolean).join(', '),
      )
    : wrap('div', inner())
  const title = text('title', 'heading', 'h2') || (name.endsWith('_testimonial') ? '' : text('name'))
  const html = [
    picture?.includes('/') ? image(picture, {alt: first(attributes, 'alt', 'image_alt'), href}) : '',
    heading(title && linked(title, href), first(attributes, 'header_level', 'title_level'), 'h3'),
    ...lines.map((line) => attributes[line] && wrap('p', escapeHtml(text(line)))),
    body,
    attributes.audio && element('audio', {src: attributes.audio}, ''),
    button(label, target),
    button(text('button_two_text'), attributes.button_two_url),
  ].join('')
  return hasContent(html) ? html : undefined
}

export const builderShortcode: ShortcodeWriter = (shortcode, inner, context) => {
  const {name, attributes} = shortcode
  if (COLUMN.test(name)) return wrap('div', inner(), 'column')
  if (WRAPPER.test(name) && name !== 'fusion_code') return wrap('div', inner())
  if (FOLDED.test(name)) return details(diviText(attributes.title), inner())
  if (NEEDS_THE_SITE.test(name)) return undefined
  return (lookUp(PARTICULAR, name) ?? anyModule)(shortcode, inner, context)
}
