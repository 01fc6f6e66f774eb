import {membersOnlyWarning} from '../../../convert/visibility.ts'
import {addParagraphs} from '../../../convert/wordpress/paragraphs.ts'
import {isEmailAddress} from '../../../lib/secrets.ts'
import {camelCase} from '../../../lib/text.ts'
import {lookUp} from '../../../lib/values.ts'
import {listOption} from '../../../pipeline/options.ts'
import type {Original} from '../../../pipeline/source.ts'
import {
  type AuthorItem,
  type CommentItem,
  type EntryItem,
  type Item,
  type ItemRef,
  type OldPage,
  type SettingsItem,
  type TermItem,
  type Translatable,
  type Upload,
  WITHOUT_HANDLERS,
} from '../../../site/items.ts'
import {ifAllowed} from '../../../site/secrets.ts'
import {isCoreType} from '../common/roles.ts'
import {firstAnswer, PLUGINS} from '../plugins/index.ts'
import type {NamedType} from '../selection.ts'
import type {Author, Body, Comment, Post, Settings, Term} from '../site.ts'
import {type Context, customFields, find, findUpload, fullerReading, linkedItem, noteMiss, richText} from './fields.ts'
import {bodyOf, needsParent} from './lookups.ts'

const TERM_FIELDS = {category: 'categories', post_tag: 'tags'}
const SEO_FIELDS = ['title', 'description', 'canonical', 'image', 'noIndex'].map((name) => `seo.${name}`)
/** The query keys by which WordPress also serves an item. */
const SHORT_LINKS: Record<string, string[]> = {page: ['p', 'page_id'], author: ['author'], category: ['cat']}

const refTo = (type: string, id: string): ItemRef => ({type, id: `${type}-${id}`})
const refsTo = (type: string, ids: string[]): ItemRef[] => ids.map((id) => ({...refTo(type, id), key: `${type}-${id}`}))

/** What every kind of item has. */
export function baseOf(type: string, isPublic: boolean, context: Context): Item {
  const {item, warnings, gaps} = context
  const {fields = {}, fieldNames, gaps: ownGaps = [], warnings: ownWarnings = []} = item.kind === 'menu' ? {} : item
  warnings.unshift(...ownWarnings)
  for (const {fields: names, refusal, isUntyped} of ownGaps) {
    if (refusal) warnings.push(refusal)
    gaps.push({kind: 'hidden', fields: names, isCustom: isUntyped, isRefused: refusal !== undefined})
  }
  const custom = customFields(fields, context)
  return {...refTo(type, item.id), sourceId: item.id, isPublic, fields: custom, fieldNames}
}

function pageOf(item: Post | Term | Author, type: string, {site}: Context): OldPage | undefined {
  if (!item.link || !URL.canParse(item.link)) return undefined
  const keys = lookUp(SHORT_LINKS, type) ?? (item.kind === 'post' ? ['p'] : [])
  const shortUrls = /^\d+$/.test(item.id) ? keys.map((key) => `${site.url}/?${key}=${item.id}`) : []
  const page = {urls: [item.link], shortUrls: site.url ? shortUrls : []}
  return item.kind === 'post' ? {...page, formerUrls: item.formerLinks, day: item.day} : page
}

function originalOf({stored, rendered}: Body): Original | undefined {
  if (stored) return {format: 'wordpress', text: stored}
  return rendered ? {format: 'html', text: rendered} : undefined
}

