import {shortHash} from '../../../lib/text.ts'
import {addTo, unique} from '../../../lib/values.ts'
import {isoDate} from '../common/dates.ts'
import {decodedSlug, descriptions, fileDetails, optionalId, personName, plainText, website} from '../common/values.ts'
import type {ExportPlugins} from '../plugins/site-plugins.ts'
import type {Attachment, Comment, Post, Settings, Term} from '../site.ts'
import {isWordPressUpload} from '../uploads.ts'
import {authorIdOf} from './authors.ts'
import {formerLinks, termLink} from './links.ts'
import type {TermRow} from './terms.ts'
import {tooLargeInExport} from './too-large.ts'
import {attachmentUrl, type PostRow, type WxrIndex} from './wxr-index.ts'
import {
  contentOf,
  metaOf,
  orderOf,
  slugOf,
  termSlugsOf,
  termsOf,
  textOf,
  titleOf,
  type XmlRecord,
} from './xml-record.ts'

export function toTerm(row: TermRow, wxr: WxrIndex, plugins: ExportPlugins): Term {
  const parent = wxr.terms.parentOf(row, row.language)
  const term: Term = {
    kind: 'term',
    id: row.id,
    type: row.taxonomy,
    name: plainText(row.name) || decodedSlug(row.slug),
    slug: decodedSlug(row.slug),
    ...descriptions(row.description),
    link: termLink(row, wxr),
    parentId: row.parentSlug ? (parent?.id ?? `x${shortHash(row.parentSlug, 12)}`) : undefined,
    meta: row.record ? metaOf(row.record) : {},
    fields: {},
    language: row.language,
    translations: row.translations,
  }
  return row.record?.isTooLarge ? {...term, failure: tooLargeInExport()} : plugins.extend(term, row.record)
}

function termIdsOf(record: XmlRecord, language: string | undefined, {terms}: WxrIndex): Post['terms'] {
  const rows = termsOf(record).flatMap(({taxonomy, slug}) => terms.find(taxonomy, slug, language) ?? [])
  const idsByTaxonomy = new Map<string, string[]>()
  for (const {taxonomy, id} of unique(rows)) addTo(idsByTaxonomy, taxonomy, id)
  return Object.fromEntries(idsByTaxonomy)
}

export function toPost(row: PostRow, wxr: WxrIndex, plugins: ExportPlugins): Post {
  const record = wxr.record(row)
  const text = (element: string): string => textOf(record, element)
  const meta = metaOf(record)
  const language = plugins.first((hooks) => hooks.languageOf?.(record, meta))
  const offset = wxr.offsetOf(record)
  const post: Post = {
    kind: 'post',
    id: row.id,
    type: row.type,
    title: titleOf(record),
    slug: slugOf(record),
    link: text('link'),
    status: row.status,
    hasPassword: row.hasPassword,
    date: isoDate(text('wp:post_date_gmt'), row.date, offset),
    day: /^[1-9]\d{3}-\d\d-\d\d/.exec(row.date)?.[0],
    modified: isoDate(text('wp:post_modified_gmt'), text('wp:post_modified'), offset),
    authorId: authorIdOf(row.creator, wxr),
    parentId: row.parentId,
    order: orderOf(record),
    sticky: text('wp:is_sticky') === '1',
    format: termSlugsOf(record, 'post_format')[0]?.replace('post-format-', ''),
    featuredMediaId: optionalId([meta._thumbnail_id].flat()[0]),
    content: {stored: record.values['content:encoded'] ?? ''},
    excerpt: {stored: record.values['excerpt:encoded'] ?? ''},
    terms: termIdsOf(record, language, wxr),
    meta,
    fields: {},
    language,
    formerLinks: formerLinks(record, meta),
  }
  return row.isTooLarge ? {...post, failure: tooLargeInExport()} : plugins.extend(post, record)
}

export const isHiddenAttachment = ({status}: PostRow): boolean => status === 'private' || status === 'trash'

export function toAttachment(row: PostRow, record: XmlRecord): Attachment {
  const meta = metaOf(record)
  return {
    kind: 'attachment',
    id: row.id,
    url: attachmentUrl(record),
    ...fileDetails(meta._wp_attachment_metadata),
    slug: slugOf(record),
    link: textOf(record, 'link'),
    title: titleOf(record),
    alt: plainText(meta._wp_attachment_image_alt),
    caption: textOf(record, 'excerpt:encoded'),
    description: plainText(contentOf(record)),
    order: orderOf(record),
    isHidden: isHiddenAttachment(row),
  }
}

function commentSkipReason(approved: string, type: string): string | undefined {
  if (approved !== '1') return 'not approved'
  // Plugins keep their logs, such as notes on orders, as comments of their own types.
  return ['', 'comment', 'review'].includes(type) ? undefined : `of the type ${type}`
}

export function toComments(row: PostRow, wxr: WxrIndex, plugins: ExportPlugins): Comment[] {
  const records = wxr.record(row).children.filter(({name}) => name === 'wp:comment')
  return records.map((record, index) => {
    const text = (name: string): string => textOf(record, `wp:comment_${name}`)
    const comment: Comment = {
      kind: 'comment',
      id: optionalId(text('id')) ?? `${row.id}-${index}`,
      postId: row.id,
      parentId: optionalId(text('parent')),
      authorName: personName(text('author')),
      authorUrl: website(text('author_url')),
      date: isoDate(text('date_gmt'), text('date'), wxr.offsetAt(text('date'))),
      content: {stored: text('content')},
      skipReason: commentSkipReason(text('approved'), text('type')),
    }
    return plugins.extend(comment, record)
  })
}

/** An export holds no options. Its head has the title and the icon, and the front page is the page at the home URL. */
export function toSettings(wxr: WxrIndex): Settings {
  const {title, description, image = ''} = wxr.channel
  const pages = wxr.ofType('page')
  const isAtHome = (page: PostRow): boolean =>
    page.status === 'publish' && textOf(wxr.record(page), 'link').replace(/\/+$/, '') === wxr.home
  return {
    kind: 'settings',
    id: 'site',
    title: plainText(title),
    description: plainText(description),
    // For a site without an icon, WordPress.com gives its own logo.
    iconUrl: isWordPressUpload(image) ? image : undefined,
    frontPageId: pages.find(isAtHome)?.id,
    gaps: [{fields: ['logo', 'postsPage', ...(pages.length ? [] : ['frontPage'])]}],
  }
}
