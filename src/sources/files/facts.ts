import {posix} from 'node:path'
import {asInstant, possibleDates} from '../../lib/dates.ts'
import {plainKey, slugify} from '../../lib/text.ts'
import {asFields, asText, type Fields, unique} from '../../lib/values.ts'
import {draftMarksOfPage, saysScheduled} from '../../site/visibility.ts'
import {isDraftPath} from './folder/visibility.ts'

/** What a file says about itself. */
export interface Facts {
  title: string
  /** Stands in for a title: the page's label in menus, or else its file's or folder's name without a date or an id. */
  name: string
  slug: string
  date?: string
  modified?: string
  description: string
  /** `key` is how the file names an author, and `name` how the site does. */
  authors: {key: string; name: string}[]
  categories: string[]
  tags: string[]
  cover: string
  coverAlt: string
  status: 'publish' | 'draft' | 'future'
  /** Paths at which the site showed the page. */
  urls: string[]
  /** Whether the first of `urls` is its own, and no alias. */
  hasPermalink: boolean
  /** The keys of its front matter that these facts do not hold. */
  unusedKeys: string[]
  unreadDates: string[]
}

const DATE_KEYS = ['date', 'pubdate', 'pubdatetime', 'publishdate', 'publishedat', 'datepublished']

const COVER_KEYS = ['cover', 'coverimage', 'image', 'featuredimage', 'featureimage', 'heroimage', 'thumbnail', 'images']
/** Keys that are not reported as unused, since `status` holds all that they say. */
const STATUS_KEY = /^((is)?(draft|published)|private|headless|(dg)?publish)$/

const nameOf = (value: unknown): string => {
  const {name, display_name: shown} = asFields(value)
  return (asText(value) || asText(name ?? shown)).trim()
}

const possibleInstants = (text: string): string[] => possibleDates(text).map(asInstant)

/** A day without a time is stored as its noon in UTC. The day begins 26 hours before that in the earliest time zone. */
const isAhead = (instant: string): boolean =>
  Date.parse(instant) > Date.now() + (instant.endsWith('T12:00:00Z') ? 26 * 3_600_000 : 0)

const withoutExtension = (path: string): string => path.replace(/\.\w+$/, '')

/** The day and the name in a file's path. */
function partsOfName(path: string): {day: string; name: string} {
  // Hugo's `index.fr.md` is its folder's page in French.
  const stem = withoutExtension(path).replace(
    /(^|\/)(_?index|readme)(\.[a-z]{2}(-\w+)?)?$|\/\+?page$(?<=(app|routes)\/.*)/i,
    '',
  )
  const [, day = '', name = ''] = /^(?:(\d{4}-\d\d?-\d\d?)[-_ ](?=.))?(.*)$/s.exec(posix.basename(stem)) ?? []
  // The exports of Notion and Medium end a name with an id.
  const bare = name.replace(/ [\da-f]{32}$/, '')
  const isStory = /(^|\/)(draft|[\d-]{10})_[^/]*\.html$/.test(path)
  return {
    day: day || (/^\d{4}-\d\d-\d\d$/.test(name) ? name : ''),
    name: isStory ? bare.replace(/^draft_|-+[\da-f]{10,12}$/g, '') : bare,
  }
}

