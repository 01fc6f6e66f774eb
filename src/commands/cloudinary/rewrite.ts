import {type Path, pathText} from '../../lib/paths.ts'
import {shorten} from '../../lib/text.ts'
import {asObjects, asText, type Fields, withoutEmpty} from '../../lib/values.ts'
import type {Warning} from '../../lib/warning.ts'
import type {Document} from '../../model/document.ts'
import type {Asset, AssetResult} from '../../pipeline/assets/store.ts'
import {type Edit, findIn, isSnapshot} from './documents.ts'
import {contextOf, isDerived, isStream, originalUrlOf, urlOfSnapshot} from './originals.ts'
import {carryOver} from './transformations.ts'
import {type DeliveryUrl, isPrivate, mayHoldUrl, replaceUrls, type Scope} from './url.ts'

const STREAM: Warning = {
  code: 'cloudinary-stream',
  message: 'A streaming URL is left as it is, because Sanity’s files are not streamed in segments.',
  advice: 'Change it to the .mp4 URL and run again, or move the video to a video service.',
}
const NOW_PUBLIC: Warning = {
  code: 'cloudinary-now-public',
  message: 'A private asset was readable at its signed URL, and is now on Sanity’s CDN, which asks for no signature.',
  advice: 'Delete the asset if that must not be.',
}
const COPY: Warning = {
  code: 'cloudinary-copy',
  message:
    'Only a converted copy of an image is stored: Cloudinary did not give the upload, or Sanity does not take it as an image.',
  advice: 'Download the original from Cloudinary’s Media Library before you close the account.',
}
const RESTRICTED: Warning = {
  code: 'cloudinary-private',
  message: 'A signed or private URL could not be read, and is left as it is.',
  advice: 'Download it from Cloudinary, and upload it in the Studio.',
}
const UNREAD: Warning = {
  code: 'cloudinary-failed',
  message: 'A Cloudinary URL could not be read, and is left as it is.',
  advice: 'Each case says why. The next run tries again.',
}
const NO_URL: Warning = {
  code: 'cloudinary-failed',
  message: 'A Cloudinary object has no URL, and is left as it is.',
  advice: 'Pick the asset again in the Studio.',
}
const FIELDS_LEFT: Warning = {
  code: 'cloudinary-fields-left',
  message:
    'An image or file has no place for a Cloudinary object’s tags, metadata and other context. They remain at Cloudinary, and in this report.',
  advice: 'Add them in the Studio if the site needs them.',
}

export function referencesIn(document: Document, scope: Scope): {path: Path; value: unknown}[] {
  return findIn(document, (value) => isSnapshot(value) || (typeof value === 'string' && mayHoldUrl(value, scope)))
}

/** A URL for the report, without a signature or a token. */
export const shown = ({text}: DeliveryUrl): string => text.replace(/\/s--[\w-]+--\//, '/s--…--/').replace(/\?.*/, '')

/** Works out each document's changes from the assets that have arrived. */
export class Rewriter {
  /** The new URL or asset id, by old URL. Null while there is no asset. */
  readonly mapping = new Map<string, string | null>()
  /** The type that a schema field needs now, by its path. */
  readonly fields = new Map<string, string>()
  readonly #scope: Scope
  readonly #results: Map<string, AssetResult>

  constructor(scope: Scope, results: Map<string, AssetResult>) {
    this.#scope = scope
    this.#results = results
  }

  edit(document: Document): Edit {
    const edit: Edit = {changes: [], warnings: []}
    for (const {path, value} of referencesIn(document, this.#scope)) {
      const changed = isSnapshot(value)
        ? this.#snapshot(value, `${document._type}.${pathText(path).replace(/\[.*?\]/g, '[]')}`, edit)
        : replaceUrls(asText(value), this.#scope, (url) => this.#url(url, edit))
      if (changed !== undefined && changed !== value) edit.changes.push({path, value: changed})
    }
    return edit
  }

  #assetFor(url: DeliveryUrl, edit: Edit): Asset | undefined {
    const result = this.#results.get(originalUrlOf(url))
    const detail = shown(url)
    if (!this.mapping.has(detail)) this.mapping.set(detail, null)
    if (isStream(url)) edit.warnings.push({...STREAM, detail})
    if (result === 'planned') edit.isPending = true
    if (typeof result !== 'object') return undefined
    if ('problem' in result) {
      const warning = url.isSigned || isPrivate(url) ? RESTRICTED : UNREAD
      edit.warnings.push({...warning, detail: `${detail}: ${result.problem.reason}`})
      return undefined
    }
    if (isPrivate(url)) edit.warnings.push({...NOW_PUBLIC, detail})
    if (result.isCopy) edit.warnings.push({...COPY, detail})
    return result.asset
  }

  #url(old: DeliveryUrl, edit: Edit): string | undefined {
    const asset = this.#assetFor(old, edit)
    if (!asset?.url) return undefined
    const {url, unmapped} = isDerived(old)
      ? {url: asset.url, unmapped: []}
      : carryOver(old, asset.url, asset.kind === 'image')
    edit.warnings.push(...unmapped.map((part) => unmappedWarning(part, old)))
    this.mapping.set(shown(old), url)
    return url + (/#.*/.exec(old.text)?.[0] ?? '')
  }

  #snapshot(snapshot: Fields, field: string, edit: Edit): Fields | undefined {
    const url = urlOfSnapshot(snapshot, this.#scope)
    if (!url) {
      if (!URL.canParse(asText(snapshot.secure_url ?? snapshot.url))) edit.warnings.push({...NO_URL, detail: field})
      return undefined
    }
    const asset = this.#assetFor(url, edit)
    const kind = asset?.kind ?? (url.resourceType === 'image' ? 'image' : 'file')
    if (!this.fields.get(field)?.includes(kind))
      this.fields.set(field, this.fields.has(field) ? 'image and file' : kind)
    if (!asset) return undefined
    this.mapping.set(shown(url), asset.url ?? asset.id)

    const {alt, caption, ...context} = contextOf(snapshot)
    for (const derived of asObjects(snapshot.derived))
      edit.warnings.push(unmappedWarning(asText(derived.raw_transformation), url))
    const leftOut = withoutEmpty({...context, tags: snapshot.tags, ...(snapshot.metadata as Fields | undefined)})
    if (Object.keys(leftOut).length)
      edit.warnings.push({...FIELDS_LEFT, detail: shorten(`${url.publicId}: ${JSON.stringify(leftOut)}`, 2000)})
    const reference = {_type: 'reference', _ref: asset.id}
    return withoutEmpty({
      _type: kind,
      _key: snapshot._key,
      asset: reference,
      alt: asText(alt),
      caption: asText(caption),
    })
  }
}

function unmappedWarning(part: string, url: DeliveryUrl): Warning {
  const name = part.replace(/_.*/s, '_')
  return {
    code: 'cloudinary-transformation',
    name,
    message: `The transformation ${name} has no equivalent on Sanity’s CDN, and is dropped.`,
    advice: 'Check how the image looks, and crop or style it in the new site.',
    detail: `${part} in ${shown(url)}`,
  }
}
