import {addTo, asText, type Fields, objectsIn, unique} from '../../../lib/values.ts'
import type {Warning} from '../../../lib/warning.ts'
import type {Listing, Site} from '../site.ts'
import {isOnSite, pathBelowHome, pathOf, siteOf} from './urls.ts'

const TRACKING = /^(utm_\w+|fbclid|gclid|ref|lang|preview|preview_\w+|amp|replytocom)$/

export interface Target {
  href: string
  /** As it is under the site's present home. */
  path: string
  postId?: string
  termId?: string
  slug?: string
  /** The name of the query variable that held the slug. */
  variable?: string
}

/** What a URL says about where it leads. */
export function parseLink(href: string, site: Site): Target | undefined {
  if (!isOnSite(href, site)) return undefined
  const query = [...new URL(href).searchParams].filter(([name]) => !TRACKING.test(name))
  const parameter = (...names: string[]): string | undefined =>
    query.find(([name, value]) => names.includes(name) && /^\d+$/.test(value))?.[1]
  // Under a former home, the same page had another folder.
  const below = siteOf(href) === siteOf(site.url) ? undefined : pathBelowHome(href, site)
  const path = below === undefined ? pathOf(href) : pathOf(site.url) + below
  if (path === pathOf(site.url)) {
    const [postId, termId] = [parameter('p', 'page_id', 'attachment_id'), parameter('cat')]
    if (postId || termId) return {href, path, postId, termId}
    const [variable, value] = query[0] ?? []
    return query.length === 1 && variable !== 's' && value
      ? {href, path, variable, slug: value.replace(/.*\//, '').toLowerCase()}
      : undefined
  }
  const slug = path.replace(/.*\/|\.html?$/g, '')
  if (/\.\w{2,4}$/.test(slug)) return undefined
  return {href, path, slug, postId: /(?:^|-)(\d{1,10})$|^(\d{1,10})-/.exec(slug)?.slice(1).find(Boolean)}
}

function matches({path, postId, termId, slug, variable}: Target, listing: Listing): boolean {
  if (!slug)
    return termId
      ? listing.type === 'category' && listing.id === termId
      : listing.kind === 'post' && listing.id === postId
  if (variable)
    return (
      listing.slug.toLowerCase() === slug &&
      [
        listing.type,
        {post_tag: 'tag', category: 'category_name', post: 'name', page: 'pagename'}[listing.type],
      ].includes(variable)
    )
  return URL.canParse(listing.link) && !new URL(listing.link).search && pathOf(listing.link) === path
}

/** WordPress also answers at a post's former slugs, and finds it by its slug under an earlier permalink structure. */
function matchesLoosely({path, slug, variable}: Target, listing: Listing, site: Site): boolean {
  if (!slug || variable) return false
  if (listing.formerLinks?.some((link) => pathOf(link) === path)) return true
  const before = path.slice(pathOf(site.url).length).replace(/\/[^/]*$/, '')
  if (listing.slug.toLowerCase() !== slug) return false
  if (listing.kind === 'term') return before.split('/').includes(listing.type === 'post_tag' ? 'tag' : listing.type)
  return /^(\/\d+)*$/.test(before) && ['post', 'page'].includes(listing.type)
}

/** Listings under each slug, path and id by which a link could mean them. */
class Candidates {
  readonly #byKey = new Map<string, Listing[]>()
  readonly #added = new Set<string>()

  add(listing: Listing): void {
    const {kind, id, slug, link, formerLinks = []} = listing
    if (this.#added.has(`${kind} ${id}`)) return
    this.#added.add(`${kind} ${id}`)
    const paths = [link, ...formerLinks].filter((url) => URL.canParse(url)).map(pathOf)
    for (const key of unique([`id ${id}`, `slug ${slug.toLowerCase()}`, ...paths])) addTo(this.#byKey, key, listing)
  }

  for({path, slug, variable, postId, termId}: Target): Listing[] {
    const keys = slug ? [`slug ${slug}`, ...(variable ? [] : [path])] : [`id ${termId ?? postId}`]
    return unique(keys.flatMap((key) => this.#byKey.get(key) ?? []))
  }
}

/** Finds the posts and terms that URLs lead to, asking the site once for a batch of them. */
export class LinkResolver {
  readonly #site: Site
  readonly #found = new Map<string, Listing | undefined>()
  /** Posts already read spare a request, which only a site's API needs. */
  readonly #seen = new Map<string, Listing>()

  constructor(site: Site) {
    this.#site = site
  }

  remember(listing: Listing): void {
    if (URL.canParse(listing.link) && !listing.link.includes('?')) this.#seen.set(pathOf(listing.link), listing)
  }

  knowsAll(hrefs: string[]): boolean {
    return hrefs.every((href) => this.#found.has(href) || !parseLink(href, this.#site) || this.#seen.has(pathOf(href)))
  }

  async resolve(hrefs: string[]): Promise<(href: string) => Listing | undefined> {
    if (!this.#site.isRemote) this.#found.clear()
    const targets = unique(hrefs)
      .filter((href) => !this.#found.has(href))
      .flatMap((href) => parseLink(href, this.#site) ?? [])
    const listings = new Candidates()
    const exact = (target: Target): Listing | undefined =>
      (target.slug && !target.variable ? this.#seen.get(target.path) : undefined) ??
      listings.for(target).find((listing) => matches(target, listing))
    const open = (pick: (target: Target) => string | undefined): string[] =>
      unique(targets.flatMap((target) => (!exact(target) && pick(target)) || []))
    const add = async (query: Parameters<Site['find']>[0]): Promise<void> => {
      for (const listing of await this.#site.find(query)) listings.add(listing)
    }
    // Each type costs a request, and most links lead to posts. Some permalinks hold the id and no slug.
    await add({type: 'post', slugs: open(({slug}) => slug)})
    await add({
      slugs: open(({slug}) => slug),
      termIds: open(({termId}) => termId),
      postIds: open(({slug, postId}) => (slug ? undefined : postId)),
    })
    await add({postIds: open(({slug, postId}) => slug && postId)})
    for (const target of targets) {
      const loose = listings.for(target).filter((listing) => matchesLoosely(target, listing, this.#site))
      this.#found.set(target.href, exact(target) ?? (loose.length === 1 ? loose[0] : undefined))
    }
    return (href) => this.#found.get(href)
  }
}

/** The warning for a URL whose target was not found because the site refused the look-up. */
export function refusalOfLink(href: string, site: Site): Warning | undefined {
  const {slug = '', postId = '', termId = ''} = (site.refusalOf && parseLink(href, site)) ?? {}
  return site.refusalOf?.('slug', slug) ?? site.refusalOf?.('post', postId) ?? site.refusalOf?.('term', termId)
}

const LINK_HOLDERS = new Set(['link', 'menuItem', 'button', 'image', 'inlineImage'])

/** The annotations, buttons, images and menu items in `documents` that may lead to another document. */
export function linksIn(documents: unknown): Fields[] {
  return objectsIn(
    documents,
    ({_type, href, reference}) => Boolean(href) && !reference && LINK_HOLDERS.has(asText(_type)),
  )
}

/** The warning for a link that has no document and no upload, if it leads to a page of the old site. */
export function strandedLink({href, reference, linkedFile, linkedImage}: Fields, site: Site): Warning | undefined {
  const url = asText(href)
  if (reference || linkedFile || linkedImage || !isOnSite(url, site)) return undefined
  const path = pathBelowHome(url, site)
  // The new site has a home page too.
  if (path === undefined || (path === '' && !parseLink(url, site) && !/[?&]s=/.test(url))) return undefined
  return {
    code: 'link-to-old-site',
    message: 'A link points at the old site, and no document stands for that URL.',
    advice: 'Give it a new target in the Studio, or redirect that URL on the new site.',
    detail: url,
  }
}
