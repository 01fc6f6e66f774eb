import {htmlToLines, htmlToText} from '../../../lib/html-text.ts'
import {percentDecode, shortHash, slugify} from '../../../lib/text.ts'
import {addTo, asFields, asText, type Fields, unique} from '../../../lib/values.ts'
import {isoDate, offsetBetween} from '../common/dates.ts'
import {optionalId, personName, website} from '../common/values.ts'
import type {Extensible} from '../plugins/plugin.ts'
import type {Attachment, Author, Comment, Post, Settings, Term} from '../site.ts'
import {isWordPressUpload} from '../uploads.ts'
import {type TermRow, usedTerm, usedTerms} from './terms.ts'
import {markUnreadable} from './too-large.ts'
import {attachmentFile, type Card, type Catalogue, metaOf, value} from './wxr-index.ts'
import type {XmlRecord} from './xml-record.ts'

/** What the site's plugins add to its items. */
export interface Extender {
  languageOf(record: XmlRecord, meta: Fields): string | undefined
  extend<T extends Extensible>(item: T, record: XmlRecord | undefined): T
}

/** Of a post's old slugs with its old dates. Beyond it, only the present slug gets the old dates. */
const MAX_COMBINATIONS = 10_000

/** A login is personal data, and an id outlives its document. */
export function authorIdOf(login: string, {users}: Catalogue): string | undefined {
  const user = users.get(login)
  return (user && optionalId(value(user, 'wp:author_id'))) ?? (login ? `x${shortHash(login, 10)}` : undefined)
}

export function toAuthor(login: string, isPublic: boolean, catalogue: Catalogue): Author {
  const user = catalogue.users.get(login)
  const id = authorIdOf(login, catalogue) ?? ''
  const name = personName((user && value(user, 'wp:author_display_name')) || login)
  const slug = login.includes('@') ? slugify(name) : login.toLowerCase().replace(/[\s.]+/g, '-')
  return {
    kind: 'author',
    id,
    name,
    slug,
    isPublic,
    link: `${catalogue.home}/${catalogue.hasPrettyLinks ? `author/${slug}/` : `?author=${id}`}`,
  }
}

export function termLink(row: TermRow, catalogue: Catalogue): string {
  const {home, hasPrettyLinks, terms} = catalogue
  const base = row.taxonomy === 'post_tag' ? 'tag' : row.taxonomy
  if (!hasPrettyLinks) return `${home}/?${base === 'category' ? `cat=${row.id}` : `${base}=${row.slug}`}`
  const line = new Set([row])
  for (let term: TermRow | undefined = row; base === 'category' && term?.parentSlug; ) {
    term = terms.find(row.taxonomy, term.parentSlug, row.language)
    if (!term || line.has(term)) break
    line.add(term)
  }
  return `${home}/${base}/${[...line]
    .reverse()
    .map(({slug}) => slug)
    .join('/')}/`
}

export function toTerm(row: TermRow, catalogue: Catalogue, plugins: Extender): Term {
  const meta = row.record ? metaOf(row.record) : {}
  const name = htmlToText(row.name) || percentDecode(row.slug)
  const description = htmlToLines(row.description)
  const term: Term = {
    kind: 'term',
    id: row.id,
    type: row.taxonomy,
    name,
    slug: percentDecode(row.slug),
    description,
    descriptionHtml: row.description,
    link: termLink(row, catalogue),
    parentId: row.parentSlug
      ? (catalogue.terms.find(row.taxonomy, row.parentSlug, row.language)?.id ?? `x${shortHash(row.parentSlug, 12)}`)
      : undefined,
    meta,
    fields: {},
    language: row.language,
    translations: row.translations,
  }
  return row.record?.isTooLarge ? markUnreadable(term) : plugins.extend(term, row.record)
}

export function formerLinks(record: XmlRecord, meta: Fields): string[] {
  const link = value(record, 'link')
  const slug = value(record, 'wp:post_name')
  const at = slug && !link.includes('?') ? link.lastIndexOf(slug) : -1
  if (at < 0) return []
  const listed = (key: string): string[] => [meta[key] ?? []].flat().map(asText).filter(Boolean)
  const slugged = [link, ...listed('_wp_old_slug').map((old) => link.slice(0, at) + old + link.slice(at + slug.length))]
  const dates = listed('_wp_old_date')
  const redated = dates.length * slugged.length > MAX_COMBINATIONS ? [link] : slugged
  const dated = dates.flatMap((date) =>
    redated.map((url) =>
      url.replace(/\/\d{4}(\/\d\d){0,2}(?=\/)/, (part) => `/${date.replaceAll('-', '/')}`.slice(0, part.length)),
    ),
  )
  return unique([...slugged, ...dated]).filter((url) => url !== link)
}

/** How far the site's clock was ahead of UTC when an item was written. */
export function offsetOf(record: XmlRecord, catalogue: Catalogue): number {
  const local = value(record, 'wp:post_date')
  return offsetBetween(local, value(record, 'wp:post_date_gmt')) ?? catalogue.offsetAt(local)
}

