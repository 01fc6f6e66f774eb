import pLimit from 'p-limit'
import {UsageProblem} from '../../lib/errors.ts'
import {ownHost} from '../../lib/io/address-guard.ts'
import {headersFrom, sendHeaders} from '../../lib/io/headers.ts'
import {Http, REQUESTS_PER_HOST} from '../../lib/io/http.ts'
import type {Sitemap} from '../../lib/io/sitemap.ts'
import {plural} from '../../lib/text.ts'
import type {ListedPage} from '../../pipeline/report/pages.ts'
import {showProgress, type Work} from '../../pipeline/report/progress.ts'
import {Checker} from './checks.ts'
import type {Check, Verification} from './faults.ts'
import {saveVerification} from './files.ts'
import {loadOldSitemap, readPages} from './inputs.ts'
import {NewSite, pathKey} from './new-site.ts'
import {formatVerification, totalsOf} from './summary.ts'

interface VerifyRequest {
  site: string
  /** The folder of the import's report. */
  report: string
  sitemap?: string
  timeout?: number
  strict: boolean
}

function parseSite(site: string): URL {
  const url = /^https?:\/\//i.test(site) && URL.canParse(site) ? new URL(site) : undefined
  if (!url)
    throw new UsageProblem('The new site’s URL is missing or malformed.', 'Write it like https://new.example.com.')
  if (url.username || url.password)
    throw new UsageProblem('The URL holds a user name or password.', 'Put an Authorization header in VERIFY_HEADERS.')
  return new URL(url.pathname, url.origin)
}

function pathAndQueryOn(site: NewSite, oldUrl: string): string {
  const url = site.locate(oldUrl)
  return pathKey(url) + url.search
}

/** Each old URL with its document. A URL that has passed to another document counts for its present owner. */
function publicUrls(pages: ListedPage[], site: NewSite): Map<string, [ListedPage, string]> {
  const found = new Map<string, [ListedPage, string]>()
  const published = pages.filter(({isDraft}) => !isDraft)
  const current = published.flatMap((page) => page.addresses.map((url): [ListedPage, string] => [page, url]))
  const former = published.flatMap((page) => (page.former ?? []).map((url): [ListedPage, string] => [page, url]))
  for (const pair of [...current, ...former]) {
    const key = pathAndQueryOn(site, pair[1])
    if (!found.has(key)) found.set(key, pair)
  }
  return found
}

/** Only some hosts can redirect by a query, so one short link is tried, and a failure is only a note. */
async function shortLinkNotes(pages: ListedPage[], checks: Check[], checker: Checker): Promise<string[]> {
  const sound = new Set(checks.flatMap(({id, faults}) => (faults.length ? [] : [id])))
  const page = pages.find(({id, shortLink, path}) => shortLink && path !== '/' && sound.has(id))
  const check = page?.shortLink ? await checker.checkPublic(page, page.shortLink) : undefined
  return check?.faults.length
    ? [`Short links such as ${check.url} do not lead to their pages. Cloudflare cannot redirect them.`]
    : []
}

function sitemapNotes(sitemap: Sitemap | undefined): string[] {
  if (!sitemap) return ['The old site’s sitemap was not compared. To find URLs that no document covers, add --sitemap.']
  return sitemap.unread.map((url) => `The sitemap ${url} could not be read, so its URLs were not compared.`)
}

/** Asks a new site for the old URLs of an import. Its progress goes into `work`. */
async function askNewSite(request: VerifyRequest, {progress}: Work): Promise<Verification> {
  const url = parseSite(request.site)
  const {header, pages} = readPages(request.report)
  const http = new Http({timeout: request.timeout, allowedHosts: ownHost(url.href)})
  try {
    await sendHeaders(url, http, headersFrom('VERIFY_HEADERS'))
    const sitemap = await loadOldSitemap(request.sitemap, request.report, http)
    const site = new NewSite(url, http)
    const checker = new Checker(site, header.source)
    const covered = publicUrls(pages, site)
    const drafts = pages.filter(({isDraft}) => isDraft)
    // A sitemap also lists protected posts, which are drafts now.
    const draftUrls = drafts.flatMap(({addresses}) => addresses)
    const known = new Set([...covered.keys(), ...draftUrls.map((url) => pathAndQueryOn(site, url))])
    const isUncovered = (url: string): boolean => !known.has(pathAndQueryOn(site, url)) && !checker.isOldHome(url)
    const uncovered = (sitemap?.urls ?? []).filter(isUncovered)
    if (!covered.size && !uncovered.length)
      throw new UsageProblem(
        `The import in ${request.report} knows no public URL of the old site, so there is nothing to check.`,
        'Name the old site’s sitemap with --sitemap.',
      )
    await site.open()

    const total = covered.size + drafts.length + uncovered.length
    Object.assign(progress, {stage: 'Asking the new site', total, since: Date.now()})
    const limit = pLimit(REQUESTS_PER_HOST)
    const checkEach = <Item>(items: Item[], check: (item: Item) => Promise<Check>): Promise<Check[]> =>
      limit.map(items, (item) => check(item).finally(() => progress.done++))
    const ofPublic = await checkEach([...covered.values()], ([page, url]) => checker.checkPublic(page, url))
    const ofDrafts = await checkEach(drafts, (page) => checker.checkDraft(page))
    const ofSitemap = await checkEach(uncovered, (url) => checker.checkUncovered(url))

    const notes = [...sitemapNotes(sitemap), ...(await shortLinkNotes(pages, ofPublic, checker))]
    if (header.isPartial)
      notes.unshift(
        `The import read only a part of the site, or had failures. Only its ${plural(pages.length, 'page')} were checked.`,
      )
    const checks = [...ofPublic, ...ofDrafts, ...ofSitemap]
    const checkedAt = new Date().toISOString()
    return {site: url.href.replace(/\/$/, ''), source: header.source, checkedAt, checks, notes}
  } finally {
    await http.close()
  }
}

/** Checks the new site, saves and prints the result, and returns the exit status. */
export async function verify(request: VerifyRequest): Promise<number> {
  const work = {progress: {stage: 'Reading the report', done: 0, total: 0, since: Date.now(), unit: 'URLs'}}
  const verification = await askNewSite(request, work).finally(showProgress(work))
  const files = saveVerification(request.report, verification)
  process.stdout.write(`\n${formatVerification(verification)}\nReport: ${files.join(', ')}\n`)
  const {faulty, uncovered, urls} = totalsOf(verification)
  // Without documents to go by, the sitemap is the whole check.
  const sitemapCounts = request.strict || urls === 0
  return Number(faulty > 0 || (sitemapCounts && uncovered.some(({faults}) => faults.length)))
}
