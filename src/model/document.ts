import type {TypedObject} from './portable-text.ts'

export interface Document extends TypedObject {
  _id: string
  _rev?: string
}

export type AssetKind = 'image' | 'file'

export const DRAFTS = 'drafts.'

export const isDraftId = (id: string): boolean => id.startsWith(DRAFTS)
export const publishedId = (id: string): string => (isDraftId(id) ? id.slice(DRAFTS.length) : id)
export const isAssetDocument = ({_type}: Document): boolean =>
  _type === 'sanity.imageAsset' || _type === 'sanity.fileAsset'
export const isAssetId = (id: string): boolean => /^(image-\w{20,}-\d+x\d+|file-\w{20,})-\w+$/.test(id)