export function toPost(card: Card, catalogue: Catalogue, plugins: Extender): Post {
  const record = catalogue.record(card)
  const text = (name: string): string => value(record, name)
  const meta = metaOf(record)
  const used = record.children.flatMap((child) => (child.name === 'category' && usedTerm(child)) || [])
  const language = plugins.languageOf(record, meta)
  const rows = unique(used.flatMap(({taxonomy, slug}) => catalogue.terms.find(taxonomy, slug, language) ?? []))
  const terms = new Map<string, string[]>()
  for (const {taxonomy, id} of rows) addTo(terms, taxonomy, id)

  const offset = offsetOf(record, catalogue)
  const post: Post = {
    kind: 'post',
    id: card.id,
    type: card.type,
    title: htmlToText(text('title')),
    slug: percentDecode(text('wp:post_name')),
    link: text('link'),
    status: card.status,
    hasPassword: card.hasPassword,
    date: isoDate(text('wp:post_date_gmt'), text('wp:post_date'), offset),
    day: /^[1-9]\d{3}-\d\d-\d\d/.exec(text('wp:post_date'))?.[0],
    modified: isoDate(text('wp:post_modified_gmt'), text('wp:post_modified'), offset),
    authorId: authorIdOf(card.creator, catalogue),
    parentId: card.parentId,
    order: Number(text('wp:menu_order')) || 0,
    sticky: text('wp:is_sticky') === '1',
    format: usedTerms(record, 'post_format')[0]?.replace('post-format-', ''),
    featuredMediaId: optionalId([meta._thumbnail_id].flat()[0]),
    content: {stored: record.values['content:encoded'] ?? ''},
    excerpt: {stored: record.values['excerpt:encoded'] ?? ''},
    terms: Object.fromEntries(terms),
    meta,
    fields: {},
    language,
    formerLinks: formerLinks(record, meta),
  }
  return card.isTooLarge ? markUnreadable(post) : plugins.extend(post, record)
}

export const isHiddenAttachment = ({status}: Card): boolean => status === 'private' || status === 'trash'

export function toAttachment(card: Card, catalogue: Catalogue): Attachment {
  const record = catalogue.record(card)
  const meta = metaOf(record)
  const details = asFields(meta._wp_attachment_metadata)
  const camera = asFields(details.image_meta)
  return {
    kind: 'attachment',
    id: card.id,
    ...attachmentFile(record, meta),
    slug: percentDecode(value(record, 'wp:post_name')),
    link: value(record, 'link'),
    sizeNames: Object.values(asFields(details.sizes)).map((size) => asText(asFields(size).file)),
    title: htmlToText(value(record, 'title')),
    alt: htmlToText(asText(meta._wp_attachment_image_alt)),
    caption: value(record, 'excerpt:encoded'),
    description: htmlToText(value(record, 'content:encoded')),
    credit: htmlToText(asText(camera.credit) || asText(camera.copyright)),
    order: Number(value(record, 'wp:menu_order')) || 0,
    isHidden: isHiddenAttachment(card),
  }
}

function commentSkipReason(approved: string, type: string): string | undefined {
  if (approved !== '1') return 'not approved'
  // Plugins keep their logs, such as notes on orders, as comments of their own types.
  return type === 'comment' || type === 'review' ? undefined : `of the type ${type}`
}

export function toComments(card: Card, catalogue: Catalogue, plugins: Extender): Comment[] {
  const records = catalogue.record(card).children.filter(({name}) => name === 'wp:comment')
  return records.map((record, index) => {
    const text = (name: string): string => value(record, `wp:comment_${name}`)
    const type = text('type') || 'comment'
    const comment: Comment = {
      kind: 'comment',
      id: optionalId(text('id')) ?? `${card.id}-${index}`,
      postId: card.id,
      parentId: optionalId(text('parent')),
      authorName: personName(text('author')),
      authorUrl: website(text('author_url')),
      date: isoDate(text('date_gmt'), text('date'), catalogue.offsetAt(text('date'))),
      content: {stored: text('content')},
      skipReason: commentSkipReason(text('approved'), type),
    }
    return plugins.extend(comment, record)
  })
}

/** An export holds no options. Its head has the title and the icon, and the front page is the one at the home URL. */
export function toSettings(catalogue: Catalogue): Settings {
  const {channel, home} = catalogue
  const isAtHome = (card: Card): boolean =>
    card.status === 'publish' && value(catalogue.record(card), 'link').replace(/\/+$/, '') === home
  const frontPageId = catalogue.ofType('page').find(isAtHome)?.id
  // WordPress.com puts its own logo there.
  const iconUrl = isWordPressUpload(channel.image ?? '') ? channel.image : undefined
  return {
    kind: 'settings',
    id: 'site',
    title: htmlToText(channel.title ?? ''),
    description: htmlToText(channel.description ?? ''),
    iconUrl,
    frontPageId,
    gaps: [{fields: ['logo', 'postsPage', ...(catalogue.ofType('page').length ? [] : ['frontPage'])]}],
  }
}
