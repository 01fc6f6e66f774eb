import {htmlToText} from '../../../lib/html-text.ts'
import {asFields, asText, isObject, mapFields, unique, visitObjects} from '../../../lib/values.ts'
import type {Warning} from '../../../lib/warning.ts'
import type {MenuLink, SiteItem} from '../../../site/items.ts'
import type {Post} from '../site.ts'
import {textOf} from '../wxr/xml-record.ts'
import {unreadContent} from './helpers.ts'
import type {Extensible, Plugin, RestAccess, RestHooks} from './plugin.ts'

// qTranslate keeps all languages in one text: `[:en]Harbour[:de]Hafen[:]`. Older versions use comments or braces.

const TAG = /(\[:(?:[a-z]{2,3})?\]|<!--:(?:[a-z]{2,3})?-->|\{:(?:[a-z]{2,3})?\})/
const OPENING = /\[:([a-z]{2})\]|<!--:([a-z]{2})-->|\{:([a-z]{2})\}/g

/** A single unclosed tag does not count: it may be something else, such as a symbol in a code sample. */
function languagesIn(text: string): string[] {
  if (!/[[{-]:[a-z]{2}[\]}-]/.test(text)) return []
  const codes = unique([...text.matchAll(OPENING)].map((match) => match.slice(1).join('')))
  const isClosed = /\[:\]|<!--:-->|\{:\}/.test(text)
  const before = text.slice(0, text.search(OPENING))
  // In code, a bracket follows a name: `params[:id]`.
  if (/[\w)\]]/.test(before.slice(-1))) return []
  return isClosed || (codes.length > 1 && !before.trim()) ? codes : []
}

/** Text outside any tag belongs to every language. Where the language is missing, the first stands in, as on the site. */
function textInLanguage(text: string, language: string): string {
  const codes = languagesIn(text)
  if (!codes.length) return text
  const wanted = codes.includes(language) ? language : codes[0]
  // Texts and tags alternate, and each tag tells the language of the text after it.
  const parts = text.split(TAG)
  const isWanted = (tag = ''): boolean => [undefined, wanted].includes(/[a-z]+/.exec(tag)?.[0])
  return parts.filter((_, index) => index % 2 === 0 && isWanted(parts[index - 1])).join('')
}

function dataInLanguage(data: unknown, language: string): unknown {
  if (typeof data === 'string') return textInLanguage(data, language)
  if (Array.isArray(data)) return data.map((item) => dataInLanguage(item, language))
  return isObject(data) ? mapFields(data, (field) => dataInLanguage(field, language)) : data
}

function split(post: Post): Post[] | undefined {
  const languages = unique(
    [post.title, post.content.stored, post.excerpt.stored].flatMap((text) => languagesIn(text ?? '')),
  )
  if (!languages.length) return undefined
  const idOf = (language: string): string => (language === languages[0] ? post.id : `${post.id}-${language}`)
  const translations = Object.fromEntries(languages.map((language) => [language, idOf(language)]))
  return languages.map((language) => {
    const version = {...(dataInLanguage(post, language) as Post), id: idOf(language), language, translations}
    if (version.id === post.id) return version
    const link = `${post.link}${post.link.includes('?') ? '&' : '?'}lang=${language}`
    // Rendered content is in the default language only, unless it still has the tags.
    const content = languagesIn(post.content.rendered ?? '').length ? version.content : {stored: version.content.stored}
    return {...version, link, formerLinks: [], content, splitFrom: post.id}
  })
}

function inFirstLanguage(text: string, warnings: Warning[]): string {
  const [first, ...others] = languagesIn(text)
  if (others.length)
    warnings.push({
      code: 'languages-left-out',
      message: 'A name or a label is written in several languages for qTranslate. Only the first is stored.',
      advice: 'Add the translations in the Studio. Each case has them all.',
      detail: text,
    })
  return first ? textInLanguage(text, first) : text
}

/** A comment's HTML has its brackets escaped, so that they start no shortcode. */
function commentInFirstLanguage(html: string, warnings: Warning[]): string {
  return html.replace(/(?<=^|>)[^<]+/g, (text) =>
    inFirstLanguage(text.replaceAll('&#91;', '['), warnings).replaceAll('[', '&#91;'),
  )
}

/** A target's title that the menu does not show is only compared with the link's, and so needs no warning. */
function reviseUnshownTitles(links: MenuLink[]): void {
  for (const {title, target, items} of links) {
    if (target && (title || !target.isPublic)) target.title = inFirstLanguage(target.title, [])
    reviseUnshownTitles(items)
  }
}

/** Only posts are split by language. Every other item keeps the first language of each text. */
function keepFirstLanguage(item: SiteItem, warnings: Warning[]): void {
  const content = item.kind === 'comment' ? item.content : undefined
  if (content) content.text = commentInFirstLanguage(content.text, warnings)
  if (item.kind === 'menu') reviseUnshownTitles(item.items)
  const skipped: unknown[] = [item.original, content]
  visitObjects(item, (object) => {
    if (skipped.includes(object)) return
    for (const [name, value] of Object.entries(object)) {
      if (typeof value === 'string') object[name] = inFirstLanguage(value, warnings)
      // Meta and plain values are shared with the item that `transform` gets, which keeps every language.
      else if (name === 'meta' || name === 'value') object[name] = structuredClone(value)
    }
  })
}

/** A title is read as HTML, which would drop the comments between its languages. */
function keepTagsInTitle(item: Extensible, title: string): void {
  if (item.kind === 'post' && title.includes('<!--:')) item.title = htmlToText(title.replace(/<!--:(\w*)-->/g, '[:$1]'))
}

function readRest(site: RestAccess): RestHooks {
  // Whether an editor gets the stored text, with all its languages, depends on the version and its settings.
  let showsTags = false
  return {
    extend(batch) {
      for (const {item, answer} of batch) {
        const title = asText(asFields(answer.title).raw)
        showsTags ||= languagesIn(title).length > 0
        keepTagsInTitle(item, title)
      }
    },
    *diagnostics() {
      if (/<meta name=.generator. content=.qTranslate/i.test(site.sourcePage) && !showsTags)
        yield unreadContent(
          'qTranslate',
          'The site uses qTranslate, which shows this caller one language only.',
          'Import an export file (Tools → Export) to get a document for each language.',
        )
    },
  }
}

export const qTranslate: Plugin = {
  split,
  revise: keepFirstLanguage,
  readExport: () => ({extend: (item, record) => keepTagsInTitle(item, record ? textOf(record, 'title') : '')}),
  readRest,
}
