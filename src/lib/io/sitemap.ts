import {gunzipSync} from 'node:zlib'
import {decode} from 'html-entities'
import type {Response} from 'undici'
import {asProblem, Problem} from '../errors.ts'
import type {Http} from './http.ts'
import {readUpTo, tooLarge} from './sizes.ts'

/** The protocol allows 50 MB. */
const MAX_BYTES = 60_000_000
const MAX_SITEMAPS = 500
const LOCATION = /<loc>\s*(?:<!\[CDATA\[)?([^<\]]+)/g

export interface Sitemap {
  urls: string[]
  /** The sitemaps that an index names and that could not be read. */
  unread: string[]
}

async function bodyOf(url: string, {ok, status, body}: Response): Promise<Buffer> {
  if (!ok) throw new Problem(`${url} answered ${status}.`, 'Check the URL.')
  const bytes = await readUpTo(body, MAX_BYTES)
  if (!bytes) throw tooLarge(url, 'Split it.', MAX_BYTES)
  return bytes
}

/** XML, gzipped or not, or one URL on each line. */
function parse(bytes: Buffer, label: string): {isIndex: boolean; locations: string[]} {
  const text = (bytes[0] === 0x1f ? gunzipSync(bytes, {maxOutputLength: MAX_BYTES}) : bytes).toString()
  const isXml = /<(urlset|sitemapindex)\b/.test(text)
  const written = isXml ? [...text.matchAll(LOCATION)].map(([, location]) => decode(location)) : text.split('\n')
  const locations = written.map((line) => line.trim()).filter(Boolean)
  if (!isXml && (!locations.length || !locations.every((line) => /^https?:\/\/\S+$/.test(line))))
    throw new Problem(`${label} is no sitemap.`, 'Name the XML file, such as https://example.com/sitemap.xml.')
  return {isIndex: text.includes('<sitemapindex'), locations: locations.filter((location) => URL.canParse(location))}
}

/** The URLs in a sitemap, or in all sitemaps of an index. `load` fetches one sitemap. */
export async function readSitemap(start: string, load: (location: string) => Promise<Buffer>): Promise<Sitemap> {
  const urls = new Set<string>()
  const unread: string[] = []
  const sitemaps = new Set([start])
  let count = 0
  for (const location of sitemaps) {
    try {
      if (++count > MAX_SITEMAPS) throw new Problem(`There are more than ${MAX_SITEMAPS} sitemaps.`, '')
      const {isIndex, locations} = parse(await load(location), location)
      for (const found of locations) (isIndex ? sitemaps : urls).add(found)
    } catch (error) {
      if (location === start) throw asProblem(error, 'Check that it is a sitemap.')
      unread.push(location)
    }
  }
  return {urls: [...urls], unread}
}

/** Reads a sitemap from the web. Of an index, only the sitemaps on the same host are read. */
export function fetchSitemap(start: string, http: Http, retries?: number): Promise<Sitemap> {
  return readSitemap(start, async (url) => {
    if (new URL(url).host !== new URL(start).host) throw new Error('It is on another site.')
    return http.get(url, (response) => bodyOf(url, response), {retries})
  })
}
