import {escapeHtml} from '../../../lib/markup.ts'
import {percentDecode} from '../../../lib/text.ts'
import {codeShortcode, type ShortcodeWriter} from '../core-shortcodes.ts'
import {heading, image, linked, recording, wrap} from '../markup.ts'
import {decodeBase64} from '../settings/unpack.ts'

// Divi (et_pb_), WPBakery (vc_) and Avada (fusion_). Their other elements are read by shape.

/** A builder that is switched off leaves its shortcodes in rendered content too. */
export function isBuilderShortcode(name: string): boolean {
  return /^(et_pb|vc|fusion)_/.test(name)
}

const avadaImage: ShortcodeWriter = ({attributes: {alt, link}, content = ''}, inner) => {
  if (content.includes('<img')) return wrap('div', linked(inner(), link))
  const source = content.replace(/<[^<>]*>/g, '').trim()
  return /^\S+\.\w{3,4}$/.test(source) ? image(source, {alt, href: link}) : undefined
}

const diviCode: ShortcodeWriter = ({content = ''}, inner) =>
  wrap('div', inner(content.replace(/<!-- \[et_pb_line_break_holder\] -->/g, '\n')))

const avadaVideo =
  (page: string): ShortcodeWriter =>
  ({attributes: {id}}) =>
    id && recording(id.includes('/') ? id : page + id)

/** The elements whose content is encoded, or is not what it looks like. */
export const BUILDER_SHORTCODES: Record<string, ShortcodeWriter> = {
  et_pb_code: diviCode,
  et_pb_fullwidth_code: diviCode,
  vc_raw_html: ({content}, inner) => wrap('div', inner(percentDecode(decodeBase64(content) ?? content ?? ''))),
  fusion_code: ({content}, inner) => wrap('div', inner(decodeBase64(content) ?? content)),
  fusion_title: ({attributes}, inner) => heading(inner().replace(/<\/?(?:p|h[1-6])\b[^<>]*>/g, ' '), attributes.size),
  fusion_imageframe: avadaImage,
  fusion_slide: avadaImage,
  fusion_youtube: avadaVideo('https://www.youtube.com/watch?v='),
  fusion_vimeo: avadaVideo('https://vimeo.com/'),
  fusion_syntax_highlighter(shortcode, _, context) {
    const code = decodeBase64(shortcode.content) ?? shortcode.content ?? ''
    return codeShortcode({...shortcode, content: escapeHtml(code)}, context)
  },
}
