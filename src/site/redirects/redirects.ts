import {messageOf} from '../../lib/errors.ts'
import {plural} from '../../lib/text.ts'
import {plainPath} from '../../lib/urls.ts'
import {asText, lookUp} from '../../lib/values.ts'
import type {Warning} from '../../lib/warning.ts'
import {isDraftId} from '../../model/document.ts'
import type {DocumentEntry, Notice, SideFile} from '../../pipeline/source.ts'
import {type Homes, isOnSite} from '../homes.ts'
import type {OldPage, SiteItem} from '../items.ts'
import type {RedirectRule, SiteReader} from '../reader.ts'
import {arrange, limitWarnings, redirectFiles} from './files.ts'
import {IS_URL, type Redirect, redirectFrom, redirectKey} from './paths.ts'
import {newPathOf, type Route, type Routed} from './routes.ts'

/** Redirects go by paths, so any host will do for a URL that lacks one. */
const parseOldUrl = (url: string): URL[] => (URL.canParse(url, 'http://old') ? [new URL(url, 'http://old')] : [])

const pathOf = (destination: string): string => plainPath(destination.replace(/[?#].*/, ''))

function routedOf(item: SiteItem, {urls, path, day}: OldPage, {document}: DocumentEntry): Routed {
  const [permalink] = urls.flatMap(parseOldUrl)
  // A date that `transform` has changed has no time zone but UTC.
  const hasOwnDate = item.kind === 'entry' && document.date === item.date
  return {
    id: item.sourceId,
    path: path ?? (permalink?.search ? undefined : permalink?.pathname),
    day: (hasOwnDate && day) || asText(document.date).slice(0, 10),
  }
}

function noRoute(error: unknown): Warning {
  return {
    code: 'no-route',
    message: 'A document got no new path, so its old URL is not redirected.',
    advice: 'Add that redirect yourself, or fix the route.',
    detail: messageOf(error),
  }
}

interface Hop {
  from: URL
  to: URL
  isTemporary: boolean
}

/** Where a chain of the old site's rules ends. Undefined when it leads in a circle. */
function endOfChain(first: Hop, hops: Map<string, Hop>, homes: Homes): Hop | undefined {
  const passed = new Set([redirectKey(first.from)])
  let {to, isTemporary} = first
  while (isOnSite(to.href, homes)) {
    if (passed.has(redirectKey(to))) return undefined
    passed.add(redirectKey(to))
    const next = hops.get(redirectKey(to))
    if (!next) break
    to = next.to
    isTemporary ||= next.isTemporary
  }
  return {from: first.from, to, isTemporary}
}

/** Old URLs and where they now lead. */
export class Redirects {
  /** By document type. */
  readonly routes: Record<string, Route>
  /** The run reads enough for redirect files. Without that, pages only get their new paths. */
  readonly isWritten: boolean
  readonly #omitsTypes: boolean
  readonly #bySource = new Map<string, Redirect>()
  readonly #loops: string[] = []
  /** The paths that routes give. */
  readonly #live = new Set<string>()
  /** The paths of documents without a route, which may stay where they are. */
  readonly #unmoved: string[] = []
  /** How many public documents have a route and no old URL. */
  #withoutOldUrl = 0

  constructor(routes: Record<string, Route>, {redirects, documentTypeOf = (name) => name}: SiteReader) {
    this.routes = Object.fromEntries(Object.entries(routes).map(([name, route]) => [documentTypeOf(name), route]))
    this.#omitsTypes = redirects?.omitsTypes ?? false
    this.isWritten = redirects !== undefined && (!this.#omitsTypes || Object.keys(routes).length > 0)
  }

  /** Gives an entry its `page`, and redirects its old URLs. The first of `typeNames` that has a route counts. */
  addPage(entry: DocumentEntry, item: SiteItem, typeNames: string[]): void {
    if (!item.page) return
    const {urls, formerUrls = [], shortUrls = []} = item.page
    const isRedirected = this.isWritten && !isDraftId(entry.document._id)
    const route = typeNames.map((type) => lookUp(this.routes, type)).find(Boolean)
    let path: string | undefined
    try {
      path = route && newPathOf(route, entry.document, routedOf(item, item.page, entry))
    } catch (error) {
      if (isRedirected && urls.length) entry.warnings.push(noRoute(error))
    }
    if (urls.length)
      entry.page = {addresses: urls, ...(path ? {path, former: formerUrls, shortLink: shortUrls[0]} : {})}
    if (!isRedirected) return
    if (!path) return void this.#unmoved.push(...urls.flatMap(parseOldUrl).map(({pathname}) => plainPath(pathname)))

    if (path.startsWith('/')) this.#live.add(pathOf(path))
    if (!urls.length) this.#withoutOldUrl++
    for (const url of [...urls, ...shortUrls]) this.#add(url, path, formerUrls.includes(url))
    for (const url of formerUrls) this.#add(url, path, true)
  }

  #add(oldUrl: string, destination: string, isFormer: boolean): void {
    for (const url of parseOldUrl(oldUrl)) {
      const known = this.#bySource.get(redirectKey(url))
      // A slug that one post gave up may be another's now.
      if (!known || (known.isFormer && !isFormer))
        this.#bySource.set(redirectKey(url), {...redirectFrom(url, destination), isFormer})
    }
  }

  /** Adds the old site's own redirects, which came before its pages. Each leads to where its target now is. */
  addOwnRules({rules, homes}: {rules: RedirectRule[]; homes: Homes}): void {
    const parse = (url: string): URL | undefined => (URL.canParse(url, homes.url) ? new URL(url, homes.url) : undefined)
    const hops = new Map<string, Hop>()
    for (const rule of rules) {
      const [from, to] = [parse(rule.from), parse(rule.to)]
      if (from && to && IS_URL.test(to.href) && !hops.has(redirectKey(from)))
        hops.set(redirectKey(from), {from, to, isTemporary: !rule.isPermanent})
    }
    const ofDocuments = new Map(this.#bySource)
    for (const [key, first] of hops) {
      const end = endOfChain(first, hops, homes)
      if (!end) {
        this.#loops.push(first.from.pathname + first.from.search)
        continue
      }
      const {from, to, isTemporary} = end
      const moved = ofDocuments.get(redirectKey(to))?.destination ?? to.pathname + to.search
      const destination = isOnSite(to.href, homes) ? moved + (moved.includes('#') ? '' : to.hash) : to.href
      this.#bySource.set(key, {...redirectFrom(from, destination), isTemporary})
    }
  }

  *notices(): Generator<Notice> {
    if (this.isWritten && this.#omitsTypes)
      yield {kind: 'note', text: 'The redirect files cover only the types of this run. Run without --type for all.'}
    for (const warning of this.#warnings()) yield {kind: 'warning', warning}
    if (!this.#withoutOldUrl) return
    const text = `No old URL is known for ${plural(this.#withoutOldUrl, 'page')}, so the redirect files lack them.`
    yield {kind: 'note', text}
  }

  *#warnings(): Generator<Warning> {
    const moving = [...this.#bySource.values()].filter((redirect) => this.#moves(redirect))
    for (const {path} of moving.filter((redirect) => this.#isShadowed(redirect)))
      yield {
        code: 'redirect-shadowed',
        message: 'An old URL is the new path of another document, so it is not redirected.',
        advice: 'Change `routes` if that URL must lead to its old page.',
        detail: path,
      }
    for (const detail of this.#loops)
      yield {
        code: 'redirect-loop',
        message: 'One of the old site’s own redirects leads in a circle, so it is not in the redirect files.',
        advice: 'If that URL must lead somewhere, add it to your host’s rules yourself.',
        detail,
      }
    yield* limitWarnings(this.#rules())
  }

  files(): Record<string, SideFile> {
    const isWanted = this.#bySource.size > 0 || Object.keys(this.routes).length > 0
    return this.isWritten && isWanted ? redirectFiles(this.#rules(), this.#omitsTypes) : {}
  }

  /** Hosts pass the query on, so `/?p=2` to `/` would loop. So would `/About` to `/about`, where case is ignored. */
  #moves({path, destination}: Redirect): boolean {
    return plainPath(path).toLowerCase() !== pathOf(destination).toLowerCase()
  }

  /** A path that the new site uses is never redirected, which rules out chains and loops. */
  #isShadowed({path, query}: Redirect): boolean {
    return !query.length && (path === '/' || this.#live.has(plainPath(path)))
  }

  #rules(): ReturnType<typeof arrange> {
    const redirects = [...this.#bySource.values()].filter(
      (redirect) => this.#moves(redirect) && !this.#isShadowed(redirect),
    )
    return arrange(redirects, [...this.#live, ...this.#unmoved])
  }
}
