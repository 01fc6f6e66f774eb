import type {
  WP_REST_API_Attachment,
  WP_REST_API_Comment,
  WP_REST_API_Post,
  WP_REST_API_Term,
  WP_REST_API_User,
} from 'wp-types'
import {htmlToLines, htmlToText} from '../../../lib/html-text.ts'
import {percentDecode} from '../../../lib/text.ts'
import {asFields, asList, asText, type Fields} from '../../../lib/values.ts'
import {isCoreType} from '../common/core-types.ts'
import {isoDate, offsetBetween} from '../common/dates.ts'
import type {ClassicItem} from '../common/menus.ts'
import {optionalId, personName, website} from '../common/values.ts'
import type {Attachment, Author, Body, Comment, Listing, Post, Term} from '../site.ts'
import {isAutomatic} from './excerpts.ts'

/** The fields that WordPress documents. Plugins can remove or change any, so none is trusted. */
type Answered<Documented> = {[Name in keyof Documented]?: unknown} & Fields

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

export const titleOf = (field: unknown): string => htmlToText(markupOf(field))

export const offsetOf = (item: Fields): number => offsetBetween(asText(item.date), asText(item.date_gmt)) ?? 0

/** The API has these only for a type that declares them, while an export has them all. With the document's names. */
const OPTIONAL_FIELDS: [key: string, field: string][] = [
  ['title', 'title'],
  ['content', 'content'],
  ['excerpt', 'excerpt'],
  ['author', 'author'],
  ['featured_media', 'featuredMedia'],
  ['parent', 'parent'],
  ['menu_order', 'order'],
]

export function toPost(
  item: Answered<WP_REST_API_Post>,
  type: string,
  taxonomies: {name: string; field: string}[],
): Post {
  const content = bodyOf(item.content)
  const excerpt = bodyOf(item.excerpt)
  if (excerpt.stored === undefined && excerpt.rendered && isAutomatic(excerpt.rendered, content.rendered ?? ''))
    excerpt.rendered = ''

  const date = isoDate(asText(item.date_gmt), asText(item.date))
  const hasPassword = asFields(item.content).protected === true || Boolean(item.password)
  return {
    kind: 'post',
    id: asText(item.id),
    type,
    title: titleOf(item.title),
    slug: percentDecode(asText(item.slug)),
    link: asText(item.link),
    status: asText(item.status) || 'publish',
    hasPassword,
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

    unsupported: isCoreType(type) ? undefined : OPTIONAL_FIELDS.flatMap(([key, field]) => (key in item ? [] : [field])),
    content,
    excerpt,
    terms: Object.fromEntries(
      taxonomies.map(({name, field}) => [name, asList(item[field]).flatMap((id) => optionalId(id) ?? [])]),
    ),
    guid: markupOf(item.guid) || undefined,
    formerLinks: [],
    meta: asFields(item.meta),
    fields: {},
  }
}

export function toTerm(item: Answered<WP_REST_API_Term>, type: string): Term {
  return {
    kind: 'term',
    id: asText(item.id),
    type,
    name: htmlToText(asText(item.name)),
    slug: percentDecode(asText(item.slug)),
    description: htmlToLines(asText(item.description)),
    descriptionHtml: asText(item.description),
    link: asText(item.link),
    parentId: optionalId(item.parent),
    meta: asFields(item.meta),
    fields: {},
  }
}

export const LISTING_FIELDS = 'id,link,slug,title,name,status,parent,menu_order'

export function toListing(item: Fields, kind: 'post' | 'term', type: string): Listing {
  return {
    kind,
    type,
    id: asText(item.id),
    link: asText(item.link),
    slug: percentDecode(asText(item.slug)),
    title: titleOf(item.title ?? item.name),
    parentId: optionalId(item.parent),
    order: Number(item.menu_order) || 0,
    isPublic: (item.status ?? 'publish') === 'publish',
  }
}

export function toAuthor(item: Answered<WP_REST_API_User>, isPublic: boolean): Author {
  const largest = Object.entries(asFields(item.avatar_urls)).sort(([a], [b]) => Number(b) - Number(a))[0]
  return {
    kind: 'author',
    id: asText(item.id),
    name: personName(asText(item.name)),
    slug: percentDecode(asText(item.slug)),
    link: asText(item.link),
    url: website(asText(item.url)),
    description: htmlToLines(asText(item.description)),
    descriptionHtml: asText(item.description),
    avatarUrl: asText(largest?.[1]) || undefined,
    isPublic,
  }
}

export function toComment(item: Answered<WP_REST_API_Comment>): Comment {
  return {
    kind: 'comment',
    id: asText(item.id),
    postId: asText(item.post),
    parentId: optionalId(item.parent),
    authorName: personName(asText(item.author_name)),
    authorUrl: website(asText(item.author_url)),
    date: isoDate(asText(item.date_gmt), asText(item.date)),
    content: bodyOf(item.content),
    skipReason: (item.status ?? 'approved') === 'approved' ? undefined : 'not approved',
  }
}

export const ATTACHMENT_FIELDS = 'id,slug,link,source_url,title,alt_text,caption,description,media_details'

export function toAttachment(item: Answered<WP_REST_API_Attachment>): Attachment {
  const details = asFields(item.media_details)
  const camera = asFields(details.image_meta)
  // Rendered, a description starts with a link to the file, and an empty caption repeats the description.
  const description = htmlToText(markupOf(item.description).replace(/^\s*<p class=.attachment.>[\s\S]*?<\/p>/, ''))
  return {
    kind: 'attachment',
    id: asText(item.id),
    url: asText(item.source_url),
    slug: percentDecode(asText(item.slug)),
    link: asText(item.link),
    originalName: asText(details.original_image) || undefined,
    sizeNames: Object.values(asFields(details.sizes)).map((size) => asText(asFields(size).file)),
    title: titleOf(item.title),
    alt: htmlToText(asText(item.alt_text)),
    caption: markupOf(item.caption).trim(),
    description,
    credit: htmlToText(asText(camera.credit) || asText(camera.copyright)),
    order: 0,
  }
}

export function toMenuItem(item: Fields): ClassicItem {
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
