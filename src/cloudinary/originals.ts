import type {Media} from '../assets/media.ts'
import {percentDecode, shortHash} from '../common/text.ts'
import {asFields, asText, type Fields, unique, withoutEmpty} from '../common/values.ts'
import type {AssetKind} from '../dataset/dataset.ts'
import {type Address, parseAddress, type Scope} from './address.ts'

const isPicture = (extension: string): boolean => /^(jpe?g|png|gif|webp|avif)$/.test(extension)

/** A still of a video, a generated picture, or a signed copy of a private one: it exists only as it is addressed. */
export function isDerived({deliveryType, resourceType, extension, transformations}: Address): boolean {
  if (resourceType === 'video' && isPicture(extension)) return true
  return !['upload', 'fetch'].includes(deliveryType) && transformations.length > 0
}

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

  get media(): Media {
    const address = this.#leading
    const {base, resourceType, deliveryType, publicId} = address
    const all = [...this.addresses.values()]
    const version = all.reduce((latest, other) => Math.max(latest, other.version ?? 0), 0)
    const plain = [base, resourceType, deliveryType, version && `v${version}`, publicId].filter(Boolean).join('/')
    // An extension picks a format. Where the addresses disagree, none gives the upload's own.
    const extensions = unique([address, ...(this.#snapshot ? [] : all)].map(({extension}) => extension))
    const untransformed = (extensions.length > 1 ? ['', ...extensions] : extensions).map((extension) =>
      extension ? `${plain}.${extension}` : plain,
    )
    const asWritten = all
      .filter(({transformations}) => !transformations.length || isDerived(address))
      .map(({text}) => text)
    const isPublic = ['upload', 'fetch'].includes(deliveryType) && !isDerived(address)
    const url = identityOf(address)
    const fields = this.#snapshot?.fields ?? {}
    const {alt, caption} = contextOf(fields)
    return {
      url,
      locations: unique(isPublic ? [...untransformed, ...asWritten.slice(0, 2)] : asWritten),
      filename:
        percentDecode(publicId).replace(/.*\//, '') +
        (extensions.length === 1 && address.extension ? `.${address.extension}` : ''),
      source: {name: 'Cloudinary', id: percentDecode(publicId), url},
      ...withoutEmpty({title: asText(fields.display_name), description: asText(caption), altText: asText(alt)}),
    }
  }
}
