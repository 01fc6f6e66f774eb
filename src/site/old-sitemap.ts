import type {Http} from '../lib/io/http.ts'
import {fetchSitemap, readSitemap} from '../lib/io/sitemap.ts'
import type {SideFile} from '../pipeline/report/side-files.ts'

export const OLD_SITEMAP = 'old-sitemap.txt'

/** WordPress and its SEO plugins answer at the first, or lead on from it. */
const USUAL_PATHS = ['sitemap.xml', 'wp-sitemap.xml', 'sitemap_index.xml']

/** The old site's sitemap as a file, since the site will be gone when it is needed. Nothing if it has none. */
export async function keepSitemap(site: string, http: Http): Promise<Record<string, SideFile>> {
  async function load(url: string): Promise<Buffer> {
    if (new URL(url).host !== new URL(site).host) throw new Error('It is on another site.')
    return fetchSitemap(url, http, 0)
  }
  for (const path of USUAL_PATHS) {
    const sitemap = await readSitemap(`${site}/${path}`, load).catch(() => undefined)
    if (!sitemap?.urls.length) continue
    const content = sitemap.urls.map((url) => `${url}\n`).join('')
    return {[OLD_SITEMAP]: {content, mayLackEntries: sitemap.unread.length > 0, keysIn: (text) => text.split('\n')}}
  }
  return {}
}
