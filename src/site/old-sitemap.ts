import type {Http} from '../lib/io/http.ts'
import {fetchSitemap} from '../lib/io/sitemap.ts'
import type {SideFile} from '../pipeline/source.ts'

export const OLD_SITEMAP = 'old-sitemap.txt'

/** WordPress and its SEO plugins answer at the first, or lead on from it. */
const USUAL_PATHS = ['sitemap.xml', 'wp-sitemap.xml', 'sitemap_index.xml']

/** The old site's sitemap as a file, since the site will be gone when it is needed. Nothing if it has none. */
export async function keepSitemap(site: string, http: Http): Promise<Record<string, SideFile>> {
  for (const path of USUAL_PATHS) {
    const sitemap = await fetchSitemap(`${site}/${path}`, http, 0).catch(() => undefined)
    if (!sitemap?.urls.length) continue
    const content = sitemap.urls.map((url) => `${url}\n`).join('')
    return {[OLD_SITEMAP]: {content, mayLackEntries: sitemap.unread.length > 0, keysIn: (text) => text.split('\n')}}
  }
  return {}
}
