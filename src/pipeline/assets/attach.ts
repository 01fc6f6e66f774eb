import type {Problem} from '../../lib/errors.ts'
import {shorten} from '../../lib/text.ts'
import {asFields, asText, type Fields, isObject} from '../../lib/values.ts'
import type {Warning} from '../../lib/warning.ts'
import type {AssetKind} from '../../model/document.ts'
import type {Media} from './media.ts'
import type {Asset, AssetResult, AssetStore} from './store.ts'

/** An object with `_sanityAsset`. */
interface Use {
  object: Fields
  /** The object that has it in `field`. Undefined for an item of an array. */
  parent?: Fields
  field: string
  kind: AssetKind
  url: string
}

/** The link or image whose `href` leads to this file, if that is how the file is used. */
const linkOf = ({parent, field}: Use): Fields | undefined =>
  field === 'linkedFile' || field === 'linkedImage' ? parent : undefined

function findUses(document: Fields): Use[] {
  const uses: Use[] = []
  function visit(value: unknown, parent?: Fields, field = ''): void {
    if (Array.isArray(value)) for (const item of value) visit(item)
    if (!isObject(value)) return
    if (typeof value._sanityAsset === 'string') {
      const [, kind, url] = /^(image|file)@(.*)$/s.exec(value._sanityAsset) ?? []
      if (url !== undefined) uses.push({object: value, parent, field, kind: kind === 'image' ? 'image' : 'file', url})
    }
    for (const name in value) if (typeof value[name] === 'object') visit(value[name], value, name)
  }
  for (const name in document) visit(document[name], document, name)
  return uses
}

const referenceTo = ({id}: Asset): Fields => ({_type: 'reference', _ref: id})

const leadsToFile = (href: unknown): boolean =>
  /\.\w{2,5}([?#]|$)|=[swh]\d/.test(asText(href).replace(/^\w+:\/\/[^/]*/, ''))

function leaveExternal(use: Use, media: Media): void {
  const {object, parent, field} = use
  const link = linkOf(use)
  const url = media.fallbackUrl ?? media.url
  // A link keeps its own URL, unless that is a page about the file.
  if (link && !leadsToFile(link.href)) link.href = url
  if (parent && (link || media.isOptional)) delete parent[field]
  if (object._type === 'image') object._type = 'externalImage'
  object.url = url
}

function attach(use: Use, media: Media, asset: Asset): Warning | undefined {
  const {object, parent, field, kind} = use
  const link = linkOf(use)
  if (link) {
    delete link[field]
    link[asset.kind === 'image' ? 'linkedImage' : 'linkedFile'] = {_type: asset.kind, asset: referenceTo(asset)}
    if (asset.url) link.href = asset.url + (/#.*/.exec(asText(link.href))?.[0] ?? '')
    return undefined
  }
  if (asset.kind === kind) {
    object.asset = referenceTo(asset)
    return undefined
  }
  if (!parent && object._type === 'image' && !object.href) {
    Object.assign(object, {_type: 'file', asset: referenceTo(asset), title: object.alt, alt: undefined})
  } else {
    // An image field cannot hold a file, so the file stands beside the URL.
    leaveExternal(use, {...media, fallbackUrl: asset.url ?? media.fallbackUrl})
    object.linkedFile ??= {_type: 'file', asset: referenceTo(asset)}
  }
  return {
    code: 'image-as-file',
    message: 'Sanity does not take an image in this format or size as an image, so it is kept as a file.',
    advice: 'Convert it to JPEG, PNG or WebP, and upload that in the Studio.',
    detail: shorten(media.fallbackUrl ?? media.url, 300),
  }
}

function applyResult(use: Use, media: Media, result: AssetResult): Warning | undefined {
  if (result === 'planned') return undefined
  delete use.object._sanityAsset
  if (result !== 'left' && 'asset' in result) return attach(use, media, result.asset)
  leaveExternal(use, media)
  return result === 'left' || media.isOptional ? undefined : failedMedia(use.kind, media, result.problem)
}

export function failedMedia(kind: AssetKind, media: Media, {reason, advice}: Problem): Warning {
  return {
    code: `${kind}-failed`,
    message: `${kind === 'image' ? 'An image' : 'A file'} could not be imported, and keeps its old URL.`,
    advice: 'Each case says why. The next run tries again.',
    detail: `${shorten(media.fallbackUrl ?? media.url, 300)}: ${reason} ${advice}`,
  }
}

interface Attached {
  /** The URLs that `document` held, each with the id of the asset that is now in its place. */
  media: [url: string, assetId: string][]
  warnings: Warning[]
}

/** Replaces each `_sanityAsset` in `document` with a reference to its asset, or else with its old URL. */
export async function attachAssets(
  document: Fields,
  store: AssetStore,
  describe: (url: string) => Media,
  verify: boolean,
): Promise<Attached> {
  const uses = findUses(document)
  const links = uses.filter(linkOf).map(({parent}): [string, string] => [asText(parent?.href), ''])
  const fetched = await Promise.all(
    uses.map(async (use) => {
      const media = describe(use.url)
      return {use, media, result: await store.get(use.kind, media, verify)}
    }),
  )
  const warnings = fetched.flatMap(({use, media, result}) => applyResult(use, media, result) ?? [])
  const assets = uses.map(({url, object}): [string, string] => [url, asText(asFields(object.asset)._ref)])
  return {media: [...assets, ...links], warnings}
}
