import {readFileSync} from 'node:fs'
import {dirname, join, posix} from 'node:path'
import {UsageProblem} from '../../lib/errors.ts'
import {ownHost} from '../../lib/io/address-guard.ts'
import {isFile} from '../../lib/io/files.ts'
import type {Http} from '../../lib/io/http.ts'
import {fetchSitemap, readSitemap, type Sitemap} from '../../lib/io/sitemap.ts'
import {OLD_SITEMAP} from '../../site/old-sitemap.ts'

function fromWeb(url: string, http: Http): Promise<Sitemap> {
  http.allow(ownHost(url))
  return readSitemap(url, async (location) => {
    if (new URL(location).host !== new URL(url).host) throw new Error('It is on another site.')
    return fetchSitemap(location, http)
  })
}

/** The sitemaps that a saved index lists are looked for in the index's folder. */
function fromFile(path: string): Promise<Sitemap> {
  const fileOf = (location: string): string =>
    location === path ? path : join(dirname(path), posix.basename(new URL(location).pathname))
  return readSitemap(path, async (location) => readFileSync(fileOf(location)))
}

/** The sitemap of `--sitemap`, or else the copy that the import kept. */
export async function loadOldSitemap(
  stated: string | undefined,
  folder: string,
  http: Http,
): Promise<Sitemap | undefined> {
  if (stated && /^https?:\/\//.test(stated) && URL.canParse(stated)) return fromWeb(stated, http)
  const path = stated ?? join(folder, OLD_SITEMAP)
  if (isFile(path)) return fromFile(path)
  if (stated) throw new UsageProblem(`There is no sitemap at ${stated}.`, 'Name its URL, or a file.')
  return undefined
}
