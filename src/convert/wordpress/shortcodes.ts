import {decode} from 'html-entities'
import {escapeHtml} from '../../lib/markup.ts'
import {asFields, type Fields, lookUp, parseJson} from '../../lib/values.ts'
import type {Context} from '../context.ts'
import {withoutEdges} from '../edges.ts'
import {handlerSlot, unhandledWarning} from '../handlers.ts'
import {checkNesting} from '../limits.ts'
import {BUILDER_SHORTCODES, isBuilderShortcode} from './builders/shortcodes.ts'
import {type BuilderElement, isLeftOut, writeByShape} from './by-shape.ts'
import {CORE_SHORTCODES, holdsRawText, type Inner, rawShortcode} from './core-shortcodes.ts'
import {linked, recording} from './markup.ts'
import {addParagraphs} from './paragraphs.ts'
import {describeElement} from './settings/element-names.ts'
import {isText} from './settings/values.ts'
import {isEscaped, parseShortcodes, type Shortcode} from './shortcode-parser.ts'

/**
 * `raw`: stored content before paragraphs are added; takes what must stay as typed, code and the user's own.
 * `stored`: the rest of stored content. `rendered`: HTML, where only a switched-off builder's tags remain.
 */
type Pass = 'raw' | 'stored' | 'rendered'

function standsAlone({text, start, end}: Shortcode): boolean {
  return (
    /(^|\n|<p>)\s*$/.test(text.slice(Math.max(0, start - 20), start)) &&
    /^\s*($|\n|<\/p>|<br)/.test(text.slice(end, end + 20))
  )
}

/** An export does not say which shortcodes a site had, and "[sic]" is no shortcode. */
function looksLikeShortcode(shortcode: Shortcode): boolean {
  const {name, content, opening, attributes, text, start} = shortcode
  if (shortcode.isStray) return false
  if (content !== undefined || opening.endsWith('/]') || /^\[[\w#-]+\s+[a-z_][\w-]*=/i.test(opening)) return true
  const isBare = Object.keys(attributes).length === 0
  const isIndex = /[\w\])]/.test(text.charAt(start - 1))
  if (!/^[a-z]{2}/.test(name)) return false
  return (name.includes('_') && isBare && !isIndex) || (/[_-]/.test(name) && standsAlone(shortcode))
}

/** Content of one line may be part of a sentence, so it gets no paragraph of its own. */
function withParagraphs(content: string): string {
  return content.includes('\n') ? addParagraphs(content) : content
}

/** Whether words stand beside the shortcode on its line. */
function isInSentence({text, start, end}: Shortcode): boolean {
  const before = text
    .slice(Math.max(0, start - 40), start)
    .replace(/(?:[ \t]|<\/?(?:a|b|i|em|strong|span)\b[^<>]*>)+$/, '')
  const after = text.slice(end, end + 40).replace(/^(?:[ \t]|<\/?(?:a|b|i|em|strong|span)\b[^<>]*>)+/, '')
  return /[^\n\]>]$/.test(before) || /^[^\n[<]/.test(after)
}

const BLOCK_MARKUP = /<(p|div|h[1-6]|ul|ol|table|figure|blockquote|replatform-slot)\b/i

/** A few words within a sentence, with the link and the hint that its attributes give them. */
function asPhrase({attributes, text, start}: Shortcode, html: string): string {
  const targets = [attributes.url, attributes.link, attributes.href, attributes[0]]
  const url = targets.find((value = '') => /^(https?:|mailto:|\/)/.test(value))
  const labels = [attributes.title, attributes.text, attributes.content, attributes.hint]
  const hint = labels.filter((label = '') => isText(label)).join(': ')
  const phrase = (/<a\s/i.test(html) ? html : linked(html, url)) + (hint && ` (${escapeHtml(hint)})`)
  // A drop cap continues its word, but several words start anew.
  return /[\p{L}\]]/u.test(text.charAt(start - 1)) && /^\p{L}+\s+\S/u.test(html) ? ` ${phrase}` : phrase
}

/** Some builders keep an element's settings as JSON between its tags, bare or in a hidden field. */
function settingsInContent(content = ''): Fields | undefined {
  const [, field, bare] = /^\s*(?:<input type="hidden" value="(\{[^"]*)" ?\/?>|(\{"[\s\S]*\}))\s*$/.exec(content) ?? []
  // The wrapper's markup follows in `args`, escaped once too seldom to parse.
  const settings = asFields(parseJson(bare ?? decode(field).replace(/,"args":\{.*/s, '}')))
  return Object.keys(settings).length ? asFields(settings.instance ?? settings) : undefined
}

