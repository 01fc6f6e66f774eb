import type * as Schema from '../../sanity.types.ts'
import {camelCase, slugify} from '../lib/text.ts'
import {isSamePage} from '../lib/urls.ts'
import {type Fields, withoutEmpty} from '../lib/values.ts'
import {type Document, DRAFTS} from '../model/document.ts'
import type {
  AuthorDocument,
  CommentDocument,
  FieldsOf,
  MenuDocument,
  PostDocument,
  SeoFields,
  SettingsDocument,
  Slug,
  TermDocument,
} from '../model/document-types.ts'
import {toStorable} from './field-names.ts'
import {type Context, customFields, toPortableText, uploadValue} from './fields.ts'
import type {AuthorItem, CommentItem, EntryItem, SettingsItem, SiteItem, TermItem} from './items.ts'
import {menuItems} from './menus.ts'
import {splitTitle} from './title.ts'
import {isPublicItem} from './visibility.ts'

export interface Made {
  document: Document
  /** The fields that the content model gives this item, with the empty ones. */
  modelFields: string[]
}

const slugOf = (current: string): Slug => ({_type: 'slug', current})

function seoOf({seo, url = ''}: EntryItem | TermItem): SeoFields | undefined {
  if (!seo) return undefined
  const {title, description, canonical = '', image, noIndex} = seo
  const fields = withoutEmpty({
    title,
    description,
    // The page's own URL would send search engines to the old site.
    canonical: isSamePage(canonical, url) ? '' : canonical,
    image: image ? uploadValue({kind: 'image', url: image}) : undefined,
    noIndex: noIndex || undefined,
  })
  return Object.keys(fields).length ? fields : undefined
}

/** A site's own field or taxonomy may have one of these names, and keeps it. */
function creditFields(entry: EntryItem, {references}: Context): Fields {
  const {authors, primaryCategory, terms, fields = {}, fieldNames = []} = entry
  const ownNames = [...Object.keys(terms), ...Object.keys(fields), ...fieldNames].map(camelCase)
  const credits: Fields = {}
  if (authors)
    credits[ownNames.includes('authors') ? 'coAuthors' : 'authors'] =
      authors.length > 1 ? authors.map((author) => references.strong(author)) : undefined
  if (primaryCategory)
    credits[ownNames.includes('primaryCategory') ? 'mainCategory' : 'primaryCategory'] =
      references.strong(primaryCategory)
  return credits
}

async function entryFields(entry: EntryItem, context: Context): Promise<Fields> {
  const {references} = context
  const terms = Object.entries(entry.terms).map(([name, items]) => ({
    name,
    value: items.map((term) => references.strong(term)),
  }))
  const {title, content} = splitTitle(await toPortableText(entry.content, context), entry)
  const fields = {
    title,
    slug: slugOf(entry.slug || slugify(title) || entry.id),
    date: entry.date,
    modified: entry.modified,
    status: entry.status,
    passwordProtected: entry.hasPassword || undefined,
    content,
    excerpt: await toPortableText(entry.excerpt, context),
    featuredMedia: entry.featuredImage && uploadValue(entry.featuredImage),
    sticky: entry.sticky,
    author: entry.author && references.strong(entry.author),
    parent: entry.parent && references.strong(entry.parent),
    order: entry.order,
    seo: seoOf(entry),
    language: entry.language,
  } satisfies FieldsOf<Schema.Post, PostDocument> & FieldsOf<Schema.Page, PostDocument>
  const all: Fields = {...fields, ...creditFields(entry, context)}
  for (const {name, value} of terms) all[name in fields ? `${name}Terms` : name] = value
  // No custom field may take these two names, whether or not the entry has such terms.
  return {...all, categories: all.categories, tags: all.tags}
}

function termFields(term: TermItem, {references}: Context): FieldsOf<Schema.Category, TermDocument> {
  return {
    name: term.name,
    slug: slugOf(term.slug || slugify(term.name) || term.id),
    description: term.description,
    parent: term.parent && references.strong(term.parent),
    seo: seoOf(term),
    language: term.language,
  }
}

function authorFields({name, slug, website, description, avatar}: AuthorItem): FieldsOf<Schema.Author, AuthorDocument> {
  return {name, slug: slug && slugOf(slug), url: website, description, avatar: avatar && uploadValue(avatar)}
}

async function commentFields(
  {entry, parent, authorName, authorUrl, date, content, rating}: CommentItem,
  context: Context,
): Promise<FieldsOf<Schema.Comment, CommentDocument>> {
  return {
    post: context.references.strong(entry),
    parent: parent && context.references.strong(parent),
    authorName,
    authorUrl,
    date,
    content: await toPortableText(content, context),
    rating,
  }
}

function settingsFields(
  {title, description, logo, icon, frontPage, postsPage}: SettingsItem,
  {references}: Context,
): FieldsOf<Schema.SiteSettings, SettingsDocument> {
  return {
    title,
    description,
    logo: logo && uploadValue(logo),
    icon: icon && uploadValue(icon),
    frontPage: frontPage && references.weak(frontPage, 'navigation'),
    postsPage: postsPage && references.weak(postsPage, 'navigation'),
  }
}

async function modelFieldsOf(item: SiteItem, context: Context): Promise<Fields> {
  switch (item.kind) {
    case 'entry':
      return entryFields(item, context)
    case 'term':
      return termFields(item, context)
    case 'author':
      return authorFields(item)
    case 'comment':
      return commentFields(item, context)
    case 'settings':
      return settingsFields(item, context)
    case 'menu':
      return {name: item.name, items: await menuItems(item.items, context)} satisfies FieldsOf<
        Schema.Menu,
        MenuDocument
      >
  }
}

/** An item's document, as `transform` gets it but for its links. */
export async function makeDocument(item: SiteItem, context: Context): Promise<Made> {
  const fields = await modelFieldsOf(item, context)
  const modelFields = [...Object.keys(fields), 'meta', 'imported']
  Object.assign(fields, await customFields(item.fields ?? {}, modelFields, context))
  const meta = 'meta' in item ? withoutEmpty(item.meta ?? {}) : {}
  if (Object.keys(meta).length) fields.meta = toStorable(meta)

  const isForMembers = item.kind === 'entry' && context.isForMembers
  const isPublic = isPublicItem(item) && !isForMembers
  return {
    document: {_id: isPublic ? item.id : DRAFTS + item.id, _type: item.type, ...withoutEmpty(fields)},
    modelFields,
  }
}