/** What posts and terms have alike. */
function translatableOf(item: Post | Term, type: string, context: Context): Translatable & Pick<Item, 'url' | 'page'> {
  const {site, options, warnings, gaps} = context
  const {slug, seo, language, translations = {}, meta, fields} = item
  for (const name of seo?.unresolved ?? [])
    warnings.push({
      code: 'seo-variable',
      name,
      message: `The SEO variable ${name} has no value in an export file, and is left out.`,
      advice: 'Check the SEO fields, or import through REST.',
    })
  const keys = listOption(options.meta)
  const hidden = language ? [] : ['language']
  // The API has SEO fields and meta only where a plugin adds them. An export lacks the site's SEO defaults.
  if (site.isRemote && !seo) hidden.push('seo')
  if (site.isRemote)
    hidden.push(...keys.filter((key) => !Object.hasOwn(meta, key)).map((key) => `meta.${camelCase(key)}`))
  else gaps.push({kind: 'default', fields: SEO_FIELDS})
  gaps.push({kind: 'hidden', fields: hidden})
  const stored = keys.filter((key) => Object.hasOwn(meta, key) && !Object.hasOwn(fields, key))
  return {
    slug,
    url: item.link || undefined,
    page: pageOf(item, type, context),
    seo,
    language,
    translations: Object.fromEntries(Object.entries(translations).map(([code, id]) => [code, `${type}-${id}`])),
    meta: Object.fromEntries(stored.map((key) => [key, meta[key]])),
  }
}

/** The image for a field: the attachment with this id, or else the file at `url`, which has no alternative text. */
function imageFor(
  field: string,
  {id, url}: {id?: string; url?: string},
  context: Context,
): Upload<'image'> | undefined {
  if (id && (!url || context.lookups.get('attachment', id))) return findUpload(id, 'image', {fields: [field]}, context)
  if (id) context.gaps.push({kind: 'alt', fields: [field]})
  return url ? {kind: 'image', url} : undefined
}

function parentOf(post: Post, context: Context): ItemRef | undefined {
  const {parentId} = post
  if (!parentId) return undefined
  const listing = needsParent(post, context.site) && find('post', parentId, {fields: ['parent']}, context)
  if (post.type === 'page') return refTo('page', parentId)
  return listing ? linkedItem(listing, context.types) : undefined
}

function termsOf({terms}: Post, {types}: Context): EntryItem['terms'] {
  const fields: EntryItem['terms'] = {}
  for (const [taxonomy, ids] of Object.entries(terms)) {
    const type = types.find(({kind, name}) => kind === 'term' && name === taxonomy)
    const field = lookUp(TERM_FIELDS, taxonomy) ?? camelCase(taxonomy)
    if (type) fields[field] = refsTo(type.documentType, ids)
  }
  return fields
}

/** Anonymous callers see that a protected post exists, but not its text. */
export const isWithheld = ({hasPassword, content}: Post): boolean =>
  hasPassword && content.stored === undefined && !content.rendered

export function readPost(post: Post, {documentType: type, mayBePrivate}: NamedType, context: Context): EntryItem {
  const {site, warnings, gaps} = context
  const {title, date, modified, status, hasPassword, authorId, authorIds, primaryCategoryId} = post
  const restriction = firstAnswer(PLUGINS, (plugin) => plugin.restriction?.(post))
  if (restriction) warnings.push(membersOnlyWarning(restriction))
  if (isWithheld(post))
    warnings.push({
      code: 'protected-post',
      message: 'A password-protected post is a draft, and its text could not be read.',
      advice: site.isHosted
        ? `To get it, ${fullerReading(site)}.`
        : 'Set WP_USER and WP_APP_PASSWORD, or use an export file.',
    })
  const notInApi = [...(primaryCategoryId ? [] : ['primaryCategory']), ...(post.unsupported ?? [])]
  if (site.isRemote) gaps.push({kind: 'hidden', fields: notInApi})
  if (post.content.stored === undefined) gaps.push({kind: 'rendered', fields: ['content']})
  const body = bodyOf(post)
  const featured = {id: post.featuredMediaId, url: post.featuredMediaUrl}
  return {
    ...baseOf(type, !mayBePrivate && !restriction, context),
    ...translatableOf(post, type, context),
    kind: 'entry',
    splitFrom: post.splitFrom && `${type}-${post.splitFrom}`,
    original: originalOf(body),
    isWithheld: isWithheld(post),
    title,
    date,
    modified,
    status,
    hasPassword,
    content: richText(body, context),
    excerpt: richText(post.excerpt, context),
    featuredImage: featured.id ? imageFor('featuredMedia', featured, context) : undefined,
    sticky: post.type === 'post' ? post.sticky : undefined,
    order: post.type === 'page' || (post.type !== 'post' && post.order) ? post.order : undefined,
    parent: parentOf(post, context),
    author: authorId ? refTo('author', authorId) : undefined,
    authors: authorIds && refsTo('author', authorIds),
    primaryCategory: primaryCategoryId ? refTo('category', primaryCategoryId) : undefined,
    terms: termsOf(post, context),
  }
}

