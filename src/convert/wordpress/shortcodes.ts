import {decode} from 'html-entities'
import {escapeHtml} from '../../lib/markup.ts'
import {asFields, type Fields, lookUp, parseJson} from '../../lib/values.ts'
import type {Warning} from '../../lib/warning.ts'
import type {Context} from '../context.ts'
import {withoutEdges} from '../edges.ts'
import {handlerAdvice, handlerSlot} from '../handlers.ts'
import {checkNesting} from '../limits.ts'
import type {Handler} from '../types.ts'
import {BUILDER_SHORTCODES, isBuilderShortcode} from './builders/shortcodes.ts'
import {type BuilderElement, isLeftOut, writeByShape} from './by-shape.ts'
import {CORE_SHORTCODES, holdsRawText, rawShortcode} from './core-shortcodes.ts'
import {linked, recording} from './markup.ts'
import {addParagraphs} from './paragraphs.ts'
import {describeElement} from './settings/element-names.ts'
import {isText} from './settings/values.ts'
import {parseShortcodes, type Shortcode} from './shortcode-parser.ts'

/**
 * `raw`: stored content before paragraphs are added; takes what must stay as typed, code and the user's own.
 * `stored`: the rest of stored content. `rendered`: HTML, where only a switched-off builder's tags remain.
 */
type Pass = 'raw' | 'stored' | 'rendered'

function standsAlone({start, end}: Shortcode, text: string): boolean {
  return (
    /(^|\n|<p>)\s*$/.test(text.slice(Math.max(0, start - 20), start)) &&
    /^\s*($|\n|<\/p>|<br)/.test(text.slice(end, end + 20))
  )
}

