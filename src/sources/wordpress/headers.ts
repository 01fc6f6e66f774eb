import {FatalProblem} from '../../lib/errors.ts'
import {headersFrom, sendHeaders} from '../../lib/io/headers.ts'
import type {Http} from '../../lib/io/http.ts'
import type {Site} from './site.ts'

export async function sendHeadersTo(url: URL, http: Http, headers?: Record<string, string>): Promise<void> {
  await sendHeaders(url, http, headersFrom('WP_HEADERS', headers))
}

/** Some hosts serve images only to the site's own pages. Other sites' hosts may refuse just such a request. */
export async function askForMediaAsSite(site: Site, http: Http, headers?: Record<string, string>): Promise<void> {
  if (!URL.canParse(site.url)) return
  const home = new URL(site.url)
  const referer = headersFrom('WP_HEADERS', headers).referer ?? `${home.origin}/`
  for (const url of [site.url, ...site.aliases, ...site.mediaHosts].filter((one) => URL.canParse(one)))
    for (const scheme of ['http', 'https']) http.sendTo(`${scheme}://${new URL(url).host}`, {referer})
  if (site.isRemote) return
  // An export's URL cannot be changed, so credentials wait for its redirect to https.
  await sendHeadersTo(home, http, headers).catch((error) => {
    if (!(error instanceof FatalProblem)) throw error
    return sendHeadersTo(new URL(`https://${home.host}`), http, headers)
  })
}
