import {decode} from 'html-entities'
import {element, escapeHtml} from '../../lib/markup.ts'
import type {Context} from '../context.ts'
import {asBlock} from '../flow.ts'
import {codeObject} from '../rules/code.ts'
import {formula} from '../rules/formulas.ts'
import {attachments, embed, figure, gallery, idsIn, recording} from './markup.ts'
import type {Shortcode} from './shortcode-parser.ts'

/** Expands the shortcodes in `content`, by default in what the shortcode encloses. */
export type Inner = (content?: string) => string

/** Gives HTML, or undefined when the shortcode holds nothing that it can use. */
export type ShortcodeWriter = (shortcode: Shortcode, inner: Inner, context: Context) => string | undefined

const GENERIC_CODE = ['code', 'sourcecode', 'source', 'cc', 'crayon', 'enlighter', 'prism']
const LANGUAGES =
  'php js javascript css html xml sql python py ruby java csharp cpp bash shell perl powershell text plain'.split(' ')
const FORMULAS = ['latex', 'katex', 'tex', 'math', 'mathjax']
const RAW_TEXT = new Set([...GENERIC_CODE, ...LANGUAGES, ...FORMULAS])

/** Whether what a shortcode encloses must stay as it was typed. */
export const holdsRawText = (name: string): boolean => RAW_TEXT.has(name)

export function rawShortcode(shortcode: Shortcode, context: Context): string {
  if (!FORMULAS.includes(shortcode.name)) return codeShortcode(shortcode, context)
  const {attributes, content = ''} = shortcode
  const isDisplay = attributes.display === 'true' || attributes[0] === 'display'
  return context.slot(() => formula(decode(content), isDisplay))
}

export function codeShortcode({name, attributes, content = ''}: Shortcode, context: Context): string {
  const language = attributes.language ?? attributes.lang ?? (LANGUAGES.includes(name) ? name : '')
  const code = codeObject(decode(content, {scope: 'strict'}), language.toLowerCase(), attributes.title)
  return context.slot(() => (code.code ? [asBlock(code)] : []))
}

const caption: ShortcodeWriter = ({attributes, content = ''}, inner) => {
  const [, image, text] = /^([\s\S]*?<img [^<>]*>(?:\s*<\/a>)?)([\s\S]*)$/i.exec(content) ?? []
  if (attributes.caption || !image) return figure(inner(), attributes.caption)
  return figure(inner(image), inner(text))
}

function listedMedia({attributes}: Shortcode, context: Context): number[] {
  const ids = idsIn(attributes.ids ?? attributes.include)
  // With `id`, the gallery is another post's.
  const attached = ids.length || attributes.id ? ids : (context.options.lookups?.attachedMedia?.() ?? [])
  const excluded = new Set(idsIn(attributes.exclude))
  return attached.filter((id) => !excluded.has(id))
}

function urlIn({attributes, content}: Shortcode): string | undefined {
  const enclosed = decode(content?.replace(/<[^<>]*>/g, '').trim())
  const candidates = [enclosed, attributes.src, attributes.url, ...Object.values(attributes)]
  return candidates.find((value) => value && /^(https?:)?\/\/\S+$/.test(value))
}

const player: ShortcodeWriter = ({name, attributes}) => {
  const formats = ['src', 'mp4', 'm4v', 'webm', 'ogv', 'wmv', 'flv', 'mp3', 'm4a', 'ogg', 'wav', 'wma', 'flac', '0']
  const sources = formats.map((format) => attributes[format]).filter((src) => src?.includes('/'))
  if (!sources.length) return undefined
  return element(name, {poster: attributes.poster}, sources.map((src) => element('source', {src})).join(''))
}

/** Shortcodes for one provider take a URL or the provider's id. */
function provider(prefix?: string): ShortcodeWriter {
  return (shortcode) => {
    const id = shortcode.attributes.id ?? shortcode.attributes[0]
    const url = urlIn(shortcode) ?? (prefix && id ? prefix + encodeURIComponent(id) : undefined)
    return url && embed(url)
  }
}

export const CORE_SHORTCODES: Record<string, ShortcodeWriter> = {
  caption,
  wp_caption: caption,
  audio: player,
  video: player,
  gallery: (shortcode, _, context) => {
    const isImage = (id: number): boolean =>
      !/\.(pdf|mp[34]|m4[av]|mov|ogg|wav|webm|zip|docx?)$/i.test(context.options.lookups?.attachment?.(id)?.url ?? '')
    return gallery(listedMedia(shortcode, context).filter(isImage), shortcode.opening, context)
  },
  playlist: (shortcode, _, context) =>
    attachments(listedMedia(shortcode, context), shortcode.opening, context, (found) =>
      found
        .filter(({url}) => !/\.(jpe?g|png|gif|webp)$/i.test(url))
        .map((item) => figure(recording(item.url), item.caption || escapeHtml(item.title ?? '')))
        .join(''),
    ),

  embed: (shortcode) => recording(urlIn(shortcode)) || undefined,
  youtube: provider('https://www.youtube.com/watch?v='),
  vimeo: provider('https://vimeo.com/'),
  wpvideo: provider('https://videopress.com/v/'),
  videopress: provider('https://videopress.com/v/'),
  gist: provider('https://gist.github.com/'),
  soundcloud: provider(),
  tweet: provider(),
  instagram: provider(),
  googlemaps: provider(),
}
