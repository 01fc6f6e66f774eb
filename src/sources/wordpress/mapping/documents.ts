import type * as Schema from '../../../../sanity.types.ts'
import {convert} from '../../../convert/convert.ts'
import {MEMBERS_ONLY, membersOnlyWarning} from '../../../convert/visibility.ts'
import {addParagraphs} from '../../../convert/wordpress/paragraphs.ts'
import {isEmailAddress} from '../../../lib/secrets.ts'
import {camelCase, slugify} from '../../../lib/text.ts'
import {asText, type Fields, lookUp, withoutEmpty} from '../../../lib/values.ts'
import {type Document, DRAFTS} from '../../../model/document.ts'
import type {KnownFields, Reference, Slug} from '../../../model/document-types.ts'
import {ifAllowed} from '../../../site/secrets.ts'
import {isCoreType} from '../common/core-types.ts'
import type {
  AuthorDocument,
  CommentDocument,
  PostDocument,
  SeoFields,
  SettingsDocument,
  TermDocument,
} from '../document-types.ts'
import {firstAnswer, PLUGINS} from '../plugins/index.ts'
import type {NamedType} from '../selection.ts'
import type {Author, Comment, Listing, Post, Settings, Term} from '../site.ts'
import {bodyOf} from './body.ts'
import {type MappingContext, toPortableText} from './context.ts'
import {attachmentValue, customFields, namedFields} from './custom-fields.ts'
import {assetObject, avatarOf} from './media.ts'
import {pathOf, siteOf} from './urls.ts'

/** The mapping can neither name a field that the schema lacks, nor give it another type than `transform` is promised. */
export type FieldsOf<InSchema, Given> = Pick<KnownFields<Given>, keyof InSchema & keyof KnownFields<Given>>

export function document(_type: string, id: string, isPublic: boolean, fields: Fields): Document {
  return {_id: `${isPublic ? '' : DRAFTS}${_type}-${id}`, _type, ...withoutEmpty(fields)}
}

const slugOf = (current: string): Slug => ({_type: 'slug', current})

function seoOf({seo, link}: Post | Term, {warnings}: MappingContext): SeoFields | undefined {
  if (!seo) return undefined
  const {title, description, canonical = '', image, noIndex, unresolved = []} = seo
  for (const name of unresolved) {
    warnings.push({
      code: 'seo-variable',
      name,
      message: `The SEO variable ${name} has no value in an export file, and is left out.`,
      advice: 'Check the SEO fields, or import through REST.',
    })
  }
  // A canonical URL that is the page's own would send search engines to the old site.
  const isOwn =
    URL.canParse(canonical) &&
    URL.canParse(link) &&
    siteOf(canonical) === siteOf(link) &&
    pathOf(canonical) === pathOf(link) &&
    new URL(canonical).search === new URL(link).search
  const fields = withoutEmpty({
    title,
    description,
    canonical: isOwn ? '' : canonical,
    image: image ? assetObject('image', image) : undefined,
    noIndex: noIndex || undefined,
  })
  return Object.keys(fields).length ? fields : undefined
}

function featuredImage(
  {featuredMediaId: id, featuredMediaUrl: url}: Post,
  context: MappingContext,
): PostDocument['featuredMedia'] {
  if (!id) return undefined
  return url && !context.lookups.attachment(id) ? assetObject('image', url) : attachmentValue(id, 'image', context)
}

/** A site's own field or taxonomy may have one of these names, and keeps it. */
function creditFields(post: Post, taken: string[], {references}: MappingContext): Fields {
  const {authorIds = [], primaryCategoryId} = post
  const isFree = (name: string): boolean =>
    !taken.includes(name) &&
    ![...Object.keys(post.fields), ...(post.fieldNames ?? [])].some((own) => camelCase(own) === name)
  const authors =
    authorIds.length > 1
      ? authorIds.map((id) => ({...references.strong('author', id), _key: `author-${id}`}))
      : undefined
  return {
    [isFree('authors') ? 'authors' : 'coAuthors']: authors,
    [isFree('primaryCategory') ? 'primaryCategory' : 'mainCategory']:
      primaryCategoryId && references.strong('category', primaryCategoryId),
  }
}

