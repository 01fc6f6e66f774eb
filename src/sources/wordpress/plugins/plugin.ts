import type {Problem} from '../../../lib/errors.ts'
import type {Fields} from '../../../lib/values.ts'
import type {Warning} from '../../../lib/warning.ts'
import type {SiteItem} from '../../../site/items.ts'
import type {RedirectRule} from '../../../site/reader.ts'
import type {ClassicItem} from '../common/menus.ts'
import type {Role, TypeChoice} from '../common/roles.ts'
import type {Answer} from '../rest/api.ts'
import type {Connection} from '../rest/discover.ts'
import type {ListOptions, OnRefusal} from '../rest/lists.ts'
import type {Attachment, Author, Body, Comment, Listing, Post, Term} from '../site.ts'
import type {WxrIndex} from '../wxr/wxr-index.ts'
import type {XmlRecord} from '../wxr/xml-record.ts'

/** All that the import knows of one WordPress plugin. Every member runs on every site, with the plugin or without. */
export interface Plugin {
  /** The names of its post types and taxonomies. */
  types?: Partial<Record<Role, RegExp>>
  /** Whether the plugin takes care of this key in an item's meta, so that the key is not reported as left behind. */
  ownsMeta?(key: string, meta: Fields): boolean
  /** Its shortcodes that render as plain content, and so need no warning when WordPress has rendered them. */
  plainShortcodes?: string[]
  /** A post's body, if the plugin keeps that outside the post's content. */
  body?(post: Post): Body | undefined
  /** The meta key by which the plugin keeps this post from the public. */
  restriction?(post: Post): string | undefined
  /** Splits a post into several, such as one for each language. The first keeps the post's id. */
  split?(post: Post): Post[] | undefined
  /** Changes an item that is not a post, before a document is made of it. */
  revise?(item: SiteItem, warnings: Warning[]): void
  /** The folders below the uploads folder in which the plugin keeps what the site sells. */
  paidFolders?: string[]
  readExport?(wxr: WxrIndex, options: SiteOptions): ExportHooks
  readRest?(site: RestAccess, options: SiteOptions): RestHooks
}

/** The user's options that concern the reading of a site. */
export interface SiteOptions {
  choice: TypeChoice
  fieldTypes: Record<string, string>
  languages: string[]
  /** The run is a trial of few items, so no look-up may list a whole collection. */
  isLimited: boolean
}

/** What a plugin can add to. */
export type Extensible = Post | Term | Author | Comment | Attachment | ClassicItem

export interface CommonHooks {
  /** For a type whose name alone does not tell its role. */
  roleOf?(type: string): Role | undefined
  /** The people in the plugin's bylines. */
  authors?(): Author[]
  /** The URLs of the files that the site sells. */
  soldFiles?(): Promise<string[]> | string[]
  /** Warnings for the report, and notes as strings. Asked last. `isWhole`: the run asked for everything. */
  diagnostics?(isWhole: boolean): Iterable<Warning | string> | AsyncIterable<Warning | string>
}

/** A plugin's part in reading one set of export files. */
export interface ExportHooks extends CommonHooks {
  /** Asked before a post's terms are looked up, since translated terms can share a slug. */
  languageOf?(record: XmlRecord, meta: Fields): string | undefined
  extend?(item: Extensible, record: XmlRecord | undefined): void
  /** The stored markup that one of the plugin's shortcodes or blocks stands for. */
  output?(name: string, attributes: Fields, post: Post | undefined, warnings: Warning[]): string | undefined
}

/** An item, and what the API answered for it. */
export interface Answered<T = Extensible> {
  item: T
  answer: Fields
}

/** A plugin's part in reading one site through its API. */
export interface RestHooks extends CommonHooks {
  /** Asked of a type whose route the site closes to the public. */
  roleOfClosed?(type: string): Role | undefined
  /** For an API that shows one language at a time. */
  languages?: string[]
  /** The plugin's keys in an attachment's answer. Only keys that are named are asked for. */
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
}

/** What a plugin can ask of a site's API. */
export interface RestAccess extends Connection {
  /** Whether the API has a namespace that starts like this. */
  has(namespace: string): boolean
  /** A collection's items, in every language and status. */
  list(route: string, options: ListOptions, onRefusal?: OnRefusal): Promise<Fields[]>
  attachments(ids: string[]): Promise<Attachment[]>
  terms(ids: string[]): Promise<Listing[]>
  /** The HTML of one of the site's pages, as visitors get it. Empty when it cannot be had. */
  page(url: string): Promise<string>
  /** The warning for the items that a refused request leaves incomplete. */
  refusal(route: string, cause: Problem | Answer): Warning
}
