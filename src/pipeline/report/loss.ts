import {Parser} from 'htmlparser2'
import {htmlToText} from '../../lib/html-text.ts'
import {percentDecode, wordsOf} from '../../lib/text.ts'
import {asList, asText, memoize, parseJson, unique, visitObjects} from '../../lib/values.ts'
import {isTextBlock, type TextBlock, textOfBlock} from '../../model/portable-text.ts'
import type {Original} from '../source.ts'
import {plainHtmlOf} from './plain-markdown.ts'
import {contentOfData, type Phrase, phrasesInMarkup} from './settings-text.ts'

// This check shares no rule, and no HTML parser, with the converter, so that it can catch the converter's faults.

/** What the source has and the result lacks. */
export interface Loss {
  words: string[]
  links: string[]
  images: string[]
  tables: number
}

const INLINE =
  /^(a|abbr|b|bdi|bdo|big|cite|code|del|dfn|em|font|i|ins|kbd|mark|s|samp|small|span|strike|strong|sub|sup|time|tt|u|var|wbr|o:p)$/
const NOT_FOR_READERS =
  /^(script|style|template|title|svg|noscript|iframe|object|audio|video|xml|rp|math|form|select|textarea)$/
const DECORATION =
  /\b(screen-?reader(-text|-only)?|sr-only|visually-?hidden|screen-only|assistive-text|show-for-sr|wp-playlist|mwe-math-element|wp-block-file__button|gutter|linenos?|lnt?|line_numbers|theCode|code-block-pro-copy-button|katex|footnote-number|elementor-tab-mobile-title|\w*dismiss|elementor-counter-number(?!-)|instagram-media|emoji|wp-smiley)\b/