function descriptionOf({description, descriptionHtml = ''}: Term | Author, {warnings}: Context): string | undefined {
  if (/<(a|img|iframe|video|audio)\s/i.test(descriptionHtml))
    warnings.push({
      code: 'description-markup',
      message: 'A description is plain text, so its links and images are left out.',
      advice: 'To keep them, convert `item.descriptionHtml` in `transform`.',
      detail: descriptionHtml,
    })
  return description
}

export function readTerm(term: Term, {documentType: type, mayBePrivate}: NamedType, context: Context): TermItem {
  // Plugins keep their users' email addresses in the descriptions of their terms.
  const mayBeAccount = !isCoreType(term.type) && term.description.split(/\s/).some(isEmailAddress)
  return {
    ...baseOf(type, !mayBePrivate, context),
    ...translatableOf(term, type, context),
    kind: 'term',
    name: term.name,
    description: mayBeAccount ? ifAllowed('description', term.description, context) : descriptionOf(term, context),
    parent: term.parentId ? refTo(type, term.parentId) : undefined,
  }
}

export function readAuthor(author: Author, context: Context): AuthorItem {
  const {site, media, warnings, gaps} = context
  const {id, name, slug, url, link, avatarId, isPublic} = author
  if (name === undefined) {
    warnings.push({
      code: 'author-hidden',
      message: 'The site hides its users, so an author has no name.',
      advice: `${site.isHosted ? 'Use' : 'Allow /wp/v2/users for this machine, use'} an export file, or type the name in the Studio.`,
    })
    if (!site.isHosted) noteMiss('author', id, {fields: ['name']}, context)
  }
  if (author.description === undefined) gaps.push({kind: 'hidden', fields: ['slug', 'url', 'description', 'avatar']})
  return {
    ...baseOf('author', isPublic, context),
    kind: 'author',
    url: link || undefined,
    page: pageOf(author, 'author', context),
    isWithheld: name === undefined,
    name,
    slug,
    website: url,
    description: descriptionOf(author, context),
    avatar: imageFor('avatar', avatarId ? {id: avatarId} : {url: media.avatarUrlOf(author)}, context),
  }
}

export function readComment(comment: Comment, entry: ItemRef, context: Context): CommentItem {
  const {parentId, authorName, authorUrl, date, content, rating} = comment
  // Comments have paragraphs, but no shortcodes and no embeds.
  const html = content.stored === undefined ? (content.rendered ?? '') : addParagraphs(content.stored)
  return {
    ...baseOf('comment', true, context),
    kind: 'comment',
    fields: undefined,
    original: originalOf(content),
    entry,
    parent: parentId ? refTo('comment', parentId) : undefined,
    authorName,
    authorUrl,
    date,
    content: {...WITHOUT_HANDLERS, text: html.replaceAll('[', '&#91;'), baseUrl: `${context.site.url}/`},
    rating,
  }
}

export function readSettings(settings: Settings, givesWay: boolean, context: Context): SettingsItem {
  const {title, description, logoId, iconId, iconUrl, frontPageId, postsPageId} = settings
  const page = (id: string | undefined, field: string): SettingsItem['frontPage'] => {
    const listing = id ? find('post', id, {fields: [field]}, context) : undefined
    return listing && linkedItem(listing, context.types)
  }
  return {
    ...baseOf('siteSettings', true, context),
    kind: 'settings',
    id: 'siteSettings',
    givesWay,
    title,
    description,
    logo: imageFor('logo', {id: logoId}, context),
    icon: imageFor('icon', {id: iconId, url: iconUrl}, context),
    frontPage: page(frontPageId, 'frontPage'),
    postsPage: page(postsPageId, 'postsPage'),
  }
}
