import {IMAGE_EXTENSIONS} from '../../lib/file-types.ts'
import {percentDecode} from '../../lib/text.ts'
import type {AssetKind} from '../../model/document.ts'

const RESIZING_PARAMETERS = ['w', 'h', 'resize', 'fit', 'crop', 'zoom', 'quality', 'strip', 'ssl', 'ver', 'lb', '_']
const UPLOADS_FOLDER = /^.*?\/(?:uploads(?:\/sites\/\d+)?|files)\/|^.*?\/(?=\d{4}\/\d\d\/[^/]+$)/

/** The URL behind Jetpack's image CDN, and without the parameters that only resize. */
export function unresized(address: string): string {
  if (!URL.canParse(address)) return address
  let url = new URL(address)
  const origin =
    /^i\d\.wp\.com$/.test(url.hostname) && `${url.searchParams.has('ssl') ? 'https' : 'http'}:/${url.pathname}`
  if (origin && URL.canParse(origin)) url = new URL(origin)
  if (!isWordPressUpload(url.href)) return origin || address
  if ([...url.searchParams.keys()].every((name) => RESIZING_PARAMETERS.includes(name))) url.search = ''
  url.hash = ''
  return url.href
}

export function isWordPressUpload(url: string): boolean {
  return /\/(wp-content|app)\/uploads\/|\.files\.wordpress\.com\/|\/(uploads|files)\/\d{4}\/\d\d\//.test(url)
}

/** A file's path below the uploads folder, such as `2024/05/pier.jpg`. */
export function uploadPath(url: string): string {
  const path = url.replace(/^(\w+:)?\/\/[^/]*|[?#].*/g, '')
  return percentDecode(path.replace(UPLOADS_FOLDER, '')).normalize('NFC')
}

/** The name of the upload that `pier-300x200.jpg` or `pier-scaled.jpg` would be a copy of. */
export function withoutSize(path: string): string {
  return path.replace(/(-scaled|-rotated)?(-\d+x\d+)?(?=\.\w+$)/, '')
}

export function siblingOf(url: string, name: string): string {
  return url.replace(/[^/]*$/, () => name)
}

/** The paths that name an attachment itself, as opposed to its resized copies. */
export function ownPaths({url, originalName}: {url: string; originalName?: string}): string[] {
  const path = uploadPath(url)
  return originalName ? [path, siblingOf(path, originalName.normalize('NFC'))] : [path]
}

/** The home URL that a guid was made from. One of another form may come from another site's feed. */
export function homeInGuid(guid: string): string | undefined {
  return /^(https?:\/\/[^?#\s]+?)\/?(?:\?(?:p|page_id|post_type|attachment_id)=|\/wp-content\/)/.exec(guid)?.[1]
}

/** WordPress also takes some images that browsers do not show. */
const IMAGE_UPLOAD = new RegExp(`\\.(${IMAGE_EXTENSIONS}|bmp|tiff?|heic)([?#]|$)`, 'i')

export const kindOf = (url: string): AssetKind => (IMAGE_UPLOAD.test(url) ? 'image' : 'file')
