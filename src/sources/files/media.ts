import {dirname, join} from 'node:path'
import {unique} from '../../lib/values.ts'
import {fileOnDisk, localMedia} from '../../pipeline/assets/local.ts'
import type {Media} from '../../pipeline/assets/media.ts'
import {foldersAbove} from './folder/site-files.ts'
import type {Folder} from './item.ts'

/** Generators serve these folders at the site's root. */
const SERVED = ['', 'static', 'public', 'assets']
/** Bundlers' and Pelican's ways to say "from the top". */
const ALIAS = /^(@[\w-]*|~|\$lib|\{\w+\})\//

/** Where the image or the file is that the page at `from` names. */
export function describeMedia(url: string, from: string, {root, mediaRoot, links, options}: Folder): Media {
  const {baseUrl} = options
  const written = links.pathOf(url)
  if (written === undefined) return {url}
  const path = written.replace(ALIAS, '/')
  // The site's root may be any folder above the page.
  const above = foldersAbove(from)
    .toReversed()
    .flatMap((folder) => SERVED.map((name) => join(root, folder, name)))
  const tops = unique([mediaRoot, ...above])
  const starts = path.startsWith('/') ? tops : [join(root, dirname(from)), ...(path.startsWith('.') ? [] : tops)]
  const isAbsolute = /^https?:/.test(url)
  const page = isAbsolute ? url : baseUrl && new URL(from, baseUrl.replace(/\/?$/, '/')).href
  const media = localMedia(path, starts, page)
  if (isAbsolute) {
    const locations = [...(media.locations ?? []).slice(0, -1), url]
    return {...media, url: locations[0] ?? url, fallbackUrl: url, locations}
  }
  const elsewhere = baseUrl || fileOnDisk(media) ? undefined : links.attachments.find(path, from)
  return elsewhere ? {...localMedia(elsewhere, [root]), fallbackUrl: url} : media
}
