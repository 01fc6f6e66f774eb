import type {Problem} from '../../lib/errors.ts'
import type {Fields} from '../../lib/values.ts'
import type {AssetMetadata} from '../dataset/dataset.ts'

/** What a source knows about one image or file. */
export interface Media extends AssetMetadata {
  /** Its own URL. It names the asset across runs. */
  url: string
  /** What stays in the document when it is not uploaded. Default: `url`. */
  fallbackUrl?: string
  /** Where to look for the bytes, best first: http, data and file URLs. Default: `url`. */
  locations?: string[]
  /** Those of `locations` that may give a converted copy. One is taken too when the upload is no image to Sanity. */
  copies?: string[]
  /** The full-size image that its name suggests. It is taken instead, if it exists. */
  original?: Media
  /** The source's custom fields for it. */
  fields?: Fields
  /** Why it must not be uploaded. */
  refusal?: Problem
  /** Its absence is no loss, as with an avatar that was never set. */
  isOptional?: boolean
}
