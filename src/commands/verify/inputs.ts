import {readFileSync} from 'node:fs'
import {dirname, join, posix} from 'node:path'
import {UsageProblem} from '../../lib/errors.ts'
import {ownHost} from '../../lib/io/address-guard.ts'
import {isFile, readStart} from '../../lib/io/files.ts'
import type {Http} from '../../lib/io/http.ts'
import {fetchSitemap, readSitemap, type Sitemap} from '../../lib/io/sitemap.ts'
import {asFields, parseJson} from '../../lib/values.ts'
import {type ListedPage, PAGES_FILE, PAGES_FORMAT, type PagesHeader} from '../../pipeline/report/pages.ts'
import {OLD_SITEMAP} from '../../site/old-sitemap.ts'

// What `verify` knows of the old site: the pages that the import listed, and the sitemap.

const RUN_AGAIN = 'Run the import again with this version, and the same --report. A dry run is enough.'

export function readPages(folder: string): {header: PagesHeader; pages: ListedPage[]} {
  const [report, path] = [join(folder, 'report.json'), join(folder, PAGES_FILE)]
  if (!isFile(report))
    throw new UsageProblem(
      `There is no report in ${folder}.`,
      'Run an import first. With --report, name the folder that holds its report.json.',
    )
  const tooOld = new UsageProblem(`The report in ${folder} is too old: it does not list the pages to check.`, RUN_AGAIN)
  if (!isFile(path)) throw tooOld
  const [first, ...pages] = readFileSync(path, 'utf8').trimEnd().split('\n').map(parseJson)
  const {format, startedAt} = asFields(first)
  if (Number(format) > PAGES_FORMAT)
    throw new UsageProblem(`The report in ${folder} was written by a newer version.`, 'Update this package.')
  if (!first || !pages.every((page) => Array.isArray(asFields(page).addresses)))
    throw new UsageProblem(`${path} is damaged.`, RUN_AGAIN)
  // An older version may have written the report since.
  if (!readStart(report, 100_000).includes(`"${startedAt}"`)) throw tooOld
  return {header: first as PagesHeader, pages: pages as ListedPage[]}
}

/** The sitemaps that a saved index lists are looked for in the index's folder. */
function sitemapInFile(path: string): Promise<Sitemap> {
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
  if (stated && /^https?:\/\//.test(stated) && URL.canParse(stated)) {
    http.allow(ownHost(stated))
    return fetchSitemap(stated, http)
  }
  const path = stated ?? join(folder, OLD_SITEMAP)
  if (isFile(path)) return sitemapInFile(path)
  if (stated) throw new UsageProblem(`There is no sitemap at ${stated}.`, 'Name its URL, or a file.')
  return undefined
}
