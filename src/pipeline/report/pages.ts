import {valueAt} from '../../lib/paths.ts'
import {asFields, asText, type Fields, visitObjects} from '../../lib/values.ts'
import {isTextBlock, typedList} from '../../model/portable-text.ts'

// What `replatform verify` needs of an import. The file's first line is a `PagesHeader`, and every other line a `ListedPage`.

export const PAGES_FILE = 'pages.jsonl'
export const PAGES_FORMAT = 1

export interface PagesHeader {
  format: number
  source: string
  /** Equal to `startedAt` in the report.json of the same run. */
  startedAt: string
  /** The run left out some of the source, or failed on it. */
  isPartial: boolean
}

/** Where the old site showed a document, and where the new one should. */
export interface PageUrls {
  /** The old URLs, with the permalink first. */
  addresses: string[]
  /** The new path, from the type's route. */
  path?: string
  /** Earlier URLs, which are redirected too. */
  former?: string[]
  /** Such as `/?p=12`, which not every host can redirect. */
  shortLink?: string
}

export interface PageContent {
  slug: string
  /** Samples from all over the body. */
  phrases: string[]
  /** The old site kept the page from search engines. */
  noIndex?: boolean
}

export interface ListedPage extends PageUrls, PageContent {
  id: string
  type: string
  title: string
  isDraft: boolean
}

const MAX_PHRASES = 40
const PHRASE_LENGTH = 40
const SHORTEST_PHRASE = 8

/** A phrase stays within one span, since a front end may put anything between two. */
function textsIn(body: unknown): string[] {
  const texts: string[] = []
  visitObjects(body, ({_type, text, code}) => {
    const own = (_type === 'span' && text) || (_type === 'code' && code)
    if (typeof own === 'string' && own.length >= SHORTEST_PHRASE) texts.push(own)
  })
  return texts
}

const lengthOf = (texts: string[]): number => texts.reduce((sum, {length}) => sum + length, 0)

function sample(texts: string[]): string[] {
  const step = Math.max(PHRASE_LENGTH, lengthOf(texts) / MAX_PHRASES)
  const phrases: string[] = []
  let offset = 0
  for (const text of texts) {
    for (; offset < text.length; offset += step) {
      const start = Math.max(0, Math.min(Math.floor(offset), text.length - PHRASE_LENGTH))
      phrases.push(text.slice(start, start + PHRASE_LENGTH).toWellFormed())
    }
    offset -= text.length
  }
  return phrases
}

/** Where `transform` has moved the body, it is taken to be the longest rich text. */
function bodyTexts(document: Fields, bodyPath: string): string[] {
  const body = valueAt(document, bodyPath.split('.'))
  if (body !== undefined) return textsIn(body)
  const others = Object.values(document).filter((value) => typedList(value).some(isTextBlock))
  return others.map(textsIn).sort((a, b) => lengthOf(b) - lengthOf(a))[0] ?? []
}

/** `map` may give the other fields any names, so they are recognised by their shape. */
export function pageContentOf(document: Fields, bodyPath: string | undefined): PageContent {
  const values = Object.values(document)
  return {
    slug: asText(values.map((value) => asFields(value).current).find(Boolean) ?? document.slug),
    phrases: bodyPath ? sample(bodyTexts(document, bodyPath)) : [],
    noIndex: values.some((value) => asFields(value).noIndex === true) || undefined,
  }
}
