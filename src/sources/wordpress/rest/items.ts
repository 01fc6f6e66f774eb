import type * as wp from 'wp-types'
import {asFields, asList, asText, type Fields} from '../../../lib/values.ts'
import {isoDate, offsetBetween} from '../common/dates.ts'
import type {ClassicItem} from '../common/menus.ts'
import {isCoreType} from '../common/roles.ts'
import {
  decodedSlug,
  descriptions,
  fileDetails,
  optionalId,
  personName,
  plainText,
  validIds,
  website,
} from '../common/values.ts'
import type {Attachment, Author, Body, Comment, ContentType, Listing, Post, Term} from '../site.ts'
import {isAutomatic} from './excerpts.ts'

/** Only the keys that WordPress documents, so that a misspelt key does not compile. No value is trusted. */
export type Untrusted<Documented> = {[Key in keyof Documented as string extends Key ? never : Key]?: unknown}

type PostAnswer = Untrusted<wp.WP_REST_API_Post & wp.WP_REST_API_Page>

export function bodyOf(field: unknown): Body {
  const {raw, rendered} = asFields(field)
  return {
    stored: typeof raw === 'string' ? raw : undefined,
    rendered: typeof rendered === 'string' ? rendered : undefined,
  }
}

function markupOf(field: unknown): string {
  const {stored, rendered} = bodyOf(field)
  return stored ?? rendered ?? asText(field)
}

export const titleOf = (field: unknown): string => plainText(markupOf(field))

/** How far the site's clock was ahead of UTC when an item was written. */
export const offsetOf = (item: PostAnswer): number => offsetBetween(asText(item.date), asText(item.date_gmt)) ?? 0

/** The keys that the API has only for a type that declares them, each with the document's name for it. */
const OPTIONAL_KEYS = Object.entries({
  title: 'title',
  content: 'content',
  excerpt: 'excerpt',
  author: 'author',
  featured_media: 'featuredMedia',
  parent: 'parent',
  menu_order: 'order',
} satisfies PostAnswer)

/** An answer has a taxonomy's term ids under the taxonomy's `alias`. */
function termIdsIn(item: Fields, taxonomies: ContentType[]): Post['terms'] {
  return Object.fromEntries(taxonomies.map(({name, alias = name}) => [name, validIds(asList(item[alias]))]))
}

export function toPost(item: PostAnswer, type: string, taxonomies: ContentType[]): Post {
  const content = bodyOf(item.content)
  const excerpt = bodyOf(item.excerpt)
  if (excerpt.stored === undefined && excerpt.rendered && isAutomatic(excerpt.rendered, content.rendered ?? ''))
    excerpt.rendered = ''

  const date = isoDate(asText(item.date_gmt), asText(item.date))
  return {
    kind: 'post',
    id: asText(item.id),
    type,
    title: titleOf(item.title),
    slug: decodedSlug(item.slug),
    link: asText(item.link),
    status: asText(item.status) || 'publish',
    hasPassword: asFields(item.content).protected === true || Boolean(item.password),
    date,
    day: date && asText(item.date).slice(0, 10),
    // For a draft that was saved once, WordPress makes up `modified_gmt` from today's offset, whatever the season.
    modified:
      item.modified === item.date ? date : isoDate(asText(item.modified_gmt), asText(item.modified), offsetOf(item)),
    authorId: optionalId(item.author),
    parentId: optionalId(item.parent),
    order: Number(item.menu_order) || 0,
    sticky: item.sticky === true,
    format: item.format === 'standard' ? undefined : asText(item.format) || undefined,
    featuredMediaId: optionalId(item.featured_media),
    unsupported: isCoreType(type) ? undefined : OPTIONAL_KEYS.flatMap(([key, field]) => (key in item ? [] : [field])),
    content,
    excerpt,
    terms: termIdsIn(item, taxonomies),
    guid: markupOf(item.guid) || undefined,
    formerLinks: [],
    meta: asFields(item.meta),
    fields: {},
  }
}

export function toTerm(item: Untrusted<wp.WP_REST_API_Term>, type: string): Term {
  return {
    kind: 'term',
    id: asText(item.id),
    type,
    name: plainText(item.name),
    slug: decodedSlug(item.slug),
    ...descriptions(item.description),
    link: asText(item.link),
    parentId: optionalId(item.parent),
    meta: asFields(item.meta),
    fields: {},
  }
}

export const LISTING_FIELDS = 'id,link,slug,title,name,status,parent,menu_order'

export function toListing(item: PostAnswer & {name?: unknown}, {kind, name: type}: ContentType): Listing {
  return {
    kind,
    type,
    id: asText(item.id),
    link: asText(item.link),
    slug: decodedSlug(item.slug),
    title: titleOf(item.title ?? item.name),
    parentId: optionalId(item.parent),
    order: Number(item.menu_order) || 0,
    isPublic: (item.status ?? 'publish') === 'publish',
  }
}

export function toAuthor(item: Untrusted<wp.WP_REST_API_User>, isPublic: boolean): Author {
  const largest = Object.entries(asFields(item.avatar_urls)).sort(([a], [b]) => Number(b) - Number(a))[0]
  return {
    kind: 'author',
    id: asText(item.id),
    name: personName(item.name),
    slug: decodedSlug(item.slug),
    link: asText(item.link),
    url: website(item.url),
    ...descriptions(item.description),
    avatarUrl: asText(largest?.[1]) || undefined,
    isPublic,
  }
}

/** Naming the fields keeps the commenters' email and IP addresses from leaving the site. */
export const COMMENT_FIELDS = 'id,post,parent,author_name,author_url,date,date_gmt,content,status'

export function toComment(item: Untrusted<wp.WP_REST_API_Comment>): Comment {
  return {
    kind: 'comment',
    id: asText(item.id),
    postId: asText(item.post),
    parentId: optionalId(item.parent),
    authorName: personName(item.author_name),
    authorUrl: website(item.author_url),
    date: isoDate(asText(item.date_gmt), asText(item.date)),
    content: bodyOf(item.content),
    skipReason: (item.status ?? 'approved') === 'approved' ? undefined : 'not approved',
  }
}

export const ATTACHMENT_FIELDS = 'id,slug,link,source_url,title,alt_text,caption,description,media_details'

export function toAttachment(item: Untrusted<wp.WP_REST_API_Attachment>): Attachment {
  // A rendered description starts with a link to the file.
  const description = plainText(markupOf(item.description).replace(/^\s*<p class=.attachment.>[\s\S]*?<\/p>/, ''))
  return {
    kind: 'attachment',
    id: asText(item.id),
    url: asText(item.source_url),
    slug: decodedSlug(item.slug),
    link: asText(item.link),
    ...fileDetails(item.media_details),
    title: titleOf(item.title),
    alt: plainText(item.alt_text),
    caption: markupOf(item.caption).trim(),
    description,
    order: 0,
  }
}

export function toMenuItem(item: Untrusted<wp.WP_REST_API_Menu_Item>): ClassicItem {
  return {
    kind: 'menuItem',
    id: asText(item.id),
    parentId: optionalId(item.parent),
    order: Number(item.menu_order) || 0,
    title: titleOf(item.title),
    url: asText(item.url),
    type: asText(item.type),
    objectId: optionalId(item.object_id),
    newTab: item.target === '_blank',
  }
}
