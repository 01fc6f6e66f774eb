import {posix} from 'node:path'
import {asInstant, readDate} from '../common/dates.ts'
import {slugify} from '../common/text.ts'
import {asFields, asText, type Fields, unique} from '../common/values.ts'
import {hidesItself, isVisibilityKey, plainKey} from './visibility.ts'

/** What a file says about itself. */
export interface Facts {
  title: string
  slug: string
  date?: string
  modified?: string
  description: string
  author: string
  categories: string[]
  tags: string[]
  cover: string
  coverAlt: string
  status: 'publish' | 'draft' | 'future'
  /** Paths at which the site showed it. */
  addresses: string[]
  /** The keys of its front matter that these facts do not hold. */
  unusedKeys: string[]
  unreadDates: string[]
}

const DATE_KEYS = ['date', 'pubdate', 'pubdatetime', 'publishdate', 'publishedat', 'datepublished']

const nameOf = (value: unknown): string => {
  const {name, display_name: shown} = asFields(value)
  return (asText(value) || asText(name ?? shown)).trim()
}

/** Every day that a date could mean. */
const readings = (text: string): string[] =>
  unique((['dmy', 'mdy'] as const).flatMap((order) => readDate(text, order) ?? [])).map(asInstant)

/** A day without a time has begun somewhere half a day before its noon. */
const isAhead = (instant: string): boolean =>
  Date.parse(instant) > Date.now() + (instant.endsWith('T12:00:00Z') ? 26 * 3_600_000 : 0)

const withoutExtension = (path: string): string => path.replace(/\.\w+$/, '')

/** Reads the keys that Hugo, Jekyll, Eleventy and Astro use, in any case. */
export function factsOf(path: string, frontMatter: Fields): Facts {
  const used = new Set<string>()
  const unreadDates: string[] = []
  function take(...names: string[]): unknown {
    const keys = names.flatMap((name) => Object.keys(frontMatter).filter((key) => plainKey(key) === name))
    const key = keys.find((candidate) => frontMatter[candidate] != null && frontMatter[candidate] !== '')
    if (key) used.add(key)
    return key && frontMatter[key]
  }
  function list(value: unknown): string[] {
    // Jekyll separates them with spaces.
    const items =
      typeof value === 'string'
        ? value.split(value.includes(',') || !/(^|\/)_(posts|drafts)\//.test(path) ? ',' : ' ')
        : [value].flat()
    return unique(items.map(nameOf).filter(Boolean))
  }
  function date(...names: string[]): string | undefined {
    const text = asText(take(...names))
    const [instant, other] = readings(text)
    if (text && (!instant || other)) unreadDates.push(text)
    return other ? undefined : instant
  }

  // Hugo's `index.fr.md` is its folder's page in French.
  const stem = withoutExtension(path).replace(/(^|\/)_?index(\.[a-z]{2}(-\w+)?)?$/, '')
  const [, dayInName = '', name = ''] = /^(?:(\d{4}-\d\d?-\d\d?)-)?(.*)$/s.exec(posix.basename(stem)) ?? []
  const stated = Object.entries(frontMatter).flatMap(([key, value]) =>
    [...DATE_KEYS, 'published'].includes(plainKey(key)) ? readings(asText(value)) : [],
  )
  const published = date(...DATE_KEYS) ?? (stated.length === 1 ? stated[0] : undefined) ?? readings(dayInName)[0]
  const expires = date('expirydate', 'unpublishdate')
  const isHidden = hidesItself(frontMatter) || /(^|\/)_drafts\//.test(path) || Date.parse(expires ?? '') < Date.now()
  const writers = [take('author', 'authors')].flat().map(nameOf)
  const [cover] = [
    take('cover', 'coverimage', 'image', 'featuredimage', 'featureimage', 'heroimage', 'thumbnail', 'images'),
  ].flat()
  const {image, src, path: coverPath, url: coverUrl, alt} = asFields(cover)
  const permalink = asText(take('permalink', 'url'))

  const facts = {
    title: asText(take('title')).trim(),
    slug:
      asText(take('slug')) ||
      (/\{|(^|\/):[a-z]/.test(permalink)
        ? ''
        : withoutExtension(posix.basename(permalink.replace(/\/index\.html$/, '')))) ||
      slugify(name) ||
      'index',
    date: published,
    modified: date('lastmod', 'updateddate', 'updated', 'lastmodifiedat', 'modified'),
    description: asText(take('description', 'excerpt', 'summary')).trim(),
    author: writers[0] ?? '',
    // Jekyll's `category` is one name, spaces and all.
    categories: unique([
      ...list(take('categories')),
      ...list([take('category')].flat().flatMap((item) => (typeof item === 'string' ? item.split(',') : item))),
    ]),
    tags: list(take('tags', 'tag')),
    cover: asText(cover) || asText(image ?? src ?? coverPath ?? coverUrl),
    coverAlt: asText(alt ?? take('imagealt', 'coveralt')),
    status: isHidden
      ? ('draft' as const)
      : [...stated, published ?? ''].some(isAhead)
        ? ('future' as const)
        : ('publish' as const),
    addresses: [permalink, ...[take('aliases', 'redirectfrom')].flat().map(asText)].filter(Boolean),
  }
  // A post has one author; with several, the key is listed, so that `transform` can keep the rest.
  const unusedKeys = Object.keys(frontMatter).filter(
    (key) =>
      (!used.has(key) && !isVisibilityKey(key)) ||
      (/^authors?$/i.test(key) && (writers.length > 1 || (Boolean(frontMatter[key]) && !writers[0]))),
  )
  return {...facts, unusedKeys, unreadDates}
}
