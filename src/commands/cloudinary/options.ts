import type {CommonOptions} from '../../pipeline/options.ts'

export interface CloudinaryMigrationOptions extends CommonOptions {
  /** Only this account's assets. */
  cloud?: string
  /** Custom domains that deliver Cloudinary's assets. */
  host?: string | string[]
  /** Only these of: 1 discover, 2 deduplicate, 3 upload, 4 rewrite, 5 report. */
  phase?: string | number | (string | number)[]
}

/** The body of a request to Cloudinary's Search API. */
export interface SearchRequest {
  expression: string
  max_results: number
  with_field: string[]
  next_cursor?: string
}

/** Rejects with `{http_code, message}`, or as Cloudinary's SDK does. */
export type Search = (request: SearchRequest) => Promise<{resources: Record<string, unknown>[]; next_cursor?: string}>

export interface CloudinarySyncOptions extends CommonOptions {
  /** An export to find the snapshots in, in place of the dataset's export. */
  ndjson?: string
  /** A file that gets one NDJSON line for each change. */
  diffOutput?: string
  /** In place of the Search API that `CLOUDINARY_URL` names. */
  search?: Search
}