/** An export does not say which shortcodes a site had, and "[sic]" is no shortcode. */
function looksLikeShortcode(shortcode: Shortcode, text: string): boolean {
  const {name, content, opening, attributes} = shortcode
  if (shortcode.isStray) return false
  if (content !== undefined || opening.endsWith('/]') || /^\[[\w#-]+\s+[a-z_][\w-]*=/i.test(opening)) return true
  const isBare = Object.keys(attributes).length === 0
  const isIndex = /[\w\])]/.test(text.charAt(shortcode.start - 1))
  return (
    /^[a-z]{2}/.test(name) &&
    ((name.includes('_') && isBare && !isIndex) || (/[_-]/.test(name) && standsAlone(shortcode, text)))
  )
}

/** Content of one line may be part of a sentence, so it gets no paragraph of its own. */
function withParagraphs(content: string): string {
  return content.includes('\n') ? addParagraphs(content) : content
}

/** Whether words stand beside the shortcode on its line. */
function isInSentence({start, end}: Shortcode, text: string): boolean {
  const before = text
    .slice(Math.max(0, start - 40), start)
    .replace(/(?:[ \t]|<\/?(?:a|b|i|em|strong|span)\b[^<>]*>)+$/, '')
  const after = text.slice(end, end + 40).replace(/^(?:[ \t]|<\/?(?:a|b|i|em|strong|span)\b[^<>]*>)+/, '')
  return /[^\n\]>]$/.test(before) || /^[^\n[<]/.test(after)
}

const BLOCK_MARKUP = /<(p|div|h[1-6]|ul|ol|table|figure|blockquote|replatform-slot)\b/i

/** A few words within a sentence, with the link and the hint that its attributes give them. */
function asPhrase({attributes, start}: Shortcode, html: string, text: string): string {
  const url = [attributes.url, attributes.link, attributes.href, attributes[0]].find((value) =>
    /^(https?:|mailto:|\/)/.test(value ?? ''),
  )
  const hints = [attributes.title, attributes.text, attributes.content, attributes.hint].filter((hint) =>
    isText(hint ?? ''),
  )
  const phrase =
    (/<a\s/i.test(html) ? html : linked(html, url)) + (hints.length ? ` (${escapeHtml(hints.join(': '))})` : '')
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
  return (
    holdsText &&
    !isBuilderShortcode(name) &&
    !describeElement(name).is('tellsItsUse') &&
    Object.keys(attributes).length < 2
  )
}

function wrapperWarning(name: string): Warning {
  return {
    code: 'unknown-shortcode',
    name,
    message: `The shortcode [${name}] has no built-in conversion.`,
    advice: handlerAdvice('shortcode', name),
    detail: 'Its inner content is kept.',
  }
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

function writeUnknown(shortcode: Shortcode, item: BuilderElement, text: string, context: Context): string {
  const {name, content = ''} = shortcode
  const kind = describeElement(name)
  const isInline = content.trim() !== '' && !BLOCK_MARKUP.test(content) && !kind.is('standsApart')
  const url = decode(content.trim())
  if (/^https?:\S+$/.test(url) && kind.is('embedsUrl')) return recording(url)
  if (isPlainWrapper(shortcode)) context.warn(wrapperWarning(name))
  if (!isInline || !isInSentence(shortcode, text)) return writeByShape(item, context)
  context.unresolved.add(`[${name}`)
  return asPhrase(shortcode, item.inner().toString(), text)
}

/** WordPress unescapes `[[name]]` only if the site has that shortcode. */
function isLikelyRegistered(shortcode: Shortcode, text: string, {options}: Context): boolean {
  const {name} = shortcode
  if (lookUp(options.shortcodes, name) || lookUp(CORE_SHORTCODES, name)) return true
  return isBuilderShortcode(name) || holdsRawText(name) || looksLikeShortcode(shortcode, text)
}

/** A shortcode in its text, during one pass. */
interface Occurrence {
  shortcode: Shortcode
  text: string
  pass: Pass
  depth: number
  /** Expands the shortcodes in `source`, by default in this shortcode's content. */
  inner(source?: string): string
}

function callHandler(handler: Handler<string>, {shortcode, pass, depth, inner}: Occurrence, context: Context): string {
  const {name, attributes, content = ''} = shortcode
  const toHtml = (source: string): string =>
    pass === 'raw' ? expandShortcodes(withParagraphs(inner(source)), 'stored', context, depth + 1) : inner(source)
  return handlerSlot(handler, {name, attributes, content: withoutEdges(content)}, toHtml, context)
}

function asElement({shortcode, text, inner}: Occurrence): BuilderElement {
  const packed = settingsInContent(shortcode.content)
  return {
    kind: 'shortcode',
    name: shortcode.name,
    settings: packed ? {...shortcode.attributes, ...packed} : shortcode.attributes,
    source: () => withoutEdges(text.slice(shortcode.start, shortcode.end)),
    inner: () => (packed ? '' : inner(withTabTitles(shortcode))),
    richText: (value) => inner(withParagraphs(value)),
  }
}

/** Undefined when the shortcode is only text in brackets. */
function writeWithoutHandler(occurrence: Occurrence, context: Context): string | undefined {
  const {shortcode, text, pass, depth, inner} = occurrence
  const {name, attributes, opening} = shortcode
  // Within a builder that is switched off, a theme's elements were not rendered either.
  const isExpanding = pass === 'stored' || depth > 0
  const builtIn = lookUp(BUILDER_SHORTCODES, name) ?? (isExpanding ? lookUp(CORE_SHORTCODES, name) : undefined)
  const isShortcode = isBuilderShortcode(name) || (isExpanding && looksLikeShortcode(shortcode, text))
  if (!builtIn && !isShortcode) return undefined
  const item = asElement(occurrence)
  if (isLeftOut(item, context)) return ''
  const output = context.options.lookups?.output?.(name, attributes)
  const html = output === undefined ? builtIn?.(shortcode, inner, context) : inner(output)
  if (html !== undefined) return html
  // With nothing to play, `[gist]` or `[video]` is a word in brackets.
  return isShortcode || opening !== `[${name}]` ? writeUnknown(shortcode, item, text, context) : undefined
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
function expand(shortcode: Shortcode, text: string, pass: Pass, context: Context, depth: number): string | undefined {
  const {name, content, opening} = shortcode
  if (pass === 'raw' && content === undefined) return undefined
  if (shortcode.isStray) return isBuilderShortcode(name) ? '' : undefined
  const inner = (source = content ?? ''): string => expandShortcodes(source, pass, context, depth + 1)
  const occurrence = {shortcode, text, pass, depth, inner}
  const handler = lookUp(context.options.shortcodes, name)
  if (handler) return callHandler(handler, occurrence, context)
  if (pass === 'raw') return holdsRawText(name) ? rawShortcode(shortcode, context) : undefined
  const html = writeWithoutHandler(occurrence, context)
  if (html === undefined && pass === 'stored' && /^\[[a-z]{3,}\]$/.test(opening) && standsAlone(shortcode, text))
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
    if (shortcode.isEscaped) {
      if (pass !== 'stored' || !isLikelyRegistered(shortcode, text, context)) continue
      html += text.slice(done, start - 1) + text.slice(start, end).replaceAll('[', '&#91;')
      done = end + 1
      continue
    }
    const expanded = shortcode.isInCode ? undefined : expand(shortcode, text, pass, context, depth)
    if (expanded === undefined) continue
    html += text.slice(done, start) + expanded
    done = end
  }
  return html + text.slice(done)
}
