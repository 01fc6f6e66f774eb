import type {Readable} from 'node:stream'
import {FatalProblem} from '../common/errors.ts'
import type {TypedObject} from '../common/portable-text.ts'

export interface Document extends TypedObject {
  _id: string
  _rev?: string
}

export type AssetKind = 'image' | 'file'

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

/** Where documents live: the Content Lake, or a folder. Mutations reach it through whoever runs the migration. */
export interface Dataset {
  /** For messages. */
  readonly label: string
  /** Whether uploaded assets have an address. */
  readonly hasCdn: boolean
  /** Every document, drafts and assets included. Call it once. Those whose JSON lacks `mustContain` may be left out. */
  scan(mustContain?: string): AsyncIterable<Document>
  /** The documents as they are now. */
  read(ids: string[]): Promise<Map<string, Document>>
  /** Returns the asset's document. */
  upload(upload: Upload): Promise<Document>
  /** The address of its assets for a page in `pageFolder`, with `{kind}` in place of `images` or `files`. */
  assetFolder(pageFolder: string): string
  /** Resolves when another transaction may be sent. */
  pace(): Promise<void>
}

/** Sanity refused a transaction, as it does when a document changed after it was read. */
export class RefusedCommit extends FatalProblem {}

/** The dataset does not take these bytes as an image. */
export class RefusedImage extends Error {}

export const DRAFTS = 'drafts.'

export const isDraftId = (id: string): boolean => id.startsWith(DRAFTS)
export const publishedId = (id: string): string => (isDraftId(id) ? id.slice(DRAFTS.length) : id)
export const isAssetDocument = ({_type}: Document): boolean =>
  _type === 'sanity.imageAsset' || _type === 'sanity.fileAsset'
export const isAssetId = (id: string): boolean => /^(image-\w{20,}-\d+x\d+|file-\w{20,})-\w+$/.test(id)
