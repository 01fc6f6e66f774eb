import {shorten} from '../../lib/text.ts'
import type {ListedPage} from '../../pipeline/report/pages.ts'
import type {Check} from './faults.ts'
import {type NewSite, pathKey, type Visit} from './new-site.ts'
import {lettersOf, type PageText} from './page-text.ts'

/** A page may lack this share of its phrases, such as a caption or a widget's labels, without a fault. */
const TOLERATED_SHARE = 0.2

type Finding = Pick<Check, 'faults' | 'detail'>

const pathOf = ({pathname, search}: URL): string => pathname + search
const missingPhrases = (phrases: string[], {text}: PageText): string[] =>
  phrases.filter((phrase) => !text.includes(lettersOf(phrase)))

/** The fault of a visit that reached no page. */
function faultOnTheWay(visit: Exclude<Visit, {kind: 'page'}>): Finding {
  if (visit.kind === 'loop' || visit.kind === 'elsewhere') return {faults: [visit.kind]}
  if (visit.kind === 'silent') return {faults: ['error'], detail: visit.reason}
  return {faults: [[404, 410].includes(visit.status) ? 'missing' : 'error'], detail: `Status ${visit.status}`}
}

function faultsInText({title, phrases, noIndex}: ListedPage, shown: PageText, isHome: boolean): Finding {
  const missing = missingPhrases(phrases, shown)
  const finding: Finding = {faults: []}
  // A home page seldom shows that it is called "Home". A long title is cut short in the report.
  if (!isHome && !shown.text.includes(lettersOf(title))) finding.faults.push('wrong-page')
  else if (missing.length > phrases.length * TOLERATED_SHARE) {
    const share = Math.round((100 * missing.length) / phrases.length)
    finding.faults.push('text-missing')
    finding.detail = `About ${share}% is missing, such as “${shorten(missing[0]?.trim() ?? '', 60)}”`
  }
  if (shown.noIndex && !noIndex) finding.faults.push('noindex')
  return finding
}

function checkOf(start: URL, visit: Visit, subject: Check['subject'], finding: Finding, page?: ListedPage): Check {
  const end = visit.kind === 'elsewhere' ? visit.url.origin + visit.url.pathname : pathOf(visit.url)
  const url = pathOf(start)
  return {url, subject, ...finding, ledTo: end === url ? undefined : end, id: page?.id, title: page?.title}
}

/** Checks the URLs of a site's documents. Check public documents first: their paths show where drafts would be. */
export class Checker {
  readonly #site: NewSite
  /** The old site's home page. */
  readonly #oldHome: string
  /** By type: the paths before the slug at which its documents were found. */
  readonly #folders = new Map<string, Set<string>>()
  /** The paths at which a public document was found. */
  readonly #publicPaths = new Set<string>()

  constructor(site: NewSite, source: string) {
    this.#site = site
    this.#oldHome = URL.canParse(source) ? pathKey(site.locate(source)) : '/'
  }

  async checkPublic(page: ListedPage, url: string): Promise<Check> {
    const start = this.#site.locate(url)
    const visit = await this.#site.visit(start)
    const finding = this.#findingFor(page, visit)
    if (visit.kind === 'page' && !finding.faults.some((fault) => fault === 'wrong-page' || fault === 'home'))
      this.#noteFound(page, visit.url)
    return checkOf(start, visit, 'page', finding, page)
  }

  /** One check for all the places at which a draft could be. */
  async checkDraft(page: ListedPage): Promise<Check> {
    const guesses = page.slug
      ? [...(this.#folders.get(page.type) ?? [])].map((folder) => folder + encodeURIComponent(page.slug))
      : []
    const urls = [...page.addresses, ...(page.path?.startsWith('/') ? [page.path] : []), ...guesses]
    const starts = new Map(urls.map((url) => this.#site.locate(url)).map((url) => [url.href, url]))
    const checks: Check[] = []
    for (const start of starts.values()) {
      const visit = await this.#site.visit(start)
      checks.push(checkOf(start, visit, 'draft', this.#findingForDraft(page, visit), page))
    }
    const served = checks.find(({faults}) => faults.includes('draft-served'))
    return served ?? checks.find(({faults}) => faults.length) ?? (checks[0] as Check)
  }

  async checkUncovered(url: string): Promise<Check> {
    const start = this.#site.locate(url)
    const visit = await this.#site.visit(start)
    if (visit.kind !== 'page') return checkOf(start, visit, 'uncovered', faultOnTheWay(visit))
    return checkOf(start, visit, 'uncovered', {faults: this.#site.isHome(visit.url) ? ['home'] : []})
  }

  isOldHome(oldUrl: string): boolean {
    const url = this.#site.locate(oldUrl)
    return !url.search && (pathKey(url) === this.#oldHome || this.#site.isHome(url))
  }

  #findingFor(page: ListedPage, visit: Visit): Finding {
    const isMeant = visit.kind === 'elsewhere' && page.path?.startsWith(visit.url.origin + visit.url.pathname)
    if (isMeant) return {faults: [], detail: 'Its route leads to another site, which was not asked.'}
    if (visit.kind !== 'page') return faultOnTheWay(visit)
    const isHomePage = page.path === '/' || this.isOldHome(page.addresses[0] ?? '/')
    const finding = faultsInText(page, visit.page, isHomePage)
    if (isHomePage || !this.#site.isHome(visit.url)) return finding
    // A site with plain permalinks serves its pages at `/?p=12`.
    const isOwnPage =
      visit.url.search !== '' &&
      !finding.faults.length &&
      visit.page.headings.some((heading) => heading.includes(lettersOf(page.title)))
    return isOwnPage ? finding : {faults: ['home']}
  }

  #findingForDraft({title, phrases}: ListedPage, visit: Visit): Finding {
    if (visit.kind === 'silent')
      return {faults: ['error'], detail: `It is not known whether the draft is served. ${visit.reason}`}
    // A draft may be a copy of the public page that has its slug.
    if (visit.kind !== 'page' || (this.#publicPaths.has(pathKey(visit.url)) && !visit.url.search)) return {faults: []}
    const showsText = phrases.length > 0 && missingPhrases(phrases, visit.page).length <= phrases.length / 2
    const name = lettersOf(title)
    const showsTitle = name !== '' && visit.page.headings.some((heading) => heading.startsWith(name))
    const isServed = this.#site.isHome(visit.url) ? showsText && showsTitle : showsText || showsTitle
    return {faults: isServed ? ['draft-served'] : []}
  }

  #noteFound({type, slug}: ListedPage, url: URL): void {
    const path = pathKey(url)
    this.#publicPaths.add(path)
    const folders = this.#folders.get(type) ?? new Set()
    // Dated paths have too many folders to try.
    if (slug && path.endsWith(`/${slug}`) && folders.size < 3) folders.add(encodeURI(path.slice(0, -slug.length)))
    this.#folders.set(type, folders)
  }
}
