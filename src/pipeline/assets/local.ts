import {existsSync} from 'node:fs'
import {basename, isAbsolute, join, resolve} from 'node:path'
import {fileURLToPath, pathToFileURL} from 'node:url'
import {UsageProblem} from '../../lib/errors.ts'
import {schemeOf} from '../../lib/markup.ts'
import {percentDecode} from '../../lib/text.ts'
import {unique} from '../../lib/values.ts'
import {isFolder} from '../../lib/io/files.ts'
import type {Media} from './media.ts'

export function existingFolder(path: string): string {
  if (!isFolder(path)) throw new UsageProblem(`There is no folder at ${path}.`, 'Check the path.')
  return resolve(path)
}

/** An address as it is; a path, as the files that it may mean under each of `starts`, and then under `baseUrl`. */
export function localMedia(address: string, starts: string[], baseUrl?: string): Media {
  if (schemeOf(address).length > 1) return {url: address}
  const spellings = unique([address, percentDecode(address.replace(/[?#].*/, '')).replaceAll('\\', '/')])
  const paths = starts.flatMap((start) =>
    spellings.flatMap((path) => [join(start, path), ...(isAbsolute(path) && path.startsWith(start) ? [path] : [])]),
  )
  const local = paths.filter((path) => !path.includes('\0')).map((path) => pathToFileURL(path).href)
  const remote = baseUrl && URL.canParse(address, baseUrl) ? [new URL(address, baseUrl).href] : []
  // A local file is known by its content, so its path names it only within this run, and is never stored.
  const locations = remote.length && !paths.some((path) => existsSync(path)) ? remote : [...local, ...remote]
  return {
    url: locations[0] ?? address,
    fallbackUrl: remote[0] ?? address,
    filename: basename(spellings.at(-1) ?? ''),
    locations: locations.length ? locations : undefined,
  }
}

/** The `file:` address at which a medium is on disk, if any. */
export function fileOnDisk({locations = []}: Media): string | undefined {
  return locations.find((location) => location.startsWith('file:') && existsSync(fileURLToPath(location)))
}

/** By address, the files on disk that have no asset yet. */
export function localFilesOf(
  assets: [address: string, id: string][],
  describe: (address: string) => Media,
): Record<string, string> {
  const entries = assets.map(([address, id]) => {
    const media = describe(address)
    return [address, id ? undefined : fileOnDisk(media.original ?? media)]
  })
  return Object.fromEntries(entries.filter(([, file]) => file))
}
