import type {Problem} from '../../../lib/errors.ts'
import type {Fields} from '../../../lib/values.ts'
import type {Warning} from '../../../lib/warning.ts'
import type {Document} from '../../../model/document.ts'
import type {Entry} from '../../../pipeline/source.ts'
import type {ClassicItem} from '../common/menus.ts'
import type {Api, Query} from '../rest/api.ts'
import type {Connection} from '../rest/discover.ts'
import type {Attachment, Author, Body, Comment, Listing, Post, RedirectRule, Term} from '../site.ts'
import type {Catalogue} from '../wxr/wxr-index.ts'
import type {XmlRecord} from '../wxr/xml-record.ts'

/**
 * What a post type or a taxonomy is to the plugin that registers it. Items of the last three kinds are skipped and
 * counted, unless the user names their type.
 *
 * - `public`, `private`: content, which visitors can or cannot see
 * - `part`: read into the items that it belongs to
 * - `internal`: the plugin's own affairs, such as templates
 * - `records`: what visitors sent or bought
 */
export type Role = 'public' | 'private' | 'part' | 'internal' | 'records'

/** What a plugin can add to. */
export type Extensible = Post | Term | Author | Comment | Attachment | ClassicItem

/** The user's options that concern plugins. */
export interface PluginOptions {
  fieldTypes: Record<string, string>
  languages: string[]
  /** Few items will be read, so no look-up may list a whole collection. */
  isLimited: boolean
}

interface Reading {
  roleOf?(type: string): Role | undefined
  /** The people in its bylines. */
  authors?(): Author[]
  /** `isWhole`: everything was asked for. */
  diagnostics?(isWhole: boolean): Iterable<Entry> | AsyncIterable<Entry>
}

/** A plugin's part in reading one set of export files. */
export interface ExportReading extends Reading {
  /** Asked before a post's terms are looked up, since translated terms can share a slug. */
  languageOf?(record: XmlRecord, meta: Fields): string | undefined
  extend?(item: Extensible, record: XmlRecord | undefined): void
  /** The stored markup that one of its shortcodes or blocks stands for. */
  output?(name: string, attributes: Fields, post: Post | undefined, warnings: Warning[]): string | undefined
  /** Whether the site sells this file. */
  sells?(url: string): boolean
}

/** An item, and what the API answered for it. */
export interface Answered<T = Extensible> {
  item: T
  answer: Fields
}

/** A plugin's part in reading one site through its API. */
export interface RestReading extends Reading {
  /** Asked of a type whose route the site closes to the public. */
  roleOfClosed?(type: string): Role | undefined
  /** For an API that shows one language at a time. */
  languages?: string[]
  /** Its keys in an attachment's answer, which is asked for by name. */
  attachmentKeys?: string[]
  /** Gets the items of one answer, in their order. */
  extend?(batch: Answered[], route: string): Promise<void> | void
  /** The items that the lists of `route` leave out, and that answer when asked for one by one. */
  unlisted?(route: string): Promise<{id: string; slug: string}[]>
  /** Comments that WordPress's own list leaves out. */
  comments?(): Promise<Comment[]>
  /** The name of a post's author, on a site that hides its users. */
  authorOf?(postRoute: string): Promise<string | undefined>
  redirects?(): Promise<RedirectRule[]>
  /** The files that the site sells. */
  soldFiles?(): Promise<string[]>
}

/** What a plugin can ask of a site's API. */
export interface RestAccess extends Connection {
  api: Api
  /** Whether the API has a namespace that starts like this. */
  has(namespace: string): boolean
  /** A collection's items, or those with these ids, in every language and status. */
  list(route: string, query: Query, ids: string[] | undefined, onRefusal: (problem: Problem) => void): Promise<Fields[]>
  attachments(ids: string[]): Promise<Attachment[]>
  terms(ids: string[]): Promise<Listing[]>
  /** The HTML of one of the site's pages, as visitors get it. Empty when it cannot be had. */
  page(url: string): Promise<string>
  /** The warning for the items that a refused request leaves incomplete. */
  refusal(route: string, problem: Problem): Warning
}

/** All that the import knows of one WordPress plugin. No site need have it: each part must find that out itself. */
export interface Plugin {
  /** Its post types and taxonomies. */
  types?: Partial<Record<Role, RegExp>>
  /** Whether a key of an item's meta is its own, and so is not left behind. */
  ownsMeta?(key: string, meta: Fields): boolean

  /** Its shortcodes that put out plain content, so that nothing is amiss when WordPress has rendered them. */
  plainShortcodes?: string[]
  /** A post's body, where it keeps that elsewhere. */
  body?(post: Post): Body | undefined
  /** The meta key by which it keeps a post from the public. */
  restriction?(post: Post): string | undefined
  /** The posts that one stands for. The first keeps its id. */
  split?(post: Post): Post[] | undefined
  /** Has the last word on a document that is no post. */
  revise?(document: Document, warnings: Warning[]): void
  /** The folders below the uploads folder in which it keeps what the site sells. */
  paidFolders?: string[]
  readExport?(catalogue: Catalogue, options: PluginOptions): ExportReading
  readRest?(site: RestAccess, options: PluginOptions): RestReading
}
