import {existsSync} from 'node:fs'
import {join, resolve} from 'node:path'
import {FatalProblem, UsageProblem} from '../../lib/errors.ts'
import {ownHost} from '../../lib/io/address-guard.ts'
import {isFolder} from '../../lib/io/files.ts'
import {headersFrom, sendHeaders} from '../../lib/io/headers.ts'
import type {Http} from '../../lib/io/http.ts'
import {hostOf} from '../../lib/urls.ts'
import type {Warning} from '../../lib/warning.ts'
import {limitOf, listOption} from '../../pipeline/options.ts'
import {keepSitemap} from '../../site/old-sitemap.ts'
import type {SiteReader} from '../../site/reader.ts'
import {parseSince, type WordPressOptions} from './options.ts'
import {openRestSite} from './rest/site.ts'
import {nameTypes, select, typeChoiceOf} from './selection.ts'
import type {Site} from './site.ts'
import {noFileAt} from './wxr/archive.ts'
import {openExportedSite} from './wxr/site.ts'

const headersOf = ({headers}: WordPressOptions): Record<string, string> => headersFrom('WP_HEADERS', headers)

/** "example.com" is a site; "export.xml" is a file, even when it is missing. */
function asUrl(source: string): string | undefined {
  if (/^https?:\/\//i.test(source)) return source
  const isHost =
    /^[\w-]+(\.[\w-]+)*\.[a-z]{2,}(:\d+)?(\/|$)/i.test(source) &&
    !/\.(xml|wxr|gz|zip|txt|json|sql|csv|html?)$/i.test(source)
  return isHost && !existsSync(source) ? `https://${source}` : undefined
}

/** Refuses a file that is not there, without reading it. */
export function checkSource(source: string): void {
  if (!asUrl(source) && !existsSync(source)) throw noFileAt(source)
}

/** A copy of a site may still call itself by the live one's URL, which nobody asked to have requested. */
function isReadAtHome({url, isRemote}: Site, options: WordPressOptions): boolean {
  const [source = ''] = [options.source ?? process.env.WP_URL ?? []].flat()
  return isRemote && hostOf(asUrl(source) ?? '') === hostOf(url)
}

function openSite(options: WordPressOptions, http: Http): Promise<Site> {
  const sources = [options.source ?? process.env.WP_URL ?? []].flat().filter(Boolean)
  if (!sources.length)
    throw new UsageProblem(
      'No source is given.',
      'Name the site or its export file: --source=https://example.com, the `source` option, or WP_URL.',
    )
  const shared = {
    fieldTypes: options.fieldTypes ?? {},
    languages: listOption(options.language),
    isLimited: options.limit !== undefined,
    choice: typeChoiceOf(options),
  }
  const url = sources.map(asUrl).find(Boolean)
  if (url && sources.length > 1)
    throw new UsageProblem('A site’s URL was given beside another source.', 'Give one URL, or only export files.')
  return url ? openRestSite(url, http, shared, headersOf(options)) : openExportedSite(sources, shared, options.encoding)
}

/** Some hosts serve images only to the site's own pages. Other sites' hosts may refuse just such a request. */
async function askForMediaAsSite(site: Site, http: Http, options: WordPressOptions): Promise<void> {
  if (!URL.canParse(site.url)) return
  const home = new URL(site.url)
  const headers = headersOf(options)
  const referer = headers.referer ?? `${home.origin}/`
  for (const url of [site.url, ...site.aliases, ...site.mediaHosts].filter((one) => URL.canParse(one)))
    for (const scheme of ['http', 'https']) http.sendTo(`${scheme}://${new URL(url).host}`, {referer})
  if (site.isRemote) return
  // An export's URL cannot be changed, so credentials wait for its redirect to https.
  await sendHeaders(home, http, headers).catch((error) => {
    if (!(error instanceof FatalProblem)) throw error
    return sendHeaders(new URL(`https://${home.host}`), http, headers)
  })
}

/** Takes `wp-content` or the site's root as well. */
function uploadsFolder(path: string | undefined): string | undefined {
  if (path === undefined) return undefined
  if (!isFolder(path))
    throw new UsageProblem(`--uploads ${path} is not a folder.`, 'Name a copy of wp-content/uploads.')
  if (existsSync(join(path, 'wp-content/uploads'))) return resolve(path, 'wp-content/uploads')
  const isWpContent = existsSync(join(path, 'themes')) && existsSync(join(path, 'uploads'))
  return resolve(path, isWpContent ? 'uploads' : '')
}

export async function openWordPress(
  given: WordPressOptions,
  http: Http,
  warn: (warning: Warning) => void,
): Promise<SiteReader> {
  const options = {...given, uploads: uploadsFolder(given.uploads)}
  const since = parseSince(options.since)
  const limit = limitOf(options)
  const [site, {wordPressReader}] = await http.whileWaiting(openSite(options, http), () => import('./reader/index.ts'))
  try {
    http.allow(ownHost(site.url))
    await askForMediaAsSite(site, http, options)
    const types = nameTypes(site.types)
    const selection = select(listOption(options.type), types)
    const readsAll = selection.isWhole && !since && !limit
    const reader = wordPressReader(site, options, {types, selection, since, limit, readsAll}, warn)
    return {...reader, sitemap: readsAll && isReadAtHome(site, options) ? keepSitemap(site.url, http) : undefined}
  } catch (error) {
    site.close?.()
    throw error
  }
}
