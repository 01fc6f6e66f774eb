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

/** The known fields of a document type, for a mapping to satisfy. Empty text stands for a field that is left out. */
export type KnownFields<Type> = {
  [Name in keyof Type as string extends Name ? never : Exclude<Name, `_${string}`>]?: undefined extends Type[Name]
    ? Type[Name] | ''
    : Type[Name]
}
