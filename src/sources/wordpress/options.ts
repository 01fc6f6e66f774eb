import {UsageProblem} from '../../lib/errors.ts'
import type {
  AuthorDocument,
  CommentDocument,
  MenuDocument,
  PostDocument,
  TermDocument,
} from '../../model/document-types.ts'
import type {ImportOptions} from '../../pipeline/options.ts'
import type {Transform} from '../../pipeline/source.ts'
import type {Annotated, TransformOf} from '../../pipeline/transform.ts'
import type {RouteOf} from '../../site/redirects/routes.ts'
import type {Author, Comment, Menu, Post, Term} from './site.ts'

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

type Routes = {[Name in keyof BuiltIn]?: RouteOf<BuiltIn[Name][0]>} & {
  [customType: string]: RouteOf<PostDocument, never>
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
