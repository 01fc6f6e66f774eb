import {Problem} from '../../lib/errors.ts'
import type {Fields} from '../../lib/values.ts'
import type {Warning} from '../../lib/warning.ts'
import type {Notice, Removal} from '../../pipeline/source.ts'
import type {Homes} from '../../site/homes.ts'
import type {Seo as SiteSeo} from '../../site/items.ts'
import type {RedirectRule} from '../../site/reader.ts'

// What both readers yield. Ids are text, dates are ISO 8601 in UTC, and titles and names are plain text.
// No item holds an email address, an IP address or a password of WordPress's own.

/** Content in the forms that the reader could get. */
export interface Body {
  stored?: string
  rendered?: string
}

/** A custom field's value, with what kind of thing it is. */
export type FieldValue =
  | {kind: 'plain'; value: unknown}
  | {kind: 'private'; value: unknown}
  | {kind: 'hidden'; field: FieldValue}
  | {kind: 'html'; html: string}
  | {kind: 'image' | 'file' | 'post' | 'term' | 'user'; id: string}
  | {kind: 'list'; items: FieldValue[]}
  | {kind: 'object'; type?: string; fields: Record<string, FieldValue>}

export interface Seo extends SiteSeo {
  /** Template variables that had no value. */
  unresolved?: string[]
}

/** Fields of an item's document that this reading could not see. What an earlier run stored in them is kept. */
export interface Gap {
  fields: string[]
  /** Absent when this way of reading never shows them. */
  refusal?: Warning
  /** They are custom fields, which came without what tells their types. */
  isUntyped?: boolean
}

/** What plugins add to an item. */
export interface Extended {
  /** Custom fields. */
  fields?: Record<string, FieldValue>
  /** Over REST, where the site has custom fields: the names of those that it shows, empty ones too. */
  fieldNames?: string[]
  gaps?: Gap[]
  warnings?: Warning[]
}

interface Described extends Extended {
  id: string
  /** The post type or the taxonomy, by WordPress's name for it. */
  type: string
  slug: string
  link: string
  parentId?: string
  /** All its meta, as far as the reader can see it. */
  meta: Fields
  fields: Record<string, FieldValue>
  seo?: Seo
  language?: string
  /** Ids by language, its own included. */
  translations?: Record<string, string>
  /** Why only its name, URL and status could be read. Such an item fails, and never reaches `transform`. */
  failure?: Error
}

export interface Post extends Described {
  kind: 'post'
  title: string
  status: string
  hasPassword: boolean
  date?: string
  /** The day of `date` in the site's time zone. */
  day?: string
  modified?: string
  authorId?: string
  /** The whole byline, where a plugin keeps one. */
  authorIds?: string[]
  primaryCategoryId?: string
  /** The id of the post that this is one language of. */
  splitFrom?: string
  order: number
  sticky: boolean
  format?: string
  featuredMediaId?: string
  /** The featured image's URL, which Jetpack and WordPress.com give. */
  featuredMediaUrl?: string
  /** The document's fields that the API leaves out for this custom type. */
  unsupported?: string[]
  content: Body
  excerpt: Body
  /** Term ids by taxonomy. */
  terms: Record<string, string[]>
  /** WordPress's id for feeds, which tells where the site was when the post was written. */
  guid?: string
  /** URLs that it had before its slug or date changed. */
  formerLinks: string[]
}

export interface Term extends Described {
  kind: 'term'
  name: string
  description: string
  descriptionHtml: string
}

export interface Author extends Extended {
  kind: 'author'
  id: string
  /** Undefined when the site hides its users. */
  name?: string
  slug?: string
  link?: string
  url?: string
  description?: string
  descriptionHtml?: string
  avatarUrl?: string
  avatarId?: string
  /** Whether the site shows them, which it does once they have published something. */
  isPublic: boolean
}

export interface Comment extends Extended {
  kind: 'comment'
  id: string
  postId: string
  parentId?: string
  authorName: string
  authorUrl: string
  date?: string
  content: Body
  /** A review's stars, out of five. */
  rating?: number
  /** Why it is not imported, such as "not approved". */
  skipReason?: string
}

export interface MenuItem extends Extended {
  title: string
  url: string
  target?: {kind: 'post' | 'term'; id: string}
  newTab?: boolean
  /** Stands for a list of all pages. */
  listsPages?: boolean
  items: MenuItem[]
}

export interface Menu {
  kind: 'menu'
  id: string
  name: string
  isPublic: boolean
  items: MenuItem[]
}

export interface Attachment extends Extended {
  kind: 'attachment'
  id: string
  /** The file that WordPress serves as full size. */
  url: string
  /** The slug and URL of the page that shows it. */
  slug: string
  link: string
  /** The name of the upload that `url` is a scaled or rotated copy of. */
  originalName?: string
  /** The names of its resized copies. */
  sizeNames: string[]
  title: string
  alt: string
  /** HTML. */
  caption: string
  description: string
  credit: string
  order: number
  /** Private, or in the trash. */
  isHidden?: boolean
}

