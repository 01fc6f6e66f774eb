import {escapeHtml} from '../../../common/markup.ts'
import {percentDecode} from '../../../common/text.ts'
import {lookUp} from '../../../common/values.ts'
import {codeShortcode, type ShortcodeWriter} from '../core-shortcodes.ts'
import {attachments, button, details, gallery, heading, idsIn, image, linked, recording, wrap} from '../markup.ts'
import {address, anyModule, diviText} from './modules.ts'

// Divi (et_pb_), WPBakery (vc_) and Avada (fusion_).

export function isBuilderShortcode(name: string): boolean {
  return /^(et_pb|vc|fusion)_/.test(name)
}

const COLUMN = /^(et_pb|vc|fusion_builder)_column(_inner)?$/
const WRAPPER = /^(et_pb|vc|fusion|fusion_builder)_(section|container|row|row_inner|text|column_text|empty_space)$/
const FOLDED = /^(et_pb_(toggle|accordion_item)|vc_(toggle|accordion_tab)|fusion_toggle)$/
const NEEDS_THE_SITE =
  /_(blog|portfolio|shop|sidebar|menu|search|comments|login|signup|contact_form|form|post_\w+|basic_grid|masonry_grid|recent_posts|wp_\w+)$/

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

const diviCode: ShortcodeWriter = ({content = ''}, inner) =>
  wrap('div', inner(content.replace(/<!-- \[et_pb_line_break_holder\] -->/g, '\n')))

const avadaTip: ShortcodeWriter = ({attributes: {title, content}}, inner) => {
  const tip = [title, content].filter(Boolean).join(': ')
  return inner() + (tip && ` (${escapeHtml(tip)})`)
}

const PARTICULAR: Record<string, ShortcodeWriter> = {
  et_pb_code: diviCode,
  et_pb_fullwidth_code: diviCode,
  et_pb_social_media_follow_network: ({attributes}, inner) => wrap('p', linked(inner(), attributes.url)),
  et_pb_divider: ({attributes}) => (attributes.show_divider === 'off' ? '<div></div>' : '<hr>'),
  et_pb_gallery: ({attributes, opening}, _, context) => gallery(idsIn(attributes.gallery_ids), opening, context),
  et_pb_video: ({attributes}) => recording(attributes.src || attributes.src_webm) || undefined,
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
  fusion_slide: (shortcode, inner, context) =>
    (shortcode.attributes.type === 'video' ? anyModule : avadaImage)(shortcode, inner, context),
  fusion_syntax_highlighter: (shortcode, _, context) =>
    codeShortcode(
      {...shortcode, content: escapeHtml(decodeBase64(shortcode.content) ?? shortcode.content ?? '')},
      context,
    ),
  fusion_tooltip: avadaTip,
  fusion_popover: avadaTip,
  fusion_highlight: (_, inner) => inner(),
  fusion_dropcap: (_, inner) => inner(),
}

export const builderShortcode: ShortcodeWriter = (shortcode, inner, context) => {
  const {name, attributes} = shortcode
  if (COLUMN.test(name)) return wrap('div', inner(), 'column')
  if (WRAPPER.test(name)) return wrap('div', inner())
  if (FOLDED.test(name)) return details(diviText(attributes.title), inner())
  if (NEEDS_THE_SITE.test(name)) return undefined
  return (lookUp(PARTICULAR, name) ?? anyModule)(shortcode, inner, context)
}
