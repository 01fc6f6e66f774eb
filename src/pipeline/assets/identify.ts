import {imageSize} from 'image-size'
import type {AssetKind} from '../../model/document.ts'
import type {Bytes, Upload} from '../dataset/dataset.ts'
import {NotFound} from './download.ts'

/** The image formats that Sanity takes, by their extension. */
export const IMAGE_FORMATS = new Set(['png', 'jpg', 'bmp', 'gif', 'tif', 'tiff', 'svg', 'psd', 'webp', 'heif', 'heic'])
const MAX_PIXELS = 256_000_000

type Format = Pick<Upload, 'kind' | 'extension' | 'dimensions'>

function measure(head: Buffer): Upload['dimensions'] {
  try {
    return imageSize(head)
  } catch {
    return undefined
  }
}

/** The format of the bytes, whatever their name or the server says. An image that Sanity would refuse is a file. */
export async function identify({head, size}: Bytes, wanted: AssetKind, filename: string): Promise<Format> {
  const start = head.toString('utf8', 0, 2048).trimStart()
  const named = /\.([a-z\d]{1,8})$/i.exec(filename)?.[1]?.toLowerCase()
  const isPage = /^\s*<(!doctype html|html|head|body|h1|title|br|script)\b/i.test(
    start.replace(/<!--[\s\S]*?-->|<\?xml[^>]*>/g, ''),
  )
  const advice = 'Restore it at the source, then run the command again.'
  if (size === 0) throw new NotFound('It is empty.', advice)
  if (isPage && (wanted === 'image' || !/^x?html?$/.test(named ?? '')))
    throw new NotFound('A web page came instead of the file.', advice)
  const {fileTypeFromBuffer} = await import('file-type')
  const type = await fileTypeFromBuffer(head).catch(() => undefined)
  if (wanted === 'file') return {kind: 'file', extension: named ?? type?.ext ?? 'bin'}

  const isSvg = (!type || type.ext === 'xml') && /<svg[\s>]/.test(start)
  if (!isSvg && !type) throw new NotFound('What came is not an image.', advice)
  const detected = isSvg ? 'svg' : (type?.ext ?? 'bin')
  const extension = detected === 'apng' ? 'png' : detected
  // An SVG need not state a size; browsers then draw it at 300 × 150.
  const {width, height} = measure(head) ?? (isSvg ? {width: 300, height: 150} : {width: 0, height: 0})
  const isTaken = IMAGE_FORMATS.has(extension) && width * height > 0 && width * height <= MAX_PIXELS
  return isTaken
    ? {kind: 'image', extension, dimensions: {width: Math.ceil(width), height: Math.ceil(height)}}
    : {kind: 'file', extension}
}
