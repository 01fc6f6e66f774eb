import {existsSync} from 'node:fs'
import {basename, isAbsolute, join, resolve} from 'node:path'
import {fileURLToPath, pathToFileURL} from 'node:url'
import {UsageProblem} from '../../lib/errors.ts'
import {isFolder} from '../../lib/io/files.ts'
import {schemeOf} from '../../lib/markup.ts'
import {percentDecode} from '../../lib/text.ts'
import {unique} from '../../lib/values.ts'
import type {Media} from './media.ts'

export function existingFolder(path: string): string {
  if (!isFolder(path)) throw new UsageProblem(`There is no folder at ${path}.`, 'Check the path.')
  return resolve(path)
}

/** Where to look for an image or file. A path is looked for under each of `starts`, and then under `baseUrl`. */
export function localMedia(url: string, starts: string[], baseUrl?: string): Media {
  if (schemeOf(url).length > 1) return {url}
  const spellings = unique([url, percentDecode(url.replace(/[?#].*/, '')).replaceAll('\\', '/')])
  const paths = starts.flatMap((start) =>
    spellings.flatMap((path) => [join(start, path), ...(isAbsolute(path) && path.startsWith(start) ? [path] : [])]),
  )
  const local = paths.filter((path) => !path.includes('\0')).map((path) => pathToFileURL(path).href)
  const remote = baseUrl && URL.canParse(url, baseUrl) ? [new URL(url, baseUrl).href] : []
  // A local file is known by its content, so its path is an identity for this run only, and is never stored.
  const locations = remote.length && !paths.some((path) => existsSync(path)) ? remote : [...local, ...remote]
  return {
    url: locations[0] ?? url,
    fallbackUrl: remote[0] ?? url,
    filename: basename(spellings.at(-1) ?? ''),
    locations: locations.length ? locations : undefined,
  }
}

/** The `file:` URL at which an image or file is on disk, if any. */
export function fileOnDisk({locations = []}: Media): string | undefined {
  return locations.find((location) => location.startsWith('file:') && existsSync(fileURLToPath(location)))
}

/** By URL, the files on disk that have no asset yet. */
export function localFilesOf(
  assets: [url: string, id: string][],
  describe: (url: string) => Media,
): Record<string, string> {
  const entries = assets.map(([url, id]) => {
    const media = describe(url)
    return [url, id ? undefined : fileOnDisk(media.original ?? media)]
  })
  return Object.fromEntries(entries.filter(([, file]) => file))
}
