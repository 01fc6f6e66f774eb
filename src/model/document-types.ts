import type {Document} from './document.ts'
import type {TypedObject} from './portable-text.ts'

export type Slug = {_type: 'slug'; current: string}
export type Reference = {_type: 'reference'; _ref: string; _key?: string; _weak?: boolean}
/** Not uploaded yet: `_sanityAsset` is `image@` and its URL. */
export type Image = {_type: 'image'; _sanityAsset: string; alt?: string}

/** A `T[]`. The second member adds no values; it lets users cast the list to one of their own type. */
export type List<T> = T[] | (T[] & never[])

/**
 * What posts from any source have, as `transform` gets them. Each field is an accessor, so that it is read with its
 * type and can be set to anything. All but `slug` can be deleted.
 */
export interface Article extends Document {
  get title(): string | undefined
  set title(value: unknown)
  get slug(): Slug
  set slug(value: unknown)
  /** ISO 8601. */
  get date(): string | undefined
  set date(value: unknown)
  get modified(): string | undefined
  set modified(value: unknown)
  get status(): string | undefined
  set status(value: unknown)
  get content(): List<TypedObject> | undefined
  set content(value: unknown)
  get excerpt(): List<TypedObject> | undefined
  set excerpt(value: unknown)
  get featuredMedia(): Image | undefined
  set featuredMedia(value: unknown)
  get author(): Reference | undefined
  set author(value: unknown)
  get categories(): List<Reference> | undefined
  set categories(value: unknown)
  get tags(): List<Reference> | undefined
  set tags(value: unknown)
}

// The documents as `transform` gets them, with accessors as in `Article`. Other names, such as custom fields, are `unknown`.

export type SeoFields = {title?: string; description?: string; canonical?: string; image?: Image; noIndex?: boolean}

export type MenuItemFields = {
  _type: 'menuItem'
  title?: string
  href?: string
  reference?: Reference
  newTab?: boolean
  linkedImage?: Image
  linkedFile?: {_type: 'file'; _sanityAsset: string}
  items?: List<MenuItemFields>
}

/** A post, a page, or an item of a custom post type. */
export interface PostDocument extends Article {
  get passwordProtected(): boolean | undefined
  set passwordProtected(value: unknown)
  /** Only on posts. */
  get sticky(): boolean | undefined
  set sticky(value: unknown)
  /** Only on pages and custom types. */
  get parent(): Reference | undefined
  set parent(value: unknown)
  get order(): number | undefined
  set order(value: unknown)
  get seo(): SeoFields | undefined
  set seo(value: unknown)
  get language(): string | undefined
  set language(value: unknown)
}

/** A category, a tag, or a term of a custom taxonomy. */
export interface TermDocument extends Document {
  get name(): string | undefined
  set name(value: unknown)
  get slug(): Slug
  set slug(value: unknown)
  get description(): string | undefined
  set description(value: unknown)
  get parent(): Reference | undefined
  set parent(value: unknown)
  get seo(): SeoFields | undefined
  set seo(value: unknown)
  get language(): string | undefined
  set language(value: unknown)
}

export interface AuthorDocument extends Document {
  /** Missing, like `slug`, when the site hides its users. */
  get name(): string | undefined
  set name(value: unknown)
  get slug(): Slug | undefined
  set slug(value: unknown)
  get url(): string | undefined
  set url(value: unknown)
  get description(): string | undefined
  set description(value: unknown)
  get avatar(): Image | undefined
  set avatar(value: unknown)
}

export interface CommentDocument extends Document {
  get post(): Reference | undefined
  set post(value: unknown)
  get parent(): Reference | undefined
  set parent(value: unknown)
  get authorName(): string | undefined
  set authorName(value: unknown)
  get authorUrl(): string | undefined
  set authorUrl(value: unknown)
  get date(): string | undefined
  set date(value: unknown)
  get content(): List<TypedObject> | undefined
  set content(value: unknown)
  /** A review's stars, out of five. */
  get rating(): number | undefined
  set rating(value: unknown)
}

export interface MenuDocument extends Document {
  get name(): string | undefined
  set name(value: unknown)
  get items(): List<MenuItemFields> | undefined
  set items(value: unknown)
}

export interface SettingsDocument extends Document {
  get title(): string | undefined
  set title(value: unknown)
  get description(): string | undefined
  set description(value: unknown)
  get logo(): Image | undefined
  set logo(value: unknown)
  get icon(): Image | undefined
  set icon(value: unknown)
  get frontPage(): Reference | undefined
  set frontPage(value: unknown)
  get postsPage(): Reference | undefined
  set postsPage(value: unknown)
}

/** The known fields of a document type. Empty text stands for a field that is left out. */
type KnownFields<Type> = {
  [Name in keyof Type as string extends Name ? never : Exclude<Name, `_${string}`>]?: undefined extends Type[Name]
    ? Type[Name] | ''
    : Type[Name]
}

/** Fields that the schema has, with the types that `transform` is promised. */
export type FieldsOf<InSchema, Given> = Pick<KnownFields<Given>, keyof InSchema & keyof KnownFields<Given>>
