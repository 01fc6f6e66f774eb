import {shorten} from '../../lib/text.ts'
import {asFields, asText, type Fields, isObject} from '../../lib/values.ts'
import type {Warning} from '../../lib/warning.ts'
import type {AssetKind} from '../../model/document.ts'
import type {Media} from './media.ts'
import type {Asset, AssetStore, Stored} from './store.ts'

interface Use {
  object: Fields
  holder: Fields | unknown[]
  field: string
  kind: AssetKind
  url: string
}

const LINKED_FIELDS = ['linkedFile', 'linkedImage']

function findUses(holder: Fields | unknown[], uses: Use[] = []): Use[] {
  const visit = (value: unknown, field: string): void => {
    if (isObject(value) && typeof value._sanityAsset === 'string') {
      const [, kind, url] = /^(image|file)@(.*)$/s.exec(value._sanityAsset) ?? []
      if (url !== undefined) uses.push({object: value, holder, field, kind: kind === 'image' ? 'image' : 'file', url})
    }
    if (isObject(value) || Array.isArray(value)) findUses(value, uses)
  }
  if (Array.isArray(holder)) for (const item of holder) visit(item, '')
  else for (const field in holder) visit(holder[field], field)
  return uses
}

const referenceTo = ({id}: Asset): Fields => ({_type: 'reference', _ref: id})

function leaveExternal({object, holder, field}: Use, media: Media): void {
  // A link keeps its own URL, unless that is a page about the file.
  const isToPage =
    !Array.isArray(holder) &&
    LINKED_FIELDS.includes(field) &&
    !/\.\w{2,5}([?#]|$)|=[swh]\d/.test(asText(holder.href).replace(/^\w+:\/\/[^/]*/, ''))
  if (isToPage) holder.href = media.fallbackUrl ?? media.url
  if (!Array.isArray(holder) && (LINKED_FIELDS.includes(field) || media.isOptional)) delete holder[field]
  if (object._type === 'image') object._type = 'externalImage'
  object.url = media.fallbackUrl ?? media.url
}

function attach(use: Use, media: Media, asset: Asset): Warning | undefined {
  const {object, holder, field, kind} = use
  if (!Array.isArray(holder) && LINKED_FIELDS.includes(field)) {
    delete holder[field]
    holder[asset.kind === 'image' ? 'linkedImage' : 'linkedFile'] = {_type: asset.kind, asset: referenceTo(asset)}
    if (asset.url) holder.href = asset.url + (/#.*/.exec(asText(holder.href))?.[0] ?? '')
    return undefined
  }
  if (asset.kind === kind) {
    object.asset = referenceTo(asset)
    return undefined
  }
  if (Array.isArray(holder) && object._type === 'image' && !object.href) {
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

function applyStored(use: Use, media: Media, stored: Stored): Warning | undefined {
  if (stored === 'planned') return undefined
  delete use.object._sanityAsset
  if (stored !== 'left' && 'asset' in stored) return attach(use, media, stored.asset)
  leaveExternal(use, media)
  return stored === 'left' || media.isOptional ? undefined : failedMedia(use.kind, media, stored.problem)
}

export function failedMedia(
  kind: AssetKind,
  media: Media,
  {reason, advice}: {reason: string; advice: string},
): Warning {
  return {
    code: `${kind}-failed`,
    message: `${kind === 'image' ? 'An image' : 'A file'} could not be imported, and keeps its old URL.`,
    advice: 'Each case says why. The next run tries again.',
    detail: `${shorten(media.fallbackUrl ?? media.url, 300)}: ${reason} ${advice}`,
  }
}

interface Attached {
  /** The URLs that `document` held, each with the id of the asset that is now in its place. */
  media: [address: string, assetId: string][]
  warnings: Warning[]
}

/** Replaces each `_sanityAsset` in `document` with a reference to its asset, or else with its old URL. */
export async function attachAssets(
  document: Fields,
  store: AssetStore,
  describe: (url: string) => Media,
  verify: boolean,
): Promise<Attached> {
  const uses = findUses(document).map((use) => ({use, media: describe(use.url)}))
  const links = uses.flatMap(({use: {holder, field}}) =>
    LINKED_FIELDS.includes(field) ? asText(asFields(holder).href) : [],
  )
  const results = await Promise.all(uses.map(({use, media}) => store.get(use.kind, media, verify)))
  const warnings = uses.flatMap(({use, media}, index) => applyStored(use, media, results[index] as Stored) ?? [])
  const media: Attached['media'] = uses.map(({use}) => [use.url, asText(asFields(use.object.asset)._ref)])
  for (const href of links) media.push([href, ''])
  return {media, warnings}
}