/** Whether a shortcode encloses text, and neither its name nor its attributes tell what it did to that text. */
function isPlainWrapper({name, content = '', attributes}: Shortcode): boolean {
  const holdsText = /^(?:\s|<\/?p>|<br ?\/?>)*(?!<\/?p>|<br)[^\s[{]/.test(content) && !content.startsWith('<input')
  const isTold = isBuilderShortcode(name) || describeElement(name).is('tellsItsUse')
  return holdsText && !isTold && Object.keys(attributes).length < 2
}

/** Older themes name all tabs on the outer shortcode, as `tab1` and `tab2`. */
function withTabTitles({attributes, content = ''}: Shortcode): string {
  if (!attributes.tab1) return content
  let number = 0
  return content.replace(
    /\[\w*tab(?=[\s\]])/g,
    (opening) => `${opening} title="${escapeHtml(attributes[`tab${++number}`] ?? '')}"`,
  )
}

function writeUnknown(shortcode: Shortcode, item: BuilderElement, context: Context): string {
  const {name, content = ''} = shortcode
  const kind = describeElement(name)
  const isInline = content.trim() !== '' && !BLOCK_MARKUP.test(content) && !kind.is('standsApart')
  const url = decode(content.trim())
  if (/^https?:\S+$/.test(url) && kind.is('embedsUrl')) return recording(url)
  if (isPlainWrapper(shortcode)) context.warn(unhandledWarning('shortcode', name, 'Its inner content is kept.'))
  if (!isInline || !isInSentence(shortcode)) return writeByShape(item, context)
  context.unresolved.add(`[${name}`)
  return asPhrase(shortcode, item.inner().toString())
}

/** WordPress unescapes `[[name]]` only if the site has that shortcode. */
function isLikelyRegistered(shortcode: Shortcode, {options}: Context): boolean {
  const {name} = shortcode
  if (lookUp(options.shortcodes, name) || lookUp(CORE_SHORTCODES, name)) return true
  return isBuilderShortcode(name) || holdsRawText(name) || looksLikeShortcode(shortcode)
}

function asElement(shortcode: Shortcode, inner: Inner): BuilderElement {
  const {name, attributes, content, text, start, end} = shortcode
  const packed = settingsInContent(content)
  return {
    kind: 'shortcode',
    name,
    settings: packed ? {...attributes, ...packed} : attributes,
    source: () => withoutEdges(text.slice(start, end)),
    inner: () => (packed ? '' : inner(withTabTitles(shortcode))),
    richText: (value) => inner(withParagraphs(value)),
  }
}

/** Undefined when the shortcode is only text in brackets. */
function writeBuiltIn(shortcode: Shortcode, isExpanding: boolean, inner: Inner, context: Context): string | undefined {
  const {name, attributes, opening} = shortcode
  const builtIn = lookUp(BUILDER_SHORTCODES, name) ?? (isExpanding ? lookUp(CORE_SHORTCODES, name) : undefined)
  const isShortcode = isBuilderShortcode(name) || (isExpanding && looksLikeShortcode(shortcode))
  if (!builtIn && !isShortcode) return undefined
  const item = asElement(shortcode, inner)
  if (isLeftOut(item, context)) return ''
  const output = context.options.lookups?.output?.(name, attributes)
  const html = output === undefined ? builtIn?.(shortcode, inner, context) : inner(output)
  if (html !== undefined) return html
  // With nothing to play, `[gist]` or `[video]` is a word in brackets.
  return isShortcode || opening !== `[${name}]` ? writeUnknown(shortcode, item, context) : undefined
}

function warnOfPossibleShortcode({name, opening}: Shortcode, context: Context): void {
  context.unresolved.add(opening)
  context.warn({
    code: 'possible-shortcode',
    name,
    message: `[${name}] stands alone on a line and may be a shortcode. It is kept as text.`,
    advice: `If it is one, add a handler: shortcodes: {${JSON.stringify(name)}: (shortcode, next, block) => block({_type: '…'})}`,
  })
}

/** The HTML for one shortcode, or undefined when it stays as it is. */
function expand(shortcode: Shortcode, pass: Pass, context: Context, depth: number): string | undefined {
  const {name, attributes, content, opening} = shortcode
  if (pass === 'raw' && content === undefined) return undefined
  if (shortcode.isStray) return isBuilderShortcode(name) ? '' : undefined
  const inner = (source = content ?? ''): string => expandShortcodes(source, pass, context, depth + 1)
  const handler = lookUp(context.options.shortcodes, name)
  if (handler) {
    const toHtml = (source: string): string =>
      pass === 'raw' ? expandShortcodes(withParagraphs(inner(source)), 'stored', context, depth + 1) : inner(source)
    return handlerSlot(handler, {name, attributes, content: withoutEdges(content ?? '')}, toHtml, context)
  }
  if (pass === 'raw') return holdsRawText(name) ? rawShortcode(shortcode, context) : undefined
  // Within a builder that is switched off, a theme's elements were not rendered either.
  const html = writeBuiltIn(shortcode, pass === 'stored' || depth > 0, inner, context)
  if (html === undefined && pass === 'stored' && /^\[[a-z]{3,}\]$/.test(opening) && standsAlone(shortcode))
    warnOfPossibleShortcode(shortcode, context)
  return html
}

export function expandShortcodes(text: string, pass: Pass, context: Context, depth = 0): string {
  if (!text.includes('[')) return text
  checkNesting(depth)
  let html = ''
  let done = 0
  for (const shortcode of parseShortcodes(text, (name) => pass === 'raw' && holdsRawText(name))) {
    const {start, end} = shortcode
    if (start < done) continue
    if (isEscaped(shortcode)) {
      if (pass !== 'stored' || !isLikelyRegistered(shortcode, context)) continue
      html += text.slice(done, start - 1) + text.slice(start, end).replaceAll('[', '&#91;')
      done = end + 1
      continue
    }
    const expanded = shortcode.isInCode ? undefined : expand(shortcode, pass, context, depth)
    if (expanded === undefined) continue
    html += text.slice(done, start) + expanded
    done = end
  }
  return html + text.slice(done)
}
