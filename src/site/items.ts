import type {Dialect} from '../convert/markdown/to-html.ts'
import type {ConvertOptions} from '../convert/types.ts'
import type {Fields} from '../lib/values.ts'
import type {Warning} from '../lib/warning.ts'
import type {AssetKind} from '../model/document.ts'
import type {Original} from '../pipeline/source.ts'
import type {Gap} from '../pipeline/unseen.ts'

// What a reader gives: a site's content, in no platform's terms. Dates are ISO 8601, and titles and names plain text.

export interface ItemRef {
  /** The `_type` of the item's document. */
  type: string
  /** The id of the item's document, without `drafts.`. */
  id: string
  /** The `_key` of a reference in a list. Default: by its place. */
  key?: string
}

/** An item that something links to. */
export interface LinkedItem extends ItemRef {
  isEntry: boolean
}

/** Markup, and how to convert it. These options win over the user's. */
export interface RichText extends ConvertOptions {
  text: string
  dialect?: Dialect
  /** Shortcodes that put out plain content, so that nothing is amiss where `rendered` has their output. */
  plainShortcodes?: string[]
  /** Fetches what `lookups` was asked for and could not foresee. Resolves to whether there was any. */
  fetchMissed?(): Promise<boolean>
}

/** For a text that is no body, and so is not offered to the user's handlers. */
export const WITHOUT_HANDLERS: ConvertOptions = {
  shortcodes: undefined,
  blocks: undefined,
  keyGenerator: undefined,
  whitespaceMode: undefined,
}

export interface Upload<Kind extends AssetKind = AssetKind> {
  kind: Kind
  url: string
  alt?: string
}

/** A custom field's value. `private`: the source knows that visitors never saw it. */
export type FieldValue =
  | {kind: 'plain' | 'private'; value: unknown}
  | {kind: 'richText'; richText: RichText}
  | {kind: 'reference'; target: ItemRef}
  | Upload
  | {kind: 'list'; items: (FieldValue | undefined)[]}
  | {kind: 'object'; type?: string; fields: CustomFields}

/** By the source's own names. */
export type CustomFields = Record<string, FieldValue | undefined>

export interface Seo {
  title?: string
  description?: string
  canonical?: string
  /** A URL. */
  image?: string
  noIndex?: boolean
}

/** Where the old site showed an item. A URL may be only a path. */
export interface OldPage {
  /** The first is the permalink. */
  urls: string[]
  /** From before its slug or date changed. */
  formerUrls?: string[]
  /** Such as `/?p=12`. */
  shortUrls?: string[]
  /** What `:path` stands for in a route. Default: the permalink's path. */
  path?: string
  /** The day of the item's date in the site's time zone, as 2024-03-04. */
  day?: string
}

/** `isCustom`: the names are those in an item's `fields`, and not the document's. */
export type ItemGap = Gap & {isCustom?: boolean}

export interface Item extends ItemRef {
  /** The item's id at the source. */
  sourceId: string
  /** The id of the document of the item that this one was split from. */
  splitFrom?: string
  /** Where it is in the source, such as a file, for messages. */
  place?: string
  /** False where the source hides it. An entry's status and password count too. */
  isPublic: boolean
  /** Its absolute URL on the old site. */
  url?: string
  page?: OldPage
  fields?: CustomFields
  /** The custom fields that the source showed, with those that are empty. */
  fieldNames?: string[]
  warnings?: Warning[]
  /** What `transform` gets beside the document. Without it, the document does not go through `transform`. */
  raw?: unknown
  /** The body that the report compares the document with, and the markup in it that is left out on purpose. */
  original?: Original
  leftOut?: string[]
  /** What this reading could not see. */
  gaps?: ItemGap[]
  /** The source withheld fields that it cannot name, such as all of a protected post's. */
  isWithheld?: boolean
}

export interface Translatable {
  /** Default: made from the title or name. */
  slug?: string
  parent?: ItemRef
  seo?: Seo
  language?: string
  /** Document ids by language, its own included. */
  translations?: Record<string, string>
  /** Further values that the user asked for. */
  meta?: Fields
}

/** A post, a page, or an item of a custom type. */
export interface EntryItem extends Item, Translatable {
  kind: 'entry'
  title: string
  /** For a body that may open with the title. `name` stands in when there is neither a title nor such a heading. */
  titleInBody?: {name: string; isNote: boolean}
  date?: string
  modified?: string
  status: string
  hasPassword?: boolean
  content?: RichText
  excerpt?: RichText
  featuredImage?: Upload<'image'>
  sticky?: boolean
  order?: number
  author?: ItemRef
  /** The whole byline, where the source keeps one. */
  authors?: ItemRef[]
  primaryCategory?: ItemRef
  /** By field name, such as `categories`. */
  terms: Record<string, ItemRef[]>
}

/** A category, a tag, or a term of a custom taxonomy. */
export interface TermItem extends Item, Translatable {
  kind: 'term'
  name: string
  description?: string
}

export interface AuthorItem extends Item {
  kind: 'author'
  name?: string
  slug?: string
  website?: string
  description?: string
  avatar?: Upload<'image'>
}

export interface CommentItem extends Item {
  kind: 'comment'
  /** The comment is public only while this entry is. */
  entry: ItemRef
  parent?: ItemRef
  authorName: string
  authorUrl?: string
  date?: string
  content?: RichText
  rating?: number
}

export interface MenuLink {
  /** Default: the target's title. */
  title: string
  url: string
  target?: LinkedItem & {title: string; isPublic: boolean}
  newTab?: boolean
  fields?: CustomFields
  items: MenuLink[]
}

export interface MenuItem extends Item {
  kind: 'menu'
  name: string
  items: MenuLink[]
}

export interface SettingsItem extends Item {
  kind: 'settings'
  title?: string
  description?: string
  logo?: Upload<'image'>
  icon?: Upload<'image'>
  frontPage?: LinkedItem
  postsPage?: LinkedItem
  /** Nobody asked for it by name, so it is skipped where the user has settings of their own. */
  givesWay?: boolean
}

export type SiteItem = EntryItem | TermItem | AuthorItem | CommentItem | MenuItem | SettingsItem
