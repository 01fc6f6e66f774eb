import {percentDecode, shortHash} from '../../lib/text.ts'
import {asFields, asText, type Fields, unique, withoutEmpty} from '../../lib/values.ts'
import type {AssetKind} from '../../model/document.ts'
import type {Media} from '../../pipeline/assets/media.ts'
import {type DeliveryUrl, endsLikeFile, isPrivate, parseUrl, type Scope} from './url.ts'

const isImage = (extension: string): boolean => /^(jpe?g|png|gif|webp|avif)$/.test(extension)

/** A still of a video, a generated image, or a signed copy of a private asset. It exists only at its own URL. */
export function isDerived({deliveryType, resourceType, extension, transformations}: DeliveryUrl): boolean {
  if (resourceType === 'video' && isImage(extension)) return true
  return !['upload', 'fetch'].includes(deliveryType) && transformations.length > 0
}

const isPublic = (url: DeliveryUrl): boolean => ['upload', 'fetch'].includes(url.deliveryType) && !isDerived(url)

/** A playlist is nothing without the segments that Cloudinary serves beside it. */
export const isStream = ({resourceType, extension}: DeliveryUrl): boolean =>
  resourceType === 'video' && /^(m3u8|mpd)$/.test(extension)

/** One URL for all the URLs of an asset, without a signature. */
export function originalUrlOf(url: DeliveryUrl): string {
  const {base, cloud, resourceType, deliveryType, publicId, transformations, extension} = url
  const account = cloud.includes('.') ? base : `https://res.cloudinary.com/${cloud}`
  // Sanity's CDN converts between images' formats, but neither videos nor a PDF to an image.
  const format =
    extension && (resourceType === 'video' || (resourceType === 'image' && extension === 'pdf')) ? `#${extension}` : ''
  const variant = isDerived(url) ? `#${shortHash([...transformations, extension].join('/'))}` : format
  return `${account}/${resourceType}/${deliveryType}/${encodeURI(percentDecode(publicId).toWellFormed())}${variant}`
}

/** A snapshot's own fields settle what its URL leaves open. */
export function urlOfSnapshot(snapshot: Fields, scope: Scope): DeliveryUrl | undefined {
  const text = asText(snapshot.secure_url) || asText(snapshot.url)
  // A snapshot is Cloudinary's whatever its domain.
  const url = URL.canParse(text) ? parseUrl(text, {...scope, hosts: [...scope.hosts, new URL(text).host]}) : undefined
  if (!url || !snapshot.public_id || url.deliveryType !== 'upload') return url
  return {
    ...url,
    publicId: asText(snapshot.public_id).toWellFormed().split('/').map(encodeURIComponent).join('/'),
    extension: url.resourceType === 'raw' ? '' : asText(snapshot.format) || url.extension,
  }
}

export function contextOf(snapshot: Fields): Fields {
  const context = asFields(snapshot.context)
  return asFields(context.custom ?? context)
}

/** One asset at Cloudinary, and all the ways in which the dataset names it. */
export interface Original {
  urls: Map<string, DeliveryUrl>
  /** The first snapshot of the asset. */
  snapshot?: Fields
  /** The URL of `snapshot`, or else the first URL. */
  leading: DeliveryUrl
}

export function kindOf(url: DeliveryUrl): AssetKind {
  if (url.resourceType === 'image' && url.extension !== 'pdf') return 'image'
  return isDerived(url) && isImage(url.extension) ? 'image' : 'file'
}

/** The URLs that may give the upload itself, best first, and the URLs that may give a converted copy. */
function locationsOf({urls, leading: url, snapshot}: Original): {uploads: string[]; copies: string[]} {
  const {base, resourceType, deliveryType, publicId} = url
  const all = [...urls.values()]
  const asWritten = all.filter(({transformations}) => !transformations.length || isDerived(url)).map(({text}) => text)
  if (!isPublic(url)) {
    const isCopy = isDerived(url) && resourceType === 'image' && isPrivate(url)
    return isCopy ? {uploads: [], copies: asWritten} : {uploads: asWritten, copies: []}
  }
  const version = all.reduce((latest, other) => Math.max(latest, other.version ?? 0), 0)
  const at = (extension: string, flag = ''): string =>
    [base, resourceType, deliveryType, flag, version && `v${version}`, publicId].filter(Boolean).join('/') +
    (extension && `.${extension}`)
  const extensions = unique([url, ...(snapshot ? [] : all)].map(({extension}) => extension))
  const named = [...extensions.map((extension) => at(extension)), ...asWritten.slice(0, 2)]
  if (kindOf(url) !== 'image') return {uploads: named, copies: []}
  // An extension converts, but without an extension the end of an id such as `a.png` would be read as the format.
  const bare = endsLikeFile(publicId) ? url.extension : ''
  // Without `fl_original`, an account may optimise. An account with strict transformations may refuse the flag.
  const uploads = [at(bare, 'fl_original'), at(bare)]
  // A snapshot's extension is the upload's own.
  if (snapshot) return {uploads: [...uploads, ...named], copies: []}
  return {uploads, copies: named.filter((location) => !uploads.includes(location))}
}

export function mediaOf(original: Original): Media {
  const {leading, snapshot} = original
  const {publicId} = leading
  const {uploads, copies} = locationsOf(original)
  // Otherwise the bytes tell the format.
  const isFormatKnown = snapshot !== undefined || kindOf(leading) !== 'image' || !isPublic(leading)
  const url = originalUrlOf(leading)
  const fields = snapshot ?? {}
  const {alt, caption} = contextOf(fields)
  const name = percentDecode(publicId).replace(/.*\//, '')
  return {
    url,
    locations: unique([...uploads, ...copies]),
    copies,
    filename: isFormatKnown && leading.extension ? `${name}.${leading.extension}` : name,
    source: {name: 'Cloudinary', id: percentDecode(publicId), url},
    ...withoutEmpty({title: asText(fields.display_name), description: asText(caption), altText: asText(alt)}),
  }
}
