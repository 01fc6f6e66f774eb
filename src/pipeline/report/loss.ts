import {Parser} from 'htmlparser2'
import {htmlToText} from '../../lib/html-text.ts'
import {percentDecode, wordsOf} from '../../lib/text.ts'
import {asList, asText, memoize, parseJson, unique, visitObjects} from '../../lib/values.ts'
import {isTextBlock, type TextBlock, textOfBlock} from '../../model/portable-text.ts'
import type {Original} from './original.ts'
import {plainHtmlOf} from './plain-markdown.ts'
import {contentOfData, phrasesInMarkup} from './settings-text.ts'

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
function partsOf({format, text}: Original): {html: string; phrases: string[]} {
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

/** One that is broken at the source, or that only an editor saw, is no loss. */
const leadsSomewhere = (href = ''): boolean =>
  !/^\s*($|#|javascript:)|\/wp-admin\/|[<>"]/i.test(href) && (!/^\s*https?:/i.test(href) || URL.canParse(href))

function inventory(html: string): {text: string; links: string[]; images: string[][]; tables: number} {
  const found = {text: '', links: [] as string[], images: [] as string[][], tables: 0}
  const hides: boolean[] = []
  /** By depth: whether the open element stands on lines of its own. */
  const blocks: boolean[] = []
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
      const isHidden =
        NOT_FOR_READERS.test(name) ||
        (name === 'button' && /^copy/i.test(attributes['aria-label'] ?? classes)) ||
        (name === 'span' && classes.includes('speechify-ignore')) ||
        (classes !== '' && isDecoration(classes)) ||
        (style !== '' && /mso-list:\s*ignore/i.test(style))
      hides.push(isHidden)
      hidden += Number(isHidden)
      if (hidden) return
      const isBlock = !INLINE.test(name) || (style !== '' && /display:\s*block/.test(style))
      if (isBlock) found.text += LINE_END
      blocks[hides.length] = isBlock
      if (name === 'a') link = leadsSomewhere(attributes.href) ? attributes.href : undefined
      if (name === 'img') seeLink()
      if (name === 'table' && !isInCode && attributes.role !== 'presentation' && !LAYOUT_TABLE.test(classes))
        found.tables++
      isInCode = (classes !== '' && /highlight|crayon|wp_syntax/.test(classes)) || (isInCode && name !== 'table')
      if (name !== 'img') return
      const sources = Object.entries(attributes).flatMap(([key, value]) =>
        /src|original/.test(key) ? value.split(/,?\s+/) : [],
      )
      if (sources.length && attributes.width !== '1')
        found.images.push(sources.filter((source) => !/^[\d.]+[wx]$/.test(source)))
    },
    ontext(text) {
      if (hidden) return
      found.text += text
      // A footnote's arrow leads back to its marker.
      if (link && /^\s*[^\s↩↑]/.test(text)) seeLink()
    },
    onclosetag(name) {
      if (blocks[hides.length] || !INLINE.test(name)) found.text += LINE_END
      blocks[hides.length] = false
      if (name === 'a') link = undefined
      hidden -= Number(hides.pop() ?? false)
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
function missingFromSettings(phrases: string[], texts: string[]): string[] {
  if (!phrases.length) return []
  const present = new Set(wordsOf(texts.join(' ')))
  return unique(wordsOf(phrases.join(' '))).filter((word) => !present.has(word))
}

function urlTest(prose: string[], values: string[]): (url: string) => boolean {
  const exact = new Set(values)
  let loose: {stems: Set<string>; stemsText: string; text: string} | undefined
  return (url) => {
    if (exact.has(url) || exact.has(`image@${url}`)) return true
    if (!loose) {
      const stems = values.map((value) => (value.includes('<') ? percentDecode(value) : stem(value)))
      const bare = stems.map((one) => stem(one.replace(/^(image|file)@/, '')))
      const paths = bare.map((one) => one.replace(/^[^/]*\//, ''))
      loose = {stems: new Set([...bare, ...paths]), stemsText: stems.join('\n'), text: values.concat(prose).join('\n')}
    }
    return loose.stems.has(stem(url)) || loose.stemsText.includes(stem(url)) || loose.text.includes(url)
  }
}

/** `parked`: the values of html blocks that hold an element which may have had content. That is kept, not converted. */
function contentOf(
  document: unknown,
  {format}: Original,
): {prose: string[]; values: string[]; parked: string[]; tables: number} {
  const content = {prose: [] as string[], values: [] as string[], parked: [] as string[], tables: 0}
  visitObjects(document, (object) => {
    if (object._type === 'span') return
    if (object._type === 'table') content.tables++
    if (isTextBlock(object)) {
      content.prose.push(format === 'markdown' ? withMarkersApart(object) : textOfBlock(object))
      return
    }
    if (object._type === 'html' && object.purpose === 'other') {
      content.parked.push(asText(object.html))
      return
    }
    if (object._type === 'latex') content.values.push('latex')
    for (const key in object) {
      if (key[0] === '_' && key !== '_sanityAsset') continue
      const value = object[key]
      for (const text of Array.isArray(value) ? value : [value]) if (typeof text === 'string') content.values.push(text)
      if (key === 'html' && typeof value === 'string')
        content.prose.push(
          htmlToText(percentDecode(value).replaceAll('<', ' <')).replace(/\\(u[\da-f]{4}|[nrt])/g, unescapeJson),
        )
    }
  })
  return content
}

const unescapeJson = (sequence: string): string => JSON.parse(`"${sequence}"`)

/**
 * Compares a source with the document made of it, whose media still have their URLs. `leftOut` holds the markup
 * that a warning names as left out on purpose. Undefined when nothing is lost.
 */
export function findLoss(original: Original, document: unknown, leftOut: string[] = []): Loss | undefined {
  if (original.format === 'record') return undefined
  const {html, phrases} = partsOf(original)
  const source = inventory(html)
  const {prose, values, parked, tables} = contentOf(document, original)
  let excusedTables = 0
  for (const text of leftOut) {
    const parts = partsOf({...original, text})
    const excused = inventory(parts.html)
    prose.push(excused.text, parts.phrases.join(' '))
    values.push(excused.links.concat(excused.images.flat()).join('\n'))
    excusedTables += excused.tables
  }
  const isKept = urlTest(prose, values.concat(parked))
  const loss = {
    words: missingWords(source.text, prose, values).concat(missingFromSettings(phrases, prose.concat(values))),
    links: unique(source.links).filter((link) => !isKept(link) && !isKept(withoutRedirector(link))),
    images: unique(source.images.filter((candidates) => !candidates.some(isKept)).map(([first = '']) => first)),
    tables: Math.max(0, source.tables - tables - excusedTables),
  }
  return loss.words.length || loss.links.length || loss.images.length || loss.tables ? loss : undefined
}
