import {asFields, asText, type Fields} from '../lib/values.ts'
import type {Warning} from '../lib/warning.ts'
import {urlOf} from '../model/portable-text.ts'
import {uploadValue} from './fields.ts'
import type {SiteItem} from './items.ts'
import type {LinkTarget, MediaUse, SiteReader} from './reader.ts'
import type {References} from './references.ts'

/** An item's document on its way, with what has been learnt about it. */
export interface Linking {
  item: SiteItem
  /** The objects in the document that hold a link, an upload or markup. */
  holders: Fields[]
  warnings: Warning[]
  /** The links to the old site whose target was not found. */
  openLinks: {href: string; isRefused: boolean}[]
}

function toOldSite(href: string): Warning {
  return {
    code: 'link-to-old-site',
    message: 'A link points at the old site, and no document stands for that URL.',
    advice: 'Give it a new target in the Studio, or redirect that URL on the new site.',
    detail: href,
  }
}

function applyTarget(holder: Fields, target: LinkTarget, linking: Linking, references: References): void {
  if ('item' in target) {
    holder.reference = references.weak(target.item, holder._type === 'menuItem' ? 'navigation' : 'text')
    if (holder._type === 'link') holder._type = 'internalLink'
  } else if ('upload' in target) {
    holder[target.upload.kind === 'image' ? 'linkedImage' : 'linkedFile'] = uploadValue(target.upload)
  } else {
    const href = asText(holder.href)
    linking.warnings.push(target.refusal ?? toOldSite(href))
    linking.openLinks.push({href, isRefused: target.refusal !== undefined})
  }
}

/** Gives each link in the documents, in place, a reference to its document or the upload that it leads to. */
export async function resolveLinks(batch: Linking[], reader: SiteReader, references: References): Promise<void> {
  const isOpen = ({href, reference}: Fields): boolean => typeof href === 'string' && href !== '' && !reference
  const links = batch.flatMap((linking) => linking.holders.filter(isOpen).map((holder) => ({holder, linking})))
  const targets = await reader.findTargets(
    links.map(({holder, linking: {item}}) => ({
      href: asText(holder.href),
      holder: asText(holder._type),
      imageUrl: urlOf(holder),
      item,
    })),
  )
  for (const [index, {holder, linking}] of links.entries()) {
    const target = targets[index]
    if (target) applyTarget(holder, target, linking, references)
  }
}

/** The uploads in a batch, with those that its links lead to. */
export function mediaIn(batch: Linking[]): MediaUse[] {
  return batch
    .flatMap(({holders}) => holders)
    .flatMap((holder) => [holder, asFields(holder.linkedFile ?? holder.linkedImage)])
    .filter(({_sanityAsset}) => _sanityAsset !== undefined)
    .map((upload) => ({url: urlOf(upload), isDownload: upload._type === 'file'}))
}
