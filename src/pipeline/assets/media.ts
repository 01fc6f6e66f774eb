import type {Problem} from '../../lib/errors.ts'
import type {Fields} from '../../lib/values.ts'
import type {AssetMetadata} from '../dataset/dataset.ts'

/** What a source knows about one image or file. */
export interface Media extends AssetMetadata {
  /** Identifies the asset across runs. */
  url: string
  /** What stays in the document when it is not uploaded. Default: `url`. */
  fallbackUrl?: string
  /** Where to look for the bytes, best first: http, data and file URLs. Default: `url`. */
  locations?: string[]
  /** The `locations` that may give a converted copy. They are also tried when Sanity cannot take the original as an image. */
  copies?: string[]
  /** The full-size image that the file name suggests. If that exists, it is uploaded instead. */
  original?: Media
  /** The source's custom fields for the asset. */
  fields?: Fields
  /** Why the file must not be uploaded. */
  refusal?: Problem
  /** A missing file is no loss, as with an avatar that was never set. */
  isOptional?: boolean
}
