import {type Path, pathText} from '../../lib/paths.ts'
import {shorten} from '../../lib/text.ts'
import {asList, asText, type Fields, withoutEmpty} from '../../lib/values.ts'
import type {Warning} from '../../lib/warning.ts'
import type {Document} from '../../model/document.ts'
import type {Stored} from '../../pipeline/assets/store.ts'
import {type Edit, findIn, isSnapshot} from './documents.ts'
import {contextOf, identityOf, isDerived, isStream, urlOfSnapshot} from './originals.ts'
import {carryOver} from './transformations.ts'
import {mayHoldUrl, replaceUrls, type Scope, type Url} from './url.ts'

export function referencesIn(document: Document, scope: Scope): {path: Path; value: unknown}[] {
  return findIn(document, (value) => isSnapshot(value) || (typeof value === 'string' && mayHoldUrl(value, scope)))
}

/** A URL for the report, without a signature or a token. */
export const shown = ({text}: Url): string => text.replace(/\/s--[\w-]+--\//, '/s--…--/').replace(/\?.*/, '')

/** Works out each document's changes from the assets that have arrived. */
export class Rewriter {
  /** The new URL or asset id, by old URL. Null where there is none yet. */
  readonly mapping = new Map<string, string | null>()
  /** The type that a schema field needs now, by its path. */
  readonly fields = new Map<string, string>()
  readonly #scope: Scope
  readonly #stored: Map<string, Stored>

  constructor(scope: Scope, stored: Map<string, Stored>) {
    this.#scope = scope
    this.#stored = stored
  }

  edit(document: Document): Edit {
    const edit: Edit = {changes: [], warnings: []}
    for (const {path, value} of referencesIn(document, this.#scope)) {
      const changed = isSnapshot(value)
        ? this.#snapshot(value, `${document._type}.${pathText(path).replace(/\[.*?\]/g, '[]')}`, edit)
        : replaceUrls(asText(value), this.#scope, (url) => this.#address(url, edit))
      if (changed !== undefined && changed !== value) edit.changes.push({path, value: changed})
    }
    return edit
  }

  #assetFor(url: Url, edit: Edit): Extract<Stored, {asset: unknown}>['asset'] | undefined {
    const stored = this.#stored.get(identityOf(url))
    if (!this.mapping.has(shown(url))) this.mapping.set(shown(url), null)
    if (isStream(url)) {
      edit.warnings.push({
        code: 'cloudinary-stream',
        message: 'A streaming URL is left as it is, because Sanity’s files are not streamed in segments.',
        advice: 'Change it to the .mp4 URL and run again, or move the video to a video service.',
        detail: shown(url),
      })
    }
    if (stored === 'planned') edit.isPending = true
    if (typeof stored !== 'object') return undefined
    const isRestricted = url.isSigned || /^(private|authenticated)$/.test(url.deliveryType)
    if ('asset' in stored) {
      if (/^(private|authenticated)$/.test(url.deliveryType)) {
        edit.warnings.push({
          code: 'cloudinary-now-public',
          message:
            'A private asset was readable at its signed URL, and is now on Sanity’s CDN, which asks for no signature.',
          advice: 'Delete the asset if that must not be.',
          detail: shown(url),
        })
      }
      if (stored.isCopy) {
        edit.warnings.push({
          code: 'cloudinary-copy',
          message:
            'Only a converted copy of an image is stored: Cloudinary did not give the upload, or Sanity does not take it as an image.',
          advice: 'Download the original from Cloudinary’s Media Library before you close the account.',
          detail: shown(url),
        })
      }
      return stored.asset
    }
    const message = `${isRestricted ? 'A signed or private' : 'A Cloudinary'} URL could not be read, and is left as it is.`
    const advice = isRestricted
      ? 'Download it from Cloudinary, and upload it in the Studio.'
      : 'Each case says why. The next run tries again.'
    edit.warnings.push({
      code: isRestricted ? 'cloudinary-private' : 'cloudinary-failed',
      message,
      advice,
      detail: `${shown(url)}: ${stored.problem.reason}`,
    })
    return undefined
  }

  #address(address: Url, edit: Edit): string | undefined {
    const asset = this.#assetFor(address, edit)
    if (!asset?.url) return undefined
    const {url, unmapped} = isDerived(address)
      ? {url: asset.url, unmapped: []}
      : carryOver(address, asset.url, asset.kind === 'image')
    edit.warnings.push(...unmapped.map((part) => unmappedWarning(part, address)))
    this.mapping.set(shown(address), url)
    return url + (/#.*/.exec(address.text)?.[0] ?? '')
  }

  #snapshot(snapshot: Fields, field: string, edit: Edit): Fields | undefined {
    const url = urlOfSnapshot(snapshot, this.#scope)
    if (!url) {
      if (!URL.canParse(asText(snapshot.secure_url ?? snapshot.url)))
        edit.warnings.push({
          code: 'cloudinary-failed',
          message: 'A Cloudinary object has no URL, and is left as it is.',
          advice: 'Pick the asset again in the Studio.',
          detail: field,
        })
      return undefined
    }
    const asset = this.#assetFor(url, edit)
    const kind = asset?.kind ?? (url.resourceType === 'image' ? 'image' : 'file')
    if (!this.fields.get(field)?.includes(kind))
      this.fields.set(field, this.fields.has(field) ? 'image and file' : kind)
    if (!asset) return undefined
    this.mapping.set(shown(url), asset.url ?? asset.id)

    const {alt, caption, ...context} = contextOf(snapshot)
    for (const derived of asList(snapshot.derived))
      edit.warnings.push(unmappedWarning(asText((derived as Fields).raw_transformation), url))
    const leftOut = withoutEmpty({...context, tags: snapshot.tags, ...(snapshot.metadata as Fields | undefined)})
    if (Object.keys(leftOut).length) {
      const message =
        'An image or file has no place for a Cloudinary object’s tags, metadata and other context. They remain at Cloudinary, and in this report.'
      edit.warnings.push({
        code: 'cloudinary-fields-left',
        message,
        advice: 'Add them in the Studio if the site needs them.',
        detail: shorten(`${url.publicId}: ${JSON.stringify(leftOut)}`, 2000),
      })
    }
    return withoutEmpty({
      _type: kind,
      _key: snapshot._key,
      asset: {_type: 'reference', _ref: asset.id},
      alt: asText(alt),
      caption: asText(caption),
    })
  }
}

function unmappedWarning(part: string, url: Url): Warning {
  const name = part.replace(/_.*/s, '_')
  return {
    code: 'cloudinary-transformation',
    name,
    message: `The transformation ${name} has no equivalent on Sanity’s CDN, and is dropped.`,
    advice: 'Check how the image looks, and crop or style it in the new site.',
    detail: `${part} in ${shown(url)}`,
  }
}
