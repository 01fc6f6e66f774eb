import type {Fields} from '../../lib/values.ts'

/** What a source could not see of an item. Names are those after `transform` and `map`. */
export interface Unseen {
  /** Where values may be missing, whole or in part. */
  paths: string[]
  /** The same, for values that go out of date when the item changes. */
  pathsWhileUnchanged: string[]
  /** Values may be missing under any name but these: as whole fields, or also inside them. */
  others?: {except: string[]; reachesInside: boolean}
  /** The document before `transform` and `map`. What they leave out of it is not missing. */
  shown?: Fields
  /** When the item last changed at the source. */
  modified?: string
  /** Rich text came only as rendered, so too without the user's handlers, or with markup that nothing rendered. */
  text?: 'rendered' | 'unhandled' | 'unrendered'
  /** URLs whose target was not found. */
  links: string[]
  /** The ids at the source of related items that were not found. */
  relatedIds: string[]
  /** The source shows unpublished items too, so one that was not found is gone, unless it is of another type. */
  seesAll: boolean
  /** The document types that the source has. References to other types cannot come from it. */
  types?: string[]
  /** A look-up was refused, and the item has its warning. */
  isRefused: boolean
  isUntyped: boolean
  lacksAlt: boolean
}