export interface Settings extends Extended {
  kind: 'settings'
  id: 'site'
  title: string
  description: string
  logoId?: string
  iconId?: string
  iconUrl?: string
  frontPageId?: string
  postsPageId?: string
}

export type Item = Post | Term | Author | Comment | Menu | Settings

/** Enough of a post or term to link to it. */
export interface Listing extends Pick<Post, 'type' | 'id' | 'link' | 'slug' | 'title' | 'parentId'> {
  kind: 'post' | 'term'
  order?: number
  /** Whether WordPress shows its title and URL, as it does a protected post's. */
  isPublic: boolean
  formerLinks?: string[]
}

export interface ContentType {
  kind: 'post' | 'term'
  name: string
  /** Another name that `--type` takes for it. */
  alias?: string
  /** An export file does not say whether a custom type is public, and an API may show it only with credentials. */
  mayBePrivate?: boolean
  /** The site says that it is not public. */
  isPrivate?: boolean
}

export type RemovableType = ContentType | {kind: 'comment'} | {kind: 'menu'} | {kind: 'author'}

export interface Batch<T> {
  items: T[]
  /** In the first batch: how many there are in all. */
  total?: number
  failures?: {label: string; problem: Problem}[]
  /** How many the site counts but does not show. */
  withheld?: number
  /** The ids of items that were given, and then left the list before it was read to its end. */
  departed?: string[]
}

/** The site does not let this caller read a collection at all. */
export class ClosedRoute extends Problem {}

/** What a look-up asks for. `attached`: a post's attachments. `list`: all of a type. */
export type Subject = 'attachment' | 'attached' | 'block' | 'post' | 'term' | 'slug' | 'list' | 'author' | 'menu'

export interface Filter {
  ids?: string[]
  since?: Date
  /** Only the newest so many. What is in the trash, or is never imported, does not count. */
  limit?: number
  /** For comments with a `limit`: only those on these posts. */
  postIds?: string[]
}

/** A `type` alone lists that post type; with `slugs`, other types need not be searched. */
export type ListingQuery = {slugs?: string[]; postIds?: string[]; termIds?: string[]; type?: string}

/** A WordPress site, read through its REST API or from export files. */
export interface Site extends Homes {
  types: ContentType[]
  /** Whether a look-up costs a request. */
  isRemote: boolean
  /** WordPress.com, which takes no credentials. */
  isHosted?: boolean
  /** A list was refused in this run, so what was not met may still be there. */
  hasClosedLists?(): boolean
  /** Whether it shows what is not public. */
  showsEverything: boolean
  posts(type: string, filter: Filter): AsyncIterable<Batch<Post>>
  terms(taxonomy: string, filter: Filter): AsyncIterable<Batch<Term>>
  comments(filter: Filter): AsyncIterable<Batch<Comment>>
  menus(): Promise<Menu[]>
  /** Without ids: everyone who wrote something of these types. */
  authors(filter: {ids: string[]} | {types: string[]}): Promise<Author[]>
  library(filter: Pick<Filter, 'since' | 'limit'>): AsyncIterable<Batch<Attachment>>
  attachments(ids: string[]): Promise<Attachment[]>
  /** The attachments that may own these files, named by their path below the uploads folder. */
  attachmentsFor(files: string[]): Promise<Attachment[]>
  attachmentsNamed(slugs: string[]): Promise<Attachment[]>
  attachedTo(postId: string): Promise<Attachment[]>
  settings(): Promise<Settings>
  redirects?(): Promise<RedirectRule[]>
  /** Whether a shop on the site sells this file. */
  sells(url: string): Promise<boolean>
  /** The stored markup that a plugin's shortcode or block stands for, for a reader that gets no rendered content. */
  output?(name: string, attributes: Fields, post: Post | undefined, warnings: Warning[]): string | undefined
  reusableBlocks(ids: string[]): Promise<Map<string, string>>
  find(query: ListingQuery): Promise<Listing[]>
  /** What became of these items: nothing for one that everyone can still see. A `Problem` says why the site did not tell. */
  removals(type: RemovableType, ids: string[]): Promise<Map<string, Removal | Problem | undefined>>
  /** The warning for a look-up that found nothing because the site refused it. */
  refusalOf?(subject: Subject, id: string): Warning | undefined
  /** Whether an attachment that was not found is there, and hidden from this caller. */
  withholds?(attachmentId: string): boolean
  /** `isWhole`: everything was asked for. */
  diagnostics(isWhole: boolean, attachmentsUsed: number): AsyncIterable<Notice>
  prefetchDiagnostics?(): void
  close?(): void
}