function parentReference(
  post: Post,
  parent: Listing | undefined,
  {references}: MappingContext,
): Reference | '' | undefined {
  if (post.type === 'page') return post.parentId && references.strong('page', post.parentId)
  return post.type !== 'post' && parent ? references.to(parent) : undefined
}

export function postDocument(post: Post, {documentType, mayBePrivate}: NamedType, context: MappingContext): Document {
  const {references} = context
  const terms = Object.entries(post.terms).flatMap(([taxonomy, ids]) => {
    const type = references.typeOf('term', taxonomy)
    const field = lookUp({category: 'categories', post_tag: 'tags'}, taxonomy) ?? camelCase(taxonomy)
    return type
      ? [
          [
            field,
            ids.map((id) => ({...references.strong(type.documentType, id), _key: `${type.documentType}-${id}`})),
          ] as const,
        ]
      : []
  })
  // A custom type's parent can be of another type, as a topic's is a forum.
  // A page's is asked for only to learn whether this caller can see it.
  const parent =
    post.parentId && (post.type !== 'page' || !context.site.showsEverything)
      ? context.lookups.listing('post', post.parentId)
      : undefined
  const fields = {
    title: post.title,
    slug: slugOf(post.slug || slugify(post.title) || `${documentType}-${post.id}`),
    date: post.date,
    modified: post.modified,
    status: post.status,
    passwordProtected: post.hasPassword || undefined,
    content: toPortableText(bodyOf(post), post, context),
    excerpt: toPortableText(post.excerpt, post, context),
    featuredMedia: featuredImage(post, context),
    sticky: post.type === 'post' ? post.sticky : undefined,
    author: post.authorId && references.strong('author', post.authorId),
    parent: parentReference(post, parent, context),
    order: post.type === 'page' || (post.type !== 'post' && post.order) ? post.order : undefined,
    seo: seoOf(post, context),
    language: post.language,
  } satisfies FieldsOf<Schema.Post, PostDocument> & FieldsOf<Schema.Page, PostDocument>
  const termFields = Object.fromEntries(terms.map(([name, value]) => [name in fields ? `${name}Terms` : name, value]))
  const taken = [...Object.keys(fields), ...Object.keys(termFields), 'categories', 'tags']
  const custom = customFields(post, taken, context)
  const restriction = firstAnswer(PLUGINS, (plugin) => plugin.restriction?.(post))
  if (restriction) context.warnings.push(membersOnlyWarning(restriction))
  const isForMembers = context.warnings.some(({code}) => code === MEMBERS_ONLY)
  const isPublic = post.status === 'publish' && !post.hasPassword && !mayBePrivate && !isForMembers
  return document(documentType, post.id, isPublic, {
    ...fields,
    ...creditFields(post, taken, context),
    ...termFields,
    ...custom,
  })
}

function descriptionOf(
  {description, descriptionHtml = ''}: Term | Author,
  {warnings}: MappingContext,
): string | undefined {
  if (/<(a|img|iframe|video|audio)\s/i.test(descriptionHtml)) {
    warnings.push({
      code: 'description-markup',
      message: 'A description is plain text, so its links and images are left out.',
      advice: 'To keep them, convert `item.descriptionHtml` in `transform`.',
      detail: descriptionHtml,
    })
  }
  return description
}

