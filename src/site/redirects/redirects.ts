import {messageOf} from '../../lib/errors.ts'
import {lookUp} from '../../lib/values.ts'
import type {Warning} from '../../lib/warning.ts'
import type {Document} from '../../model/document.ts'
import type {SideFile} from '../../pipeline/report/side-files.ts'
import {isOnSite} from '../../sources/wordpress/mapping/urls.ts'
import type {Route} from '../../sources/wordpress/options.ts'
import type {RedirectRule, Site} from '../../sources/wordpress/site.ts'
import {arrange, limitWarnings, redirectFiles} from './files.ts'
import {comparable, IS_URL, keyOf, type Redirect, redirectFrom} from './paths.ts'
import {newPathOf, type Routed} from './routes.ts'

interface Hop {
  from: URL
  to: URL
  isTemporary: boolean
}

/** Where a chain of the old site's rules ends. Undefined when it leads in a circle. */
function endOfChain(first: Hop, hops: Map<string, Hop>, site: Site): Hop | undefined {
  const passed = new Set([keyOf(first.from)])
  let {to, isTemporary} = first
  while (isOnSite(to.href, site)) {
    if (passed.has(keyOf(to))) return undefined
    passed.add(keyOf(to))
    const next = hops.get(keyOf(to))
    if (!next) break
    to = next.to
    isTemporary ||= next.isTemporary
  }
  return {from: first.from, to, isTemporary}
}

/** Old URLs and where they now lead. */
export class Redirects {
  readonly #routes: Record<string, Route>
  readonly #bySource = new Map<string, Redirect>()
  readonly #loops: string[] = []
  /** The paths that routes give. */
  readonly #live = new Set<string>()
  /** The paths of documents without a route, which may stay where they are. */
  readonly #unmoved: string[] = []

  constructor(routes: Record<string, Route>) {
    this.#routes = routes
  }

  get types(): string[] {
    return Object.keys(this.#routes)
  }

  /** A document's new path, by the first of its type's names that has a route, or why it has none. */
  place(document: Document, types: string[], item: Routed): {path?: string; warning?: Warning} {
    const route = types.map((type) => lookUp(this.#routes, type)).find(Boolean)
    try {
      return {path: route && newPathOf(route, document, item)}
    } catch (error) {
      const message = 'A document got no new path, so its old URL is not redirected.'
      return {
        warning: {
          code: 'no-route',
          message,
          advice: 'Add that redirect yourself, or fix the route.',
          detail: messageOf(error),
        },
      }
    }
  }

  /** `links`: a document's permalink and its other URLs, and those that it once had. */
  add(destination: string | undefined, links: {current: string[]; former: string[]}): void {
    const [permalink = ''] = links.current
    if (!destination) return void this.#unmoved.push(comparable(new URL(permalink).pathname))
    if (destination.startsWith('/')) this.#live.add(comparable(destination))
    for (const link of [...links.current, ...links.former].filter((url) => URL.canParse(url))) {
      const url = new URL(link)
      const isFormer = links.former.includes(link)
      const known = this.#bySource.get(keyOf(url))
      // A slug that one post gave up may be another's now.
      if (!known || (known.isFormer && !isFormer))
        this.#bySource.set(keyOf(url), {...redirectFrom(url, destination), isFormer})
    }
  }

  /** Adds the old site's own redirects, which came before its pages. Each leads to where its target now is. */
  addRules(rules: RedirectRule[], site: Site): void {
    const parse = (url: string): URL | undefined => (URL.canParse(url, site.url) ? new URL(url, site.url) : undefined)
    const hops = new Map<string, Hop>()
    for (const rule of rules) {
      const [from, to] = [parse(rule.from), parse(rule.to)]
      if (from && to && IS_URL.test(to.href) && !hops.has(keyOf(from)))
        hops.set(keyOf(from), {from, to, isTemporary: !rule.isPermanent})
    }
    const ofDocuments = new Map(this.#bySource)
    for (const [key, first] of hops) {
      const end = endOfChain(first, hops, site)
      if (!end) {
        this.#loops.push(first.from.pathname + first.from.search)
        continue
      }
      const {from, to, isTemporary} = end
      const moved = ofDocuments.get(keyOf(to))?.destination ?? to.pathname + to.search
      const destination = isOnSite(to.href, site) ? moved + (moved.includes('#') ? '' : to.hash) : to.href
      this.#bySource.set(key, {...redirectFrom(from, destination), isTemporary})
    }
  }

  *warnings(): Generator<Warning> {
    for (const {path} of [...this.#bySource.values()].filter(
      (redirect) => this.#moves(redirect) && this.#isShadowed(redirect),
    ))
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

  files(isPartial: boolean): Record<string, SideFile> {
    return this.#bySource.size || this.types.length ? redirectFiles(this.#rules(), isPartial) : {}
  }

  /** Hosts pass the query on, so `/?p=2` to `/` would loop. So would `/About` to `/about`, where case is ignored. */
  #moves({path, destination}: Redirect): boolean {
    return comparable(path).toLowerCase() !== comparable(destination).toLowerCase()
  }

  /** A path that the new site uses is never redirected, which rules out chains and loops. */
  #isShadowed({path, query}: Redirect): boolean {
    return !query.length && (path === '/' || this.#live.has(comparable(path)))
  }

  #rules(): ReturnType<typeof arrange> {
    const redirects = [...this.#bySource.values()].filter(
      (redirect) => this.#moves(redirect) && !this.#isShadowed(redirect),
    )
    return arrange(redirects, [...this.#live, ...this.#unmoved])
  }
}
