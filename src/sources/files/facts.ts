import {posix} from 'node:path'
import {asInstant, readDate} from '../../lib/dates.ts'
import {plainKey, slugify} from '../../lib/text.ts'
import {asFields, asText, type Fields, unique} from '../../lib/values.ts'
import {draftMarksOfPage, saysScheduled} from '../../site/visibility.ts'
import {isDraftPath} from './folder/visibility.ts'

/** What a file says about itself. */
export interface Facts {
  title: string
  /** What stands in for a title: its label in menus, or else its file's or folder's name without a date or an id. */
  name: string
  slug: string
  date?: string
  modified?: string
  description: string
  /** `key` is how the file names one, and `name` how the site does. */
  authors: {key: string; name: string}[]
  categories: string[]
  tags: string[]
  cover: string
  coverAlt: string
  status: 'publish' | 'draft' | 'future'
  /** Paths at which the site showed it. */
  urls: string[]
  /** The keys of its front matter that these facts do not hold. */
  unusedKeys: string[]
  unreadDates: string[]
}

const DATE_KEYS = ['date', 'pubdate', 'pubdatetime', 'publishdate', 'publishedat', 'datepublished']

/** `status` holds all that these keys say. */
const STATUS_KEY = /^((is)?(draft|published)|private|headless|(dg)?publish)$/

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

function statusOf(frontMatter: Fields, isHidden: boolean, dates: string[]): Facts['status'] {
  const marks = draftMarksOfPage(frontMatter)
  if (isHidden || marks.some((key) => !saysScheduled(frontMatter[key]))) return 'draft'
  return marks.length || dates.some(isAhead) ? 'future' : 'publish'
}

/** A permalink with placeholders says nothing. */
const slugIn = (permalink: string): string =>
  /\{|(^|\/):[a-z]/.test(permalink) ? '' : withoutExtension(posix.basename(permalink.replace(/\/index\.html$/, '')))

/** Zola and Gatsby call a permalink `path`. Elsewhere, that key may name a file or be any word. */
const isSitePath = (value: unknown): boolean =>
  /^\S*\/\S*$/.test(asText(value)) && !/\.(?!html?$)[a-z]+$/i.test(asText(value))

const fromRoot = (path: string): string => (/^(https?:\/)?\//.test(path) ? path : `/${path}`)

/** The day in a path such as `2024/03/04/name`. */
const dayInPath = (path: string): string => /(?:^|\/)(\d{4}\/\d\d\/\d\d)\//.exec(path)?.[1]?.replaceAll('/', '-') ?? ''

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
  // Jekyll separates them with spaces.
  function list(value: unknown, separator = /(^|\/)_(posts|drafts)\//.test(path) ? ' ' : ','): string[] {
    const items = typeof value === 'string' ? value.split(value.includes(',') ? ',' : separator) : [value].flat()
    return unique(items.map(nameOf).filter(Boolean))
  }
  function date(...names: string[]): string | undefined {
    const text = asText(take(...names))
    const [instant, other] = readings(text)
    if (text && (!instant || other)) unreadDates.push(text)
    return other ? undefined : instant
  }

  const permalink = asText(take('permalink', 'url'))
  const sitePath = isSitePath(frontMatter.path) ? asText(take('path')) : ''
  const urls = [permalink, sitePath, ...[take('aliases', 'redirectfrom')].flat().map(asText)].filter(Boolean)
  const {day: dayInName, name} = partsOfName(path)
  const day = dayInName || dayInPath(permalink) || dayInPath(sitePath) || dayInPath(path)
  const stated = Object.entries(frontMatter).flatMap(([key, value]) =>
    [...DATE_KEYS, 'published'].includes(plainKey(key)) ? readings(asText(value)) : [],
  )
  const published = date(...DATE_KEYS) ?? (stated.length === 1 ? stated[0] : undefined) ?? readings(day)[0]
  const expires = date('expirydate', 'unpublishdate')
  const isHidden = isDraftPath(path) || Date.parse(expires ?? '') < Date.now()
  // Zola and Hugo keep some keys one level down.
  const nested = {...asFields(frontMatter.params), ...asFields(frontMatter.extra), ...asFields(take('taxonomies'))}
  const writers = unique([
    ...[take('author') ?? nested.author].flat().map(nameOf),
    ...list(take('authors') ?? nested.authors, ','),
  ]).filter(Boolean)
  const [cover] = [
    take('cover', 'coverimage', 'image', 'featuredimage', 'featureimage', 'heroimage', 'thumbnail', 'images'),
  ].flat()
  const {image, src, path: coverPath, url: coverUrl, alt} = asFields(cover)

  const facts = {
    title: asText(take('title') ?? asFields(frontMatter.hero).name).trim(),
    name: asText(frontMatter.name ?? frontMatter.linkTitle ?? frontMatter.sidebar_label) || name,
    slug: asText(take('slug')) || slugIn(permalink) || slugify(name) || 'index',
    date: published,
    modified: date('lastmod', 'updateddate', 'updated', 'lastmodifiedat', 'modified'),
    description: asText(take('description', 'excerpt', 'summary')).trim(),
    authors: writers.map((key) => ({key, name: key})),
    // Jekyll's `category` is one name, spaces and all.
    categories: unique([
      ...list(take('categories') ?? nested.categories),
      ...list([take('category')].flat().flatMap((item) => (typeof item === 'string' ? item.split(',') : item))),
    ]),
    tags: list(take('tags', 'tag') ?? nested.tags),
    cover: asText(cover) || asText(image ?? src ?? coverPath ?? coverUrl),
    coverAlt: asText(alt ?? take('imagealt', 'coveralt')),
    status: statusOf(frontMatter, isHidden, [...stated, published ?? '']),
    // Zola leaves out the first slash, in aliases too.
    urls: sitePath ? urls.map(fromRoot) : urls,
  }
  const unusedKeys = Object.keys(frontMatter).filter(
    (key) =>
      (!used.has(key) && !STATUS_KEY.test(plainKey(key))) ||
      (/^authors?$/i.test(key) && Boolean(frontMatter[key]) && !writers.length),
  )
  return {...facts, unusedKeys, unreadDates}
}
