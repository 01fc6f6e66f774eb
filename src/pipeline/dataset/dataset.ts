import type {Readable} from 'node:stream'
import type {Mutation} from 'sanity/migrate'
import type {AssetKind, Document} from '../../model/document.ts'

export interface AssetMetadata {
  filename?: string
  title?: string
  description?: string
  creditLine?: string
  altText?: string
  source?: {name: string; id: string; url?: string}
}

export interface Bytes {
  sha1: string
  size: number
  /** The start of the content: all of it, unless it is large. */
  head: Buffer
  /** A new stream of the whole content. */
  stream(): Readable
}

export interface Upload extends AssetMetadata {
  kind: AssetKind
  bytes: Bytes
  extension: string
  label?: string
  dimensions?: {width: number; height: number}
}

/** Where documents live: the Content Lake, or a folder. */
export interface Dataset {
  /** For messages. */
  readonly label: string
  /** Whether uploaded assets have a URL. */
  readonly hasCdn: boolean
  /** Every document, drafts and assets included. Call it once. Documents whose JSON lacks `mustContain` may be left out. */
  scan(mustContain?: string): AsyncIterable<Document>
  /** The documents as they are now. */
  read(ids: string[]): Promise<Map<string, Document>>
  /** The ids of the documents that refer to any of `ids` now. The answer may lag a second behind. */
  findReferrers(ids: string[]): Promise<string[]>
  /** Applies all of the mutations, or throws `FailedCommit`. `retries` replaces the usual number of retries. */
  commit(mutations: Mutation[], transactionId: string, retries?: number): Promise<void>
  /** Returns the asset's document. */
  upload(upload: Upload): Promise<Document>
  /** The URL of the assets for a page in `pageFolder`, with `{kind}` in place of `images` or `files`. */
  assetFolder(pageFolder: string): string
}

/** A transaction did not commit. The message is Sanity's. */
export class FailedCommit extends Error {
  /** Sanity objects to the transaction's content. Otherwise, Sanity did not answer or had a fault. */
  readonly isRefusal: boolean
  /** The answer to one attempt was lost, so the transaction may have committed after all. */
  readonly mayHaveApplied: boolean

  constructor(reason: string, {isRefusal, mayHaveApplied}: Pick<FailedCommit, 'isRefusal' | 'mayHaveApplied'>) {
    super(reason)
    this.isRefusal = isRefusal
    this.mayHaveApplied = mayHaveApplied
  }
}

/** The dataset does not take these bytes as an image. */
export class RefusedImage extends Error {}
