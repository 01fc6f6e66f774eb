import {posix} from 'node:path'
import {asInstant, readDate} from '../common/dates.ts'
import {slugify} from '../common/text.ts'
import {asFields, asText, type Fields, unique} from '../common/values.ts'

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

const withoutExtension = (path: string): string => path.replace(/\.\w+$/, '')

/** Reads the keys that Hugo, Jekyll, Eleventy and Astro use, in any case. */
export function factsOf(path: string, frontMatter: Fields): Facts {
  const used = new Set<string>()
  const unreadDates: string[] = []
  function take(...names: string[]): unknown {
    const keys = names.flatMap((name) =>
      Object.keys(frontMatter).filter((key) => key.toLowerCase().replace(/[_-]/g, '') === name),
    )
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
    return unique(items.map((item) => (asText(item) || asText(asFields(item).name)).trim()).filter(Boolean))
  }
  function date(...names: string[]): string | undefined {
    const text = asText(take(...names))
    const iso = readDate(text)
    if (text && !iso) unreadDates.push(text)
    return iso && asInstant(iso)
  }
  const says = (value: unknown, pattern: RegExp): boolean => pattern.test(String(value).toLowerCase())

  const stem = withoutExtension(path).replace(/(^|\/)_?index$/, '')
  const [, dayInName, name = ''] = /^(?:(\d{4}-\d\d-\d\d)-)?(.*)$/s.exec(posix.basename(stem)) ?? []
  const published =
    date('date', 'pubdate', 'publishdate', 'publishedat', 'datepublished') ??
    (readDate(dayInName ?? '') && asInstant(dayInName ?? ''))
  const expires = date('expirydate')
  const hides = [
    says(take('draft'), /^(true|yes|on|1)$/),
    says(take('published'), /^(false|no|off|0)$/),
    says(take('private'), /^(true|yes|on|1)$/),
    says(frontMatter.status, /^(draft|private|pending)$/),
  ]
  const isHidden = hides.includes(true) || /(^|\/)_drafts\//.test(path) || Date.parse(expires ?? '') < Date.now()
  // A day without a time has begun somewhere half a day before its noon.
  const isAhead = Date.parse(published ?? '') > Date.now() + (published?.endsWith('T12:00:00Z') ? 26 * 3_600_000 : 0)
  const writers = [take('author', 'authors')].flat().map((author) => asText(author) || asText(asFields(author).name))
  const [cover] = [
    take('cover', 'coverimage', 'image', 'featuredimage', 'featureimage', 'heroimage', 'thumbnail', 'images'),
  ].flat()
  const {image, src, path: coverPath, url: coverUrl, alt} = asFields(cover)
  const permalink = asText(take('permalink', 'url'))

  const facts = {
    title: asText(take('title')).trim(),
    slug:
      asText(take('slug')) ||
      (permalink.includes('{') ? '' : withoutExtension(posix.basename(permalink.replace(/\/index\.html$/, '')))) ||
      slugify(name) ||
      'index',
    date: published,
    modified: date('lastmod', 'updateddate', 'updated', 'lastmodifiedat', 'modified'),
    description: asText(take('description', 'excerpt', 'summary')).trim(),
    author: writers[0]?.trim() ?? '',
    categories: list(take('categories', 'category')),
    tags: list(take('tags', 'tag')),
    cover: asText(cover) || asText(image ?? src ?? coverPath ?? coverUrl),
    coverAlt: asText(alt ?? take('imagealt', 'coveralt')),
    status: isHidden ? ('draft' as const) : isAhead ? ('future' as const) : ('publish' as const),
    addresses: [permalink, ...[take('aliases', 'redirectfrom')].flat().map(asText)].filter(Boolean),
  }
  // A post has one author; with several, the key is listed, so that `transform` can keep the rest.
  const unusedKeys = Object.keys(frontMatter).filter(
    (key) => !used.has(key) || (/^authors?$/i.test(key) && writers.length > 1),
  )
  return {...facts, unusedKeys, unreadDates}
}
