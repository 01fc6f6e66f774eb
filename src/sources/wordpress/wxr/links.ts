import {asText, type Fields, unique} from '../../../lib/values.ts'
import {decodedSlug, plainText} from '../common/values.ts'
import type {Listing, ListingQuery} from '../site.ts'
import type {TermRow} from './terms.ts'
import type {ExportTypes} from './types.ts'
import type {PostRow, WxrIndex} from './wxr-index.ts'
import {metaOf, orderOf, slugOf, textOf, titleOf, type XmlRecord} from './xml-record.ts'

/** Past this many pairs of an old slug and an old date, only the present slug is paired with the old dates. */
const MAX_COMBINATIONS = 10_000

/** An export holds no term's URL, so it is made as WordPress would by default. */
export function termLink(row: TermRow, {home, hasPrettyLinks, terms}: WxrIndex): string {
  const base = row.taxonomy === 'post_tag' ? 'tag' : row.taxonomy
  if (!hasPrettyLinks) return `${home}/?${base === 'category' ? `cat=${row.id}` : `${base}=${row.slug}`}`
  const ancestry = new Set([row])
  let parent = base === 'category' ? terms.parentOf(row, row.language) : undefined
  while (parent && !ancestry.has(parent)) {
    ancestry.add(parent)
    parent = terms.parentOf(parent, row.language)
  }
  const slugs = [...ancestry].reverse().map(({slug}) => slug)
  return `${home}/${base}/${slugs.join('/')}/`
}

/** Replaces the year, month and day in a URL's path, as far as it has them. */
const withDate = (url: string, date: string): string =>
  url.replace(/\/\d{4}(\/\d\d){0,2}(?=\/)/, (part) => `/${date.replaceAll('-', '/')}`.slice(0, part.length))

/** The URLs that a post had before its slug or its date changed. */
export function formerLinks(record: XmlRecord, meta: Fields): string[] {
  const link = textOf(record, 'link')
  const slug = textOf(record, 'wp:post_name')
  const at = slug && !link.includes('?') ? link.lastIndexOf(slug) : -1
  if (at < 0) return []
  const listIn = (stored: unknown): string[] => [stored].flat().map(asText).filter(Boolean)
  const withSlug = (other: string): string => link.slice(0, at) + other + link.slice(at + slug.length)
  const bySlug = [link, ...listIn(meta._wp_old_slug).map(withSlug)]
  const dates = listIn(meta._wp_old_date)
  const toRedate = dates.length * bySlug.length > MAX_COMBINATIONS ? [link] : bySlug
  const byDate = dates.flatMap((date) => toRedate.map((url) => withDate(url, date)))
  return unique([...bySlug, ...byDate]).filter((url) => url !== link)
}

function postListing(row: PostRow, wxr: WxrIndex): Listing {
  const record = wxr.record(row)
  return {
    kind: 'post',
    type: row.type,
    id: row.id,
    parentId: row.parentId,
    link: textOf(record, 'link'),
    slug: slugOf(record),
    title: titleOf(record),
    order: orderOf(record),
    isPublic: row.status === 'publish',
    formerLinks: formerLinks(record, metaOf(record)),
  }
}

function termListing(row: TermRow, wxr: WxrIndex): Listing {
  const {id, taxonomy: type, slug, name} = row
  const link = termLink(row, wxr)
  return {kind: 'term', type, id, link, slug: decodedSlug(slug), title: plainText(name), isPublic: true}
}

/** The posts and terms that links lead to. */
export function findListings(query: ListingQuery, types: ExportTypes, wxr: WxrIndex): Listing[] {
  const {slugs = [], postIds = [], termIds = [], type} = query
  const namesOf = (kind: string): string[] => types.imported.filter((each) => each.kind === kind).map(({name}) => name)
  const [postTypes, taxonomies] = [namesOf('post'), namesOf('term')]

  const rows = type && !query.slugs ? wxr.ofType(type) : wxr.withIds(unique([...postIds, ...wxr.idsWithSlugs(slugs)]))
  const posts = rows.filter((row) => row.status !== 'trash' && postTypes.includes(row.type))

  const wantedIds = new Set(termIds)
  const bySlug = slugs.flatMap((slug) => taxonomies.flatMap((taxonomy) => wxr.terms.withSlug(taxonomy, slug)))
  const byId = termIds.length ? wxr.terms.rows.filter(({id}) => wantedIds.has(id)) : []
  const terms = [...bySlug, ...byId.filter(({taxonomy}) => !types.skipped.has(taxonomy))]
  return [...posts.map((row) => postListing(row, wxr)), ...terms.map((row) => termListing(row, wxr))]
}
