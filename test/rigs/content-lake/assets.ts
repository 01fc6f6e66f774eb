import {createHash} from 'node:crypto'
import {extname} from 'node:path'
import {imageSize} from 'image-size'
import {DATASET, PROJECT_ID} from './project.ts'
import {httpRefusal} from './refusals.ts'
import type {LakeDocument} from './types.ts'

const MAX_PIXELS = 256_000_000

/** The formats that can be uploaded as images, by the name that image-size gives them. */
const IMAGE_TYPES: Record<string, string> = {
  png: 'image/png',
  jpg: 'image/jpeg',
  bmp: 'image/bmp',
  gif: 'image/gif',
  tiff: 'image/tiff',
  svg: 'image/svg+xml',
  psd: 'image/vnd.adobe.photoshop',
  webp: 'image/webp',
  heic: 'image/heif',
  heif: 'image/heif',
}

interface Upload {
  kind: 'image' | 'file'
  bytes: Buffer
  params: URLSearchParams
  contentType?: string
}

export function assetDocument(upload: Upload): LakeDocument & {path: string} {
  const {kind, bytes, params} = upload
  if (bytes.length === 0) throw httpRefusal(422, 'The upload is empty')
  const sha1hash = createHash('sha1').update(bytes).digest('hex')
  const {name, ...format} = kind === 'image' ? describeImage(upload, sha1hash) : describeFile(upload, sha1hash)
  const path = `${kind}s/${PROJECT_ID}/${DATASET}/${name}.${format.extension}`
  const source = pick(params, {name: 'sourceName', id: 'sourceId', url: 'sourceUrl'})
  return {
    _id: `${kind}-${name}-${format.extension}`,
    _type: `sanity.${kind}Asset`,
    assetId: sha1hash,
    sha1hash,
    size: bytes.length,
    path,
    url: `https://cdn.sanity.io/${path}`,
    ...format,
    ...pick(params, {
      originalFilename: 'filename',
      label: 'label',
      title: 'title',
      description: 'description',
      creditLine: 'creditLine',
    }),
    ...(Object.keys(source).length > 0 && {source}),
  }
}

function describeImage({bytes}: Upload, sha1hash: string) {
  const {type = '', width, height} = measure(bytes)
  const mimeType = IMAGE_TYPES[type]
  if (!mimeType) throw httpRefusal(422, `Unsupported image format "${type}"`)
  if (width * height > MAX_PIXELS) throw httpRefusal(422, 'The image is larger than 256 megapixels')
  const dimensions = {_type: 'sanity.imageDimensions', width, height, aspectRatio: width / height}
  return {
    name: `${sha1hash}-${width}x${height}`,
    extension: type,
    mimeType,
    metadata: {_type: 'sanity.imageMetadata', dimensions},
  }
}

function describeFile({bytes, params, contentType}: Upload, sha1hash: string) {
  if (bytes.toString('latin1', 0, 5) === '%PDF-') return {name: sha1hash, extension: 'pdf', mimeType: 'application/pdf'}
  const extension = extname(params.get('filename') ?? '').replace(/\W/g, '')
  return {
    name: sha1hash,
    extension: extension.toLowerCase() || 'bin',
    mimeType: contentType ?? 'application/octet-stream',
  }
}

function measure(bytes: Buffer) {
  try {
    return imageSize(bytes)
  } catch {
    throw httpRefusal(422, 'Invalid image, could not read metadata')
  }
}

function pick(params: URLSearchParams, paramByField: Record<string, string>) {
  const given = Object.entries(paramByField).filter(([, param]) => params.has(param))
  return Object.fromEntries(given.map(([field, param]) => [field, params.get(param)]))
}
