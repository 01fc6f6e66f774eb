import {UsageProblem} from '../../lib/errors.ts'
import {lookUp} from '../../lib/values.ts'
import type {Document} from '../../model/document.ts'
import type {ImportOptions} from '../../pipeline/options.ts'
import type {Annotated, Transform, TransformOf} from '../../pipeline/transform.ts'
import type {AuthorDocument, CommentDocument, MenuDocument, PostDocument, TermDocument} from './document-types.ts'
import type {Author, Comment, Item, Menu, Post, Term} from './site.ts'

type OldUrl = {path: string; day?: string}
type NewPath = string | null | undefined

/** A pattern such as `/blog/:slug`, or a function. `path` is the old path, and `day` the day that the site showed. */
export type Route<Given = Document> = string | ((document: Given, old: OldUrl) => NewPath)

/** The document and the item of each built-in type, under each name that `--type` takes for it. */
type BuiltIn = Record<'post' | 'posts' | 'page' | 'pages', [PostDocument, Post]> &
  Record<'category' | 'categories' | 'tag' | 'tags' | 'post_tag', [TermDocument, Term]> &
  Record<'author' | 'authors' | 'user' | 'users', [AuthorDocument, Author]> &
  Record<'comment' | 'comments', [CommentDocument, Comment]> &
  Record<'menu' | 'menus', [MenuDocument, Menu]>

// A name does not tell a custom post type from a taxonomy. A term has a post's `slug`, and lacks its optional fields.
type Transforms = {[Name in keyof BuiltIn]?: TransformOf<BuiltIn[Name][0], BuiltIn[Name][1]>} & {
  [customType: string]: Transform<Post | Term, PostDocument> | Annotated<never, never> | undefined
}

type Routes = {[Name in keyof BuiltIn]?: Route<BuiltIn[Name][0]> | Annotated<Document, OldUrl, NewPath>} & {
  [customType: string]: Route<PostDocument> | Annotated<never, OldUrl, NewPath>
}

export interface WordPressOptions extends ImportOptions {
  /** The URL of any page of the site, or export files. Default: `WP_URL`. */
  source?: string | string[]
  /** What to import. Default: everything. */
  type?: string | string[]
  /** Only what changed at the source after this. A date without a zone is in UTC. */
  since?: string | Date
  /** A copy of `wp-content/uploads`, read before the network. */
  uploads?: string
  /** Custom types that are public, where the source does not say. */
  publicType?: string | string[]
  /** Meta keys to store. */
  meta?: string | string[]
  /** ACF's field types by field name, where the source does not give them. */
  fieldTypes?: Record<string, string>
  /** The language codes of a WPML site. */
  language?: string | string[]
  /** Sent with every request to the source's origin. Secrets belong in `WP_HEADERS`. */
  headers?: Record<string, string>
  /** Each document type's new path, for redirects. */
  routes?: Routes
  /** By document type. Each changes a document, adds others, or skips the item. */
  transform?: Transforms
}

/** `--route` adds to `routes`. */
export type WordPressSettings = WordPressOptions & {route?: string[]}

export function transformFor({transform}: WordPressOptions, documentType: string): Transform<Item> | undefined {
  return lookUp(transform, documentType) as Transform<Item> | undefined
}

export function parseSince(since: string | Date | undefined): Date | undefined {
  if (since === undefined) return undefined
  const [, day, time = '00:00', zone = 'Z'] =
    /^(\d{4}-\d\d-\d\d)(?:[T ](\d\d:\d\d(?::[\d.]+)?))? ?(Z|[+-]\d\d:?\d\d)?$/.exec(String(since)) ?? []
  const date = since instanceof Date ? since : new Date(`${day}T${time}${zone}`)
  // JavaScript would read 30 February as 2 March.
  if (Number.isNaN(date.getTime()) || (day && new Date(day).toISOString().slice(0, 10) !== day)) {
    throw new UsageProblem(`--since ${since} is not a date.`, 'Write it like 2025-03-01, or 2025-03-01T09:00+01:00.')
  }
  return date
}
