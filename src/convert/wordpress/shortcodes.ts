import {decode} from 'html-entities'
import {escapeHtml} from '../../lib/markup.ts'
import {asFields, type Fields, lookUp, parseJson} from '../../lib/values.ts'
import type {Warning} from '../../lib/warning.ts'
import type {Context} from '../context.ts'
import {withoutEdges} from '../edges.ts'
import {handlerAdvice, handlerSlot} from '../handlers.ts'
import {checkNesting} from '../limits.ts'
import {BUILDER_SHORTCODES, isBuilderShortcode} from './builders/shortcodes.ts'
import {type BuilderElement, isLeftOut, writeByShape} from './by-shape.ts'
import {CORE_SHORTCODES, holdsRawText, rawShortcode} from './core-shortcodes.ts'
import {linked, recording} from './markup.ts'
import {addParagraphs} from './paragraphs.ts'
import {isText} from './settings/vocabulary.ts'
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

/** An export does not say which shortcodes a site had, and "[sic]" is none. */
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

/** Whether words stand beside it on its line. */
function isInSentence({start, end}: Shortcode, text: string): boolean {
  const before = text
    .slice(Math.max(0, start - 40), start)
    .replace(/(?:[ \t]|<\/?(?:a|b|i|em|strong|span)\b[^<>]*>)+$/, '')
  const after = text.slice(end, end + 40).replace(/^(?:[ \t]|<\/?(?:a|b|i|em|strong|span)\b[^<>]*>)+/, '')
  return /[^\n\]>]$/.test(before) || /^[^\n[<]/.test(after)
}

const BLOCK_MARKUP = /<(p|div|h[1-6]|ul|ol|table|figure|blockquote|replatform-slot)\b/i
const STANDS_APART = /button|btn|col|half|third|fourth|fifth|sixth|tab|toggle|box|heading|title|quote|form|alert/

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
  // Several words do not go on with the word before them.
  return /[\p{L}\]]/u.test(text.charAt(start - 1)) && /^\p{L}+\s+\S/u.test(html) ? ` ${phrase}` : phrase
}

/** Some builders keep an element's settings as JSON between its tags, bare or in a hidden field. */
function settingsInContent(content = ''): Fields | undefined {
  const [, field, bare] = /^\s*(?:<input type="hidden" value="(\{[^"]*)" ?\/?>|(\{"[\s\S]*\}))\s*$/.exec(content) ?? []
  // The wrapper's markup follows in `args`, escaped once too seldom to parse.
  const settings = asFields(parseJson(bare ?? decode(field).replace(/,"args":\{.*/s, '}')))
  return Object.keys(settings).length ? asFields(settings.instance ?? settings) : undefined
}

const TELLS_ITS_USE =
  /text|content|row|col|cell|section|half|third|fourth|fifth|sixth|full|list|item|button|btn|quote|tab|toggle|spoiler|accordi|faq|expand|head|title|drop|highlight|alert|noti|note|form|member|restrict/

/** It encloses text, and neither its name nor its attributes tell what it did to that text. */
function isPlainWrapper({name, content = '', attributes}: Shortcode): boolean {
  const holdsText = /^(?:\s|<\/?p>|<br ?\/?>)*(?!<\/?p>|<br)[^\s[{]/.test(content) && !content.startsWith('<input')
  return holdsText && !isBuilderShortcode(name) && !TELLS_ITS_USE.test(name) && Object.keys(attributes).length < 2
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
  const isPhrase =
    content.trim() && !BLOCK_MARKUP.test(content) && !STANDS_APART.test(name) && isInSentence(shortcode, text)
  const url = decode(content.trim())
  if (/^https?:\S+$/.test(url) && /embed|video|audio|player|tube/.test(name)) return recording(url)
  if (isPlainWrapper(shortcode)) context.warn(wrapperWarning(name))
  if (!isPhrase) return writeByShape(item, context)
  context.unresolved.add(`[${name}`)
  return asPhrase(shortcode, item.inner().toString(), text)
}

function isKnown(name: string, context: Context): boolean {
  return Boolean(lookUp(context.options.shortcodes, name) ?? lookUp(CORE_SHORTCODES, name)) || isBuilderShortcode(name)
}

/** The HTML for one shortcode, or undefined when it is only text in brackets. */
function expand(shortcode: Shortcode, text: string, pass: Pass, context: Context, depth: number): string | undefined {
  const {name, content} = shortcode
  const inner = (source = content ?? ''): string => expandShortcodes(source, pass, context, depth + 1)
  const handler = lookUp(context.options.shortcodes, name)
  if (pass === 'raw' && content === undefined) return undefined
  if (shortcode.isStray) return pass !== 'raw' && isBuilderShortcode(name) ? '' : undefined
  if (handler) {
    const toHtml = (source: string): string =>
      pass === 'raw' ? expandShortcodes(withParagraphs(inner(source)), 'stored', context, depth + 1) : inner(source)
    return handlerSlot(
      handler,
      {name, attributes: shortcode.attributes, content: withoutEdges(content ?? '')},
      toHtml,
      context,
    )
  }
  if (pass === 'raw') return holdsRawText(name) ? rawShortcode(shortcode, context) : undefined
  // Within a builder that is switched off, a theme's elements were not rendered either.
  const isExpanding = pass === 'stored' || depth > 0
  const builtIn = lookUp(BUILDER_SHORTCODES, name) ?? (isExpanding ? lookUp(CORE_SHORTCODES, name) : undefined)
  const isShortcode = isBuilderShortcode(name) || (isExpanding && looksLikeShortcode(shortcode, text))
  if (builtIn || isShortcode) {
    const source = (): string => withoutEdges(text.slice(shortcode.start, shortcode.end))
    const richText = (value: string): string => inner(withParagraphs(value))
    const packed = settingsInContent(content)
    const settings = packed ? {...shortcode.attributes, ...packed} : shortcode.attributes
    const item: BuilderElement = {
      kind: 'shortcode',
      name,
      settings,
      source,
      inner: () => (packed ? '' : inner(withTabTitles(shortcode))),
      richText,
    }
    if (isLeftOut(item, context)) return ''
    const output = context.options.lookups?.output?.(name, shortcode.attributes)
    if (output !== undefined) return inner(output)
    const html = builtIn?.(shortcode, inner, context)
    if (html !== undefined) return html
    // With nothing to play, `[gist]` or `[video]` is a word in brackets.
    if (isShortcode || shortcode.opening !== `[${name}]`) return writeUnknown(shortcode, item, text, context)
  }
  if (pass === 'stored' && /^\[[a-z]{3,}\]$/.test(shortcode.opening) && standsAlone(shortcode, text)) {
    context.unresolved.add(shortcode.opening)
    context.warn({
      code: 'possible-shortcode',
      name,
      message: `[${name}] stands alone on a line and may be a shortcode. It is kept as text.`,
      advice: `If it is one, add a handler: shortcodes: {${JSON.stringify(name)}: (shortcode, next, block) => block({_type: '…'})}`,
    })
  }
  return undefined
}

export function expandShortcodes(text: string, pass: Pass, context: Context, depth = 0): string {
  if (!text.includes('[')) return text
  checkNesting(depth)
  let html = ''
  let done = 0
  for (const shortcode of parseShortcodes(text, (name) => pass === 'raw' && holdsRawText(name))) {
    const {start, end, name} = shortcode
    if (start < done) continue
    if (shortcode.isEscaped) {
      if (pass !== 'stored' || !(isKnown(name, context) || holdsRawText(name) || looksLikeShortcode(shortcode, text)))
        continue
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