export function termDocument(term: Term, {documentType, mayBePrivate}: NamedType, context: MappingContext): Document {
  const fields = {
    name: term.name,
    slug: slugOf(term.slug || slugify(term.name) || `${documentType}-${term.id}`),
    // Plugins keep their users' email addresses there.
    description:
      !isCoreType(term.type) && term.description.split(/\s/).some(isEmailAddress)
        ? ifAllowed('description', term.description, context)
        : descriptionOf(term, context),
    parent: term.parentId && context.references.strong(documentType, term.parentId),
    seo: seoOf(term, context),
    language: term.language,
  } satisfies FieldsOf<Schema.Category, TermDocument>
  return document(documentType, term.id, !mayBePrivate, {
    ...fields,
    ...customFields(term, Object.keys(fields), context),
  })
}

export function authorDocument(author: Author, context: MappingContext): Document {
  const {id, name, slug, url, isPublic} = author
  const avatar = avatarOf(author, context.site)
  if (avatar?.source) context.media.push(avatar)
  if (name === undefined) {
    context.warnings.push({
      code: 'author-hidden',
      message: 'The site hides its users, so an author has no name.',
      advice: `${context.site.isHosted ? 'Use' : 'Allow /wp/v2/users for this machine, use'} an export file, or type the name in the Studio.`,
    })
  }
  const fields = {
    name,
    slug: slug && slugOf(slug),
    url,
    description: descriptionOf(author, context),
    avatar: author.avatarId
      ? attachmentValue(author.avatarId, 'image', context)
      : avatar && assetObject('image', avatar.url),
  } satisfies FieldsOf<Schema.Author, AuthorDocument>
  const custom = namedFields(author.fields ?? {}, Object.keys(fields), author, context)
  return document('author', id, isPublic, {...fields, ...custom})
}

export function commentDocument(comment: Comment, post: Listing, isPublic: boolean, context: MappingContext): Document {
  const {id, parentId, authorName, authorUrl, date, content, rating} = comment
  // Comments have paragraphs, but no shortcodes and no embeds.
  const html = content.stored === undefined ? asText(content.rendered) : addParagraphs(content.stored)
  const {blocks, warnings} = convert(html.replaceAll('[', '&#91;'), {
    baseUrl: `${context.site.url}/`,
    rules: context.options.rules,
  })
  context.warnings.push(...warnings)
  const parent = parentId && context.references.strong('comment', parentId)
  return document('comment', id, isPublic, {
    post: context.references.to(post),
    parent,
    authorName,
    authorUrl,
    date,
    content: blocks,
    rating,
  } satisfies FieldsOf<Schema.Comment, CommentDocument>)
}

export const SETTINGS_ID = 'siteSettings'

export function settingsDocument(settings: Settings, context: MappingContext): Document {
  const {title, description, logoId, iconId, iconUrl, frontPageId, postsPageId} = settings
  function page(id: string | undefined): Reference | undefined {
    const listing = id ? context.lookups.listing('post', id) : undefined
    return listing && context.references.weak(listing, true)
  }
  const iconByUrl =
    iconUrl && !(iconId && context.lookups.attachment(iconId)) ? assetObject('image', iconUrl) : undefined
  const fields = {
    title,
    description,
    logo: logoId ? attachmentValue(logoId, 'image', context) : undefined,
    icon: iconByUrl ?? (iconId ? attachmentValue(iconId, 'image', context) : undefined),
    frontPage: page(frontPageId),
    postsPage: page(postsPageId),
  } satisfies FieldsOf<Schema.SiteSettings, SettingsDocument>
  return {_id: SETTINGS_ID, _type: 'siteSettings', ...withoutEmpty(fields)}
}

/** As `@sanity/document-internationalization` reads it: version 6 takes the language from `language`, earlier ones from `_key`. */
export function translationsDocument(
  id: string,
  documentType: string,
  schemaType: string,
  ids: Record<string, string>,
): Document {
  const translations = Object.entries(ids)
    .sort()
    .map(([language, member]) => ({
      _key: language,
      _type: 'internationalizedArrayReferenceValue',
      language,
      value: {_type: 'reference', _ref: `${documentType}-${member}`},
    }))
  return {_id: id, _type: 'translation.metadata', schemaTypes: [schemaType], translations}
}
