import iconv from 'iconv-lite'
import type {Response} from 'undici'
import {asProblem, Problem} from '../../lib/errors.ts'
import type {Http} from '../../lib/io/http.ts'
import {readUpTo} from '../../lib/io/sizes.ts'
import {pagePath} from '../../lib/urls.ts'
import {type PageText, readPageText, saysNoIndex} from './page-text.ts'

/** Where a request ended. `url` is the last URL, which for `elsewhere` was not asked for. */
export type Visit = {url: URL} & (
  | {kind: 'page'; page: PageText}
  | {kind: 'status'; status: number}
  | {kind: 'loop'}
  | {kind: 'elsewhere'}
  | {kind: 'silent'; reason: string}
)

const MAX_REDIRECTS = 20
const MAX_PAGE_BYTES = 20_000_000
/** After so many requests in a row without an answer, the site is taken to be down. */
const MAX_SILENCES = 12

export const pathKey = ({pathname}: URL): string => pagePath(pathname)

async function readAnswer(url: URL, {status, headers, body}: Response): Promise<Visit | URL> {
  const location = Buffer.from(headers.get('location') ?? '', 'latin1').toString()
  if (status >= 300 && status < 400 && location && URL.canParse(location, url.href)) return new URL(location, url)
  if (status < 200 || status >= 300) return {kind: 'status', url, status}
  const bytes = await readUpTo(body, MAX_PAGE_BYTES)
  if (!bytes) throw new Problem('The page is larger than 20 MB.', '')
  const stated =
    /charset=["']?([\w-]+)/i.exec(`${headers.get('content-type')} ${bytes.toString('latin1', 0, 1024)}`)?.[1] ?? ''
  const html = iconv.decode(bytes, iconv.encodingExists(stated) ? stated : 'utf-8')
  // A static host has no other way to redirect.
  const refresh = /<meta[^<>]+http-equiv=["']?refresh[^<>]*\b0\s*;\s*url=['"]?([^"'>\s]+)/i.exec(
    html.slice(0, 5000),
  )?.[1]
  if (refresh && URL.canParse(refresh, url.href) && !html.includes('<noscript')) return new URL(refresh, url)
  const page = readPageText(html)
  return {kind: 'page', url, page: {...page, noIndex: page.noIndex || saysNoIndex(headers.get('x-robots-tag') ?? '')}}
}

/** Asks one site for pages, and no other, wherever a redirect points. */
export class NewSite {
  readonly url: URL
  readonly #http: Http
  readonly #homePaths: Set<string>
  #silences = 0

  constructor(url: URL, http: Http) {
    this.url = url
    this.#http = http
    this.#homePaths = new Set(['/', pathKey(url)])
  }

  /** Fails when the site cannot be checked at all. */
  async open(): Promise<void> {
    const home = await this.visit(this.url)
    if (home.kind === 'silent') throw new Problem(home.reason, 'Check the URL, and that the site is running.')
    if (home.kind === 'elsewhere')
      throw new Problem(
        `${this.url.origin} redirects to ${home.url.origin}.`,
        'If that is the new site, name it. If it is a login, put the site’s key in VERIFY_HEADERS.',
      )
    if (home.kind === 'status' && [401, 403].includes(home.status))
      throw new Problem(
        `${this.url.origin} answered ${home.status}.`,
        'Put the header that opens it in VERIFY_HEADERS, as "Name: value".',
      )
    if (home.kind === 'page') this.#homePaths.add(pathKey(home.url))
  }

  isHome(url: URL): boolean {
    return this.#homePaths.has(pathKey(url))
  }

  /** An old URL, or a path, on this site. */
  locate(oldUrl: string): URL {
    const {pathname, search} = new URL(oldUrl, this.url)
    const folder = this.url.pathname.replace(/\/+$/, '')
    const url = new URL(this.url)
    url.pathname = `${pathname}/`.startsWith(`${folder}/`) ? pathname : folder + pathname
    url.search = search
    return url
  }

  async visit(start: URL): Promise<Visit> {
    const passed = new Set<string>()
    let url = start
    while (!passed.has(url.href) && passed.size <= MAX_REDIRECTS) {
      if (url.origin !== this.url.origin) return {kind: 'elsewhere', url}
      passed.add(url.href)
      const answer = await this.#request(url)
      if (!(answer instanceof URL)) return answer
      url = Object.assign(answer, {hash: '', username: '', password: ''})
    }
    return {kind: 'loop', url}
  }

  async #request(url: URL): Promise<Visit | URL> {
    if (this.#silences >= MAX_SILENCES) return {kind: 'silent', url, reason: 'The site had stopped answering.'}
    try {
      const options = {followsRedirects: false, headers: () => ({accept: 'text/html,*/*;q=0.8'})}
      const answer = await this.#http.get(url.href, (response) => readAnswer(url, response), options)
      this.#silences = 0
      return answer
    } catch (error) {
      this.#silences++
      return {kind: 'silent', url, reason: asProblem(error, '').reason}
    }
  }
}