/** A permalink with placeholders gives no slug. */
const slugIn = (permalink: string): string =>
  /\{|(^|\/):[a-z]/.test(permalink) ? '' : withoutExtension(posix.basename(permalink.replace(/\/index\.html$/, '')))

/** Zola and Gatsby call a permalink `path`. Elsewhere, that key may name a file or be any word. */
const isSitePath = (value: unknown): boolean =>
  /^\S*\/\S*$/.test(asText(value)) && !/\.(?!html?$)[a-z]+$/i.test(asText(value))

const fromRoot = (path: string): string => (/^(https?:\/)?\//.test(path) ? path : `/${path}`)

/** The day in a path such as `2024/03/04/name`. */
const dayInPath = (path: string): string => /(?:^|\/)(\d{4}\/\d\d\/\d\d)\//.exec(path)?.[1]?.replaceAll('/', '-') ?? ''

/** Front matter, read by keys in any case. It remembers which keys were used, and which dates were unreadable. */
class Keys {
  readonly used = new Set<string>()
  readonly unreadDates: string[] = []
  readonly frontMatter: Fields

  constructor(frontMatter: Fields) {
    this.frontMatter = frontMatter
  }

  /** The value of the first of these keys that has one. */
  take(...names: string[]): unknown {
    const filled = Object.keys(this.frontMatter).filter((key) => (this.frontMatter[key] ?? '') !== '')
    const [key] = names.flatMap((name) => filled.filter((candidate) => plainKey(candidate) === name))
    if (key) this.used.add(key)
    return key && this.frontMatter[key]
  }

  date(...names: string[]): string | undefined {
    const text = asText(this.take(...names))
    const [instant, other] = possibleInstants(text)
    if (instant && !other) return instant
    if (text) this.unreadDates.push(text)
    return undefined
  }
}

function namesIn(value: unknown, separator = ','): string[] {
  const items = typeof value === 'string' ? value.split(value.includes(',') ? ',' : separator) : [value].flat()
  return unique(items.map(nameOf).filter(Boolean))
}

function authorsAndTerms(keys: Keys, path: string): Pick<Facts, 'authors' | 'categories' | 'tags'> {
  // Zola and Hugo keep some keys one level down.
  const {params, extra} = keys.frontMatter
  const nested = {...asFields(params), ...asFields(extra), ...asFields(keys.take('taxonomies'))}
  const authors = [
    ...namesIn([keys.take('author') ?? nested.author].flat()),
    ...namesIn(keys.take('authors') ?? nested.authors),
  ]
  // Jekyll separates terms with spaces, but its `category` is one name, spaces and all.
  const separator = /(^|\/)_(posts|drafts)\//.test(path) ? ' ' : ','
  const categories = [
    ...namesIn(keys.take('categories') ?? nested.categories, separator),
    ...[keys.take('category')].flat().flatMap((category) => namesIn(category)),
  ]
  return {
    authors: unique(authors).map((key) => ({key, name: key})),
    categories: unique(categories),
    tags: namesIn(keys.take('tags', 'tag') ?? nested.tags, separator),
  }
}

function coverOf(keys: Keys): Pick<Facts, 'cover' | 'coverAlt'> {
  const [cover] = [keys.take(...COVER_KEYS)].flat()
  const {image, src, path, url, alt} = asFields(cover)
  return {
    cover: asText(cover) || asText(image ?? src ?? path ?? url),
    coverAlt: asText(alt ?? keys.take('imagealt', 'coveralt')),
  }
}

/** `day` is the day that a path or a permalink shows. */
function publicationOf(keys: Keys, path: string, day: string): Pick<Facts, 'date' | 'status'> {
  // Any of these dates holds a page back, even an ambiguous one. `published` may be a date too.
  const stated = Object.entries(keys.frontMatter).flatMap(([key, value]) =>
    [...DATE_KEYS, 'published'].includes(plainKey(key)) ? possibleInstants(asText(value)) : [],
  )
  const date = keys.date(...DATE_KEYS) ?? (stated.length === 1 ? stated[0] : possibleInstants(day)[0])
  const hasExpired = Date.parse(keys.date('expirydate', 'unpublishdate') ?? '') < Date.now()
  const marks = draftMarksOfPage(keys.frontMatter).map((key) => keys.frontMatter[key])
  if (hasExpired || isDraftPath(path) || !marks.every(saysScheduled)) return {date, status: 'draft'}
  return {date, status: marks.length || [...stated, date ?? ''].some(isAhead) ? 'future' : 'publish'}
}

/** Reads the keys that Hugo, Jekyll, Eleventy and Astro use. */
export function factsOf(path: string, frontMatter: Fields): Facts {
  const keys = new Keys(frontMatter)
  const permalink = asText(keys.take('permalink', 'url'))
  const sitePath = isSitePath(frontMatter.path) ? asText(keys.take('path')) : ''
  const aliases = [keys.take('aliases', 'redirectfrom')].flat().map(asText)
  const urls = [permalink, sitePath, ...aliases].filter(Boolean)
  const {day, name} = partsOfName(path)
  const facts = {
    title: asText(keys.take('title') ?? asFields(frontMatter.hero).name).trim(),
    name: asText(frontMatter.name ?? frontMatter.linkTitle ?? frontMatter.sidebar_label) || name,
    slug: asText(keys.take('slug')) || slugIn(permalink) || slugify(name) || 'index',
    ...publicationOf(keys, path, day || dayInPath(permalink) || dayInPath(sitePath) || dayInPath(path)),
    modified: keys.date('lastmod', 'updateddate', 'updated', 'lastmodifiedat', 'modified'),
    description: asText(keys.take('description', 'excerpt', 'summary')).trim(),
    ...authorsAndTerms(keys, path),
    ...coverOf(keys),
    // Zola leaves out the first slash, in aliases too.
    urls: sitePath ? urls.map(fromRoot) : urls,
    hasPermalink: Boolean(permalink || sitePath),
  }
  function isUnused(key: string): boolean {
    const isUnreadAuthor = /^authors?$/i.test(key) && Boolean(frontMatter[key]) && !facts.authors.length
    return isUnreadAuthor || !(keys.used.has(key) || STATUS_KEY.test(plainKey(key)))
  }
  return {...facts, unusedKeys: Object.keys(frontMatter).filter(isUnused), unreadDates: keys.unreadDates}
}