const isDecoration = memoize((classes) => DECORATION.test(classes))
const LAYOUT_TABLE = /tr-caption|lntable|rouge-table|highlighttable/
const LINE_END = '\n'
const SHORTCODE = /\[\/?[a-z][\w-]*#*(?:[\s=][^[\]]*(?:\[(?<==["'][^"']{0,200})[^[\]]*)?)?\]/gi
/** Avada's code in base64, Divi's stand-in for a line break, a formula's options, and settings between tags. */
const ENCODED =
  /(?<=\])[\w+/=]+(?=\[\/fusion_(code|syntax_highlighter)\])|<!-- \[et_pb_line_break_holder\] -->|(&(amp;)?(s|bg|fg)=\w{1,9}){1,3}(?=\$)|(?<=\])\{"[^[\]]*\}(?=\[\/)/g

/** One spelling for all the sizes, encodings and starting points of a URL. */
const stem = (url: string): string =>
  percentDecode(url.trim().replace(/[?#].*/s, '')).replace(
    /^(https?:|\.{0,2}\/)+|(-\d+x\d+|-scaled)+(?=\.\w+$)|\/$/g,
    '',
  )

const withoutRedirector = (link: string): string => percentDecode(/google\.com\/url\?q=([^&]+)/.exec(link)?.[1] ?? link)

/** The markup in a source, and the phrases in its settings. */
function partsOf({format, text}: Original): {html: string; phrases: Phrase[]} {
  if (format === 'markdown') return {html: plainHtmlOf(text), phrases: []}
  const data = /^\s*\[\s*\{/.test(text) ? parseJson(text) : undefined
  const {markup, phrases} = data ? contentOfData(data) : {markup: [text], phrases: []}
  const whole = markup.join('<br>')
  const html = /fusion_|et_pb_|\$latex|\]\{"/.test(whole) ? whole.replace(ENCODED, ' ') : whole
  return {
    html: html.replace(SHORTCODE, ' '),
    phrases: format === 'wordpress' ? phrases.concat(phrasesInMarkup(html)) : [],
  }
}

/** A link that is broken at the source, or that only an editor saw, is no loss. */
const leadsSomewhere = (href = ''): boolean =>
  !/^\s*($|#|javascript:)|\/wp-admin\/|[<>"]/i.test(href) && (!/^\s*https?:/i.test(href) || URL.canParse(href))

type Attributes = Record<string, string>

function isHidden(name: string, {class: classes = '', style = '', 'aria-label': label}: Attributes): boolean {
  return (
    NOT_FOR_READERS.test(name) ||
    (name === 'button' && /^copy/i.test(label ?? classes)) ||
    (name === 'span' && classes.includes('speechify-ignore')) ||
    (classes !== '' && isDecoration(classes)) ||
    (style !== '' && /mso-list:\s*ignore/i.test(style))
  )
}

/** Every URL that an `<img>` may show. A counting pixel has none. */
function sourcesOf(attributes: Attributes): string[] {
  if (attributes.width === '1') return []
  return Object.entries(attributes)
    .flatMap(([key, value]) => (/src|original/.test(key) ? value.split(/,?\s+/) : []))
    .filter((source) => !/^[\d.]+[wx]$/.test(source))
}

/** What a reader sees in a piece of HTML. */
function inventory(html: string): {text: string; links: string[]; images: string[][]; tables: number} {
  const found = {text: '', links: [] as string[], images: [] as string[][], tables: 0}
  /** For each open element: whether it is hidden, and whether it stands on lines of its own. */
  const open: {hides: boolean; isBlock: boolean}[] = []
  let hidden = 0
  let isInCode = false
  /** The open link, until something that a reader can see is in it. */
  let link: string | undefined
  function seeLink(): void {
    if (link) found.links.push(link)
    link = undefined
  }
  new Parser({
    onopentag(name, attributes) {
      const {class: classes = '', style = ''} = attributes
      const hides = isHidden(name, attributes)
      hidden += Number(hides)
      const isBlock = !INLINE.test(name) || (!hidden && style !== '' && /display:\s*block/.test(style))
      open.push({hides, isBlock})
      if (hidden) return
      if (isBlock) found.text += LINE_END
      if (name === 'a') link = leadsSomewhere(attributes.href) ? attributes.href : undefined
      if (name === 'table' && !isInCode && attributes.role !== 'presentation' && !LAYOUT_TABLE.test(classes))
        found.tables++
      isInCode = (classes !== '' && /highlight|crayon|wp_syntax/.test(classes)) || (isInCode && name !== 'table')
      if (name !== 'img') return
      seeLink()
      const sources = sourcesOf(attributes)
      if (sources.length) found.images.push(sources)
    },
    ontext(text) {
      if (hidden) return
      found.text += text
      // A footnote's arrow leads back to its marker.
      if (link && /^\s*[^\s↩↑]/.test(text)) seeLink()
    },
    onclosetag(name) {
      const closed = open.pop()
      if (closed?.isBlock) found.text += LINE_END
      if (closed?.hides) hidden--
      if (name === 'a') link = undefined
    },
  }).end(html)
  return found
}

/** Markdown's footnote markers are numbered only in the result, and must not join the word before them. */
function withMarkersApart({children, markDefs}: TextBlock): string {
  const notes = new Set<unknown>(markDefs.filter(({_type}) => _type === 'footnote').map(({_key}) => _key))
  return children.map(({text, marks}) => (asList(marks).some((mark) => notes.has(mark)) ? ' ' : asText(text))).join('')
}

/** Holds things that can each be taken once. */
function stockOf(things: string[]): {take(thing: string): boolean; left(): string[]} {
  const counts = new Map<string, number>()
  for (const thing of things) counts.set(thing, (counts.get(thing) ?? 0) + 1)
  return {
    take(thing) {
      const count = counts.get(thing)
      if (count) counts.set(thing, count - 1)
      return Boolean(count)
    },
    left: () => [...counts].flatMap(([thing, count]) => (count ? Array<string>(count).fill(thing) : [])),
  }
}

const linesOf = (text: string): string[] =>
  text
    .split(LINE_END)
    .map((line) => line.trim())
    .filter(Boolean)

/** Most lines arrive as they are, so only the others are split into words. */
function missingWords(source: string, prose: string[], values: string[]): string[] {
  const lines = stockOf(linesOf(prose.join(LINE_END)))
  const changed = linesOf(source).filter((line) => !lines.take(line))
  if (!changed.length) return []
  const words = stockOf(wordsOf(lines.left().concat(values).join(' ')))
  // An embed has the URL of its page in place of the one that stood on a line.
  const text = changed.filter((line) => !/^https?:\S+$/.test(line) || !values.some(isEmbedOf(line))).join(' ')
  // Page builders keep encoded markup as text, which is no word.
  const missing = wordsOf(text).filter((word) => !words.take(word) && word.length < 40)
  return missing.length ? withoutDropCaps(missing, words.left()) : missing
}

const isEmbedOf = (url: string): ((value: string) => boolean) => {
  const ids = url.replace(/^\w+:\/\/[^/]*/, '').match(/[\w-]{5,}/g) ?? []
  return (value) => value.startsWith('http') && ids.some((id) => value.includes(id))
}

/** A drop cap stands apart from its word in the source only. `spare` are the result's words that the source lacks. */
function withoutDropCaps(missing: string[], spare: string[]): string[] {
  const lost = new Set(missing)
  const joined = spare.filter((word) => lost.has(word.slice(0, 1)) && lost.has(word.slice(1)))
  const halves = stockOf(joined.flatMap((word) => [word.slice(0, 1), word.slice(1)]))
  return missing.filter((word) => !halves.take(word))
}

/** A title may be stored twice and shown once, so these words need only be there. */
function missingFromSettings(phrases: Phrase[], {prose, values, rebuilt}: ResultContent): string[] {
  if (!phrases.length) return []
  const converted = new Set(wordsOf(prose.concat(values).join(' ')))
  const inSource = new Set(wordsOf(rebuilt.join(' ')))
  const isKept = (word: string, {isProse}: Phrase): boolean => converted.has(word) || (!isProse && inSource.has(word))
  return unique(phrases.flatMap((phrase) => wordsOf(phrase.text).filter((word) => !isKept(word, phrase))))
}

function urlTest(prose: string[], values: string[]): (url: string) => boolean {
  const exact = new Set(values)
  let loose: {stems: Set<string>; stemsText: string; text: string} | undefined
  return (url) => {
    if (exact.has(url) || exact.has(`image@${url}`)) return true
    if (!loose) {
      const stems = values.map((value) => (value.includes('<') ? percentDecode(value) : stem(value)))
      const bare = stems.map((value) => stem(value.replace(/^(image|file)@/, '')))
      const paths = bare.map((value) => value.replace(/^[^/]*\//, ''))
      loose = {stems: new Set([...bare, ...paths]), stemsText: stems.join('\n'), text: values.concat(prose).join('\n')}
    }
    return loose.stems.has(stem(url)) || loose.stemsText.includes(stem(url)) || loose.text.includes(url)
  }
}

/** The texts in a document. */
interface ResultContent {
  prose: string[]
  values: string[]
  /** The source and the text of each form, list of posts or shop's part that is kept to rebuild. */
  rebuilt: string[]
  /** The source of each unknown element. It may have had content, which is kept but not converted. */
  parked: string[]
  tables: number
}

const unescapeJson = (sequence: string): string => JSON.parse(`"${sequence}"`)
const textOfSource = (html: string): string =>
  htmlToText(percentDecode(html).replaceAll('<', ' <')).replace(/\\(u[\da-f]{4}|[nrt])/g, unescapeJson)

function contentOf(document: unknown, {format}: Original): ResultContent {
  const content: ResultContent = {prose: [], values: [], rebuilt: [], parked: [], tables: 0}
  visitObjects(document, (object) => {
    if (object._type === 'span') return
    if (isTextBlock(object)) {
      content.prose.push(format === 'markdown' ? withMarkersApart(object) : textOfBlock(object))
      return
    }
    const html = asText(object.html)
    if (object._type === 'html' && object.purpose) {
      if (object.purpose === 'other') content.parked.push(html)
      else content.rebuilt.push(html, textOfSource(html))
      return
    }
    if (html) content.prose.push(textOfSource(html))
    if (object._type === 'table') content.tables++
    if (object._type === 'latex') content.values.push('latex')
    for (const key in object) {
      if (key[0] === '_' && key !== '_sanityAsset') continue
      const value = object[key]
      for (const text of Array.isArray(value) ? value : [value]) if (typeof text === 'string') content.values.push(text)
    }
  })
  return content
}

/**
 * Compares a source with the document made of it, whose media still have their URLs. `leftOut` holds the markup
 * that a warning names as left out on purpose. Undefined when nothing is lost.
 */
export function findLoss(original: Original, document: unknown, leftOut: string[] = []): Loss | undefined {
  if (original.format === 'record') return undefined
  const {html, phrases} = partsOf(original)
  const source = inventory(html)
  const result = contentOf(document, original)
  const {prose, values, rebuilt, parked, tables} = result
  let excusedTables = 0
  for (const text of leftOut) {
    const parts = partsOf({...original, text})
    const excused = inventory(parts.html)
    prose.push(excused.text, parts.phrases.map(({text}) => text).join(' '))
    values.push(excused.links.concat(excused.images.flat()).join('\n'))
    excusedTables += excused.tables
  }
  const isKept = urlTest(prose, values.concat(rebuilt, parked))
  const loss = {
    words: missingWords(source.text, prose, values.concat(rebuilt)).concat(missingFromSettings(phrases, result)),
    links: unique(source.links).filter((link) => !isKept(link) && !isKept(withoutRedirector(link))),
    images: unique(source.images.filter((candidates) => !candidates.some(isKept)).map(([first = '']) => first)),
    tables: Math.max(0, source.tables - tables - excusedTables),
  }
  return loss.words.length || loss.links.length || loss.images.length || loss.tables ? loss : undefined
}
