import type {Media} from '../../pipeline/assets/media.ts'
import {percentDecode, shortHash} from '../../lib/text.ts'
import {asFields, asText, type Fields, unique, withoutEmpty} from '../../lib/values.ts'
import type {AssetKind} from '../../model/document.ts'
import {type Address, endsLikeFile, parseAddress, type Scope} from './address.ts'

const isPicture = (extension: string): boolean => /^(jpe?g|png|gif|webp|avif)$/.test(extension)

/** A still of a video, a generated picture, or a signed copy of a private one: it exists only as it is addressed. */
export function isDerived({deliveryType, resourceType, extension, transformations}: Address): boolean {
  if (resourceType === 'video' && isPicture(extension)) return true
  return !['upload', 'fetch'].includes(deliveryType) && transformations.length > 0
}

const isPublic = (address: Address): boolean =>
  ['upload', 'fetch'].includes(address.deliveryType) && !isDerived(address)

/** A playlist is nothing without the segments that Cloudinary serves beside it. */
export const isStream = ({resourceType, extension}: Address): boolean =>
  resourceType === 'video' && /^(m3u8|mpd)$/.test(extension)

/** The same for every address of one asset. It holds no signature. */
export function identityOf(address: Address): string {
  const {base, cloud, resourceType, deliveryType, publicId, transformations, extension} = address
  const account = cloud.includes('.') ? base : `https://res.cloudinary.com/${cloud}`
  // Sanity's CDN converts between pictures' formats, but neither videos nor a PDF to a picture.
  const format =
    extension && (resourceType === 'video' || (resourceType === 'image' && extension === 'pdf')) ? `#${extension}` : ''
  const variant = isDerived(address) ? `#${shortHash([...transformations, extension].join('/'))}` : format
  return `${account}/${resourceType}/${deliveryType}/${encodeURI(percentDecode(publicId).toWellFormed())}${variant}`
}

/** A snapshot's own fields settle what its address leaves open. */
export function addressOfSnapshot(snapshot: Fields, scope: Scope): Address | undefined {
  const text = asText(snapshot.secure_url) || asText(snapshot.url)
  // A snapshot is Cloudinary's whatever its domain.
  const address = URL.canParse(text)
    ? parseAddress(text, {...scope, hosts: [...scope.hosts, new URL(text).host]})
    : undefined
  if (!address || !snapshot.public_id || address.deliveryType !== 'upload') return address
  return {
    ...address,
    publicId: asText(snapshot.public_id).toWellFormed().split('/').map(encodeURIComponent).join('/'),
    extension: address.resourceType === 'raw' ? '' : asText(snapshot.format) || address.extension,
  }
}

export function contextOf(snapshot: Fields): Fields {
  const context = asFields(snapshot.context)
  return asFields(context.custom ?? context)
}

/** One asset at Cloudinary, and all the ways in which the dataset names it. */
export class Original {
  readonly addresses = new Map<string, Address>()
  #snapshot: {fields: Fields; address: Address} | undefined

  add(address: Address, snapshot?: Fields): void {
    this.addresses.set(address.text, address)
    if (snapshot) this.#snapshot ??= {fields: snapshot, address}
  }

  get hasSnapshot(): boolean {
    return this.#snapshot !== undefined
  }

  get isStream(): boolean {
    return isStream(this.#leading)
  }

  get #leading(): Address {
    return this.#snapshot?.address ?? ([...this.addresses.values()][0] as Address)
  }

  get kind(): AssetKind {
    const address = this.#leading
    return (address.resourceType === 'image' && address.extension !== 'pdf') ||
      (isDerived(address) && isPicture(address.extension))
      ? 'image'
      : 'file'
  }

  /** Where the upload itself may be had, best first, and then what may be a converted copy of it. */
  get #locations(): {uploads: string[]; copies: string[]} {
    const address = this.#leading
    const {base, resourceType, deliveryType, publicId} = address
    const all = [...this.addresses.values()]
    const asWritten = all
      .filter(({transformations}) => !transformations.length || isDerived(address))
      .map(({text}) => text)
    if (!isPublic(address)) {
      const isCopy = isDerived(address) && resourceType === 'image' && /^(private|authenticated)$/.test(deliveryType)
      return isCopy ? {uploads: [], copies: asWritten} : {uploads: asWritten, copies: []}
    }
    const version = all.reduce((latest, other) => Math.max(latest, other.version ?? 0), 0)
    const at = (extension: string, flag = ''): string =>
      [base, resourceType, deliveryType, flag, version && `v${version}`, publicId].filter(Boolean).join('/') +
      (extension && `.${extension}`)
    const extensions = unique([address, ...(this.#snapshot ? [] : all)].map(({extension}) => extension))
    const named = [...extensions.map((extension) => at(extension)), ...asWritten.slice(0, 2)]
    if (this.kind !== 'image') return {uploads: named, copies: []}
    // An extension converts, but without one the end of an id such as `a.png` would be read as the format.
    const bare = endsLikeFile(publicId) ? address.extension : ''
    // An account may optimise what lacks the flag. One with strict transformations may refuse it, and does not optimise.
    const uploads = [at(bare, 'fl_original'), at(bare)]
    // A snapshot's extension is the upload's own.
    if (this.#snapshot) return {uploads: [...uploads, ...named], copies: []}
    return {uploads, copies: named.filter((location) => !uploads.includes(location))}
  }

  get media(): Media {
    const address = this.#leading
    const {publicId} = address
    const {uploads, copies} = this.#locations
    // Otherwise the bytes tell the format.
    const isFormatKnown = this.hasSnapshot || this.kind !== 'image' || !isPublic(address)
    const url = identityOf(address)
    const fields = this.#snapshot?.fields ?? {}
    const {alt, caption} = contextOf(fields)
    return {
      url,
      locations: unique([...uploads, ...copies]),
      copies,
      filename:
        percentDecode(publicId).replace(/.*\//, '') +
        (isFormatKnown && address.extension ? `.${address.extension}` : ''),
      source: {name: 'Cloudinary', id: percentDecode(publicId), url},
      ...withoutEmpty({title: asText(fields.display_name), description: asText(caption), altText: asText(alt)}),
    }
  }
}
