import {decode} from 'html-entities'
import {hostOf, pageKeyOf} from '../../../lib/urls.ts'
import {addTo, unique} from '../../../lib/values.ts'
import {isOnSite, pathBelowHome} from '../../../site/homes.ts'
import type {LinkTarget} from '../../../site/reader.ts'
import type {Attachment, Listing, ListingQuery, Post, Site} from '../site.ts'

const TRACKING = /^(utm_\w+|fbclid|gclid|ref|lang|preview|preview_\w+|amp|replytocom)$/
const QUERY_VARIABLES: Record<string, string> = {
  post_tag: 'tag',
  category: 'category_name',
  post: 'name',
  page: 'pagename',
}

/** What a URL on the site says about where it leads. */
interface Target {
  href: string
  /** The page key, as it would be under the site's present home. */
  path: string
  postId?: string
  termId?: string
  slug?: string
  /** The name of the query variable that held the slug. */
  variable?: string
}

function parseLink(href: string, site: Site): Target | undefined {
  if (!isOnSite(href, site)) return undefined
  const query = [...new URL(href).searchParams].filter(([name]) => !TRACKING.test(name))
  const parameter = (...names: string[]): string | undefined =>
    query.find(([name, value]) => names.includes(name) && /^\d+$/.test(value))?.[1]
  // Under a former home, the same page had another folder.
  const below = hostOf(href) === hostOf(site.url) ? undefined : pathBelowHome(href, site)
  const path = below === undefined ? pageKeyOf(href) : pageKeyOf(site.url) + below
  if (path === pageKeyOf(site.url)) {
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
    return listing.slug.toLowerCase() === slug && [listing.type, QUERY_VARIABLES[listing.type]].includes(variable)
  return URL.canParse(listing.link) && !new URL(listing.link).search && pageKeyOf(listing.link) === path
}

/** WordPress also answers at a post's former slugs, and finds it by its slug under an earlier permalink structure. */
function matchesLoosely({path, slug, variable}: Target, listing: Listing, site: Site): boolean {
  if (!slug || variable) return false
  if (listing.formerLinks?.some((link) => pageKeyOf(link) === path)) return true
  const before = path.slice(pageKeyOf(site.url).length).replace(/\/[^/]*$/, '')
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
    const paths = [link, ...formerLinks].filter((url) => URL.canParse(url)).map(pageKeyOf)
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

  /** By post type, the links that wait for the next batch, which may hold their targets. */
  readonly #waiting = new Map<string, string[]>()
  #ahead: Promise<unknown> | undefined

  constructor(site: Site) {
    this.#site = site
  }

  /** Asks a remote site for the targets of these posts' links, while earlier posts are converted. */
  lookAhead(posts: Post[]): void {
    const [first] = posts
    if (!this.#site.isRemote || !first) return
    for (const {type, id, link, slug, title, status} of posts)
      if (URL.canParse(link) && !link.includes('?'))
        this.#seen.set(pageKeyOf(link), {kind: 'post', type, id, link, slug, title, isPublic: status === 'publish'})
    const hrefs = posts.flatMap(({content}) =>
      [...(content.stored ?? content.rendered ?? '').matchAll(/href="(http[^"]+)/g)].map(([, href]) => decode(href)),
    )
    const waiting = this.#waiting.get(first.type)
    this.#waiting.set(first.type, waiting ? hrefs : [])
    // `resolve` asks again for whatever fails here, and reports it.
    this.#ahead = Promise.allSettled([this.#ahead, this.#find(waiting ?? hrefs)]).then(() => {})
  }

  async resolve(hrefs: string[]): Promise<(href: string) => Listing | undefined> {
    const isKnown = (href: string): boolean =>
      this.#found.has(href) || !parseLink(href, this.#site) || this.#seen.has(pageKeyOf(href))
    if (this.#ahead && !hrefs.every(isKnown)) await this.#ahead
    await this.#find(hrefs)
    return (href) => this.#found.get(href)
  }

  async #find(hrefs: string[]): Promise<void> {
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
    const add = async (query: ListingQuery): Promise<void> => {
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
  }
}

function isPageOf({path, slug, postId}: Target, attachment: Attachment): boolean {
  if (!slug) return attachment.id === postId
  // Where attachment pages are switched off, WordPress gives a URL without the slug.
  const hasPage = URL.canParse(attachment.link) && pageKeyOf(attachment.link).endsWith(`/${slug}`)
  return !hasPage || path.includes('/attachment/') || pageKeyOf(attachment.link) === path
}

/** The page that shows an attachment does not move to the new site. By the URL of such a page, this gives its file's. */
export async function filesBehindPages(hrefs: string[], site: Site): Promise<Map<string, string>> {
  const files = new Map<string, string>()
  const targets = unique(hrefs).flatMap((href) => parseLink(href, site) ?? [])
  if (!targets.length) return files
  const ids = unique(targets.flatMap(({slug, postId}) => (!slug && postId) || []))
  const attachments = await site.attachmentsNamed(unique(targets.flatMap(({slug}) => slug ?? [])))
  attachments.push(...(await site.attachments(ids)))
  const byName = new Map<string, Attachment>()
  for (const attachment of attachments.filter(({isHidden}) => !isHidden)) {
    const {id, slug, link} = attachment
    for (const name of [id, `/${slug.toLowerCase()}`, URL.canParse(link) ? pageKeyOf(link) : id])
      byName.set(name, attachment)
  }
  for (const target of targets) {
    const {href, path, slug, postId = ''} = target
    const attachment = slug ? (byName.get(path) ?? byName.get(`/${slug}`)) : byName.get(postId)
    if (attachment && isPageOf(target, attachment)) files.set(href, attachment.url)
  }
  return files
}

/** For a link that has no document and no upload, if it leads to a page of the old site. */
export function missingTarget(href: string, site: Site): LinkTarget | undefined {
  if (!isOnSite(href, site)) return undefined
  const target = parseLink(href, site)
  const {slug = '', postId = '', termId = ''} = target ?? {}
  const refusal = site.refusalOf?.('slug', slug) ?? site.refusalOf?.('post', postId) ?? site.refusalOf?.('term', termId)
  const path = pathBelowHome(href, site)
  // The new site has a home page too.
  const isHome = path === '' && !target && !/[?&]s=/.test(href)
  return refusal || (path !== undefined && !isHome) ? {isMissing: true, refusal} : undefined
}
