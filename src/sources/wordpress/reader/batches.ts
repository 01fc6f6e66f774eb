import {asProblem, FatalProblem, type Problem} from '../../../lib/errors.ts'
import {lookUp, withoutEmpty} from '../../../lib/values.ts'
import {DRAFTS} from '../../../model/document.ts'
import {listOption} from '../../../pipeline/options.ts'
import type {Notice} from '../../../pipeline/source.ts'
import type {ItemRef, SiteItem} from '../../../site/items.ts'
import {isImported, type Link, type LinkTarget, type Progress, type Read} from '../../../site/reader.ts'
import {newest} from '../newest.ts'
import type {WordPressOptions} from '../options.ts'
import {firstAnswer, PLUGINS} from '../plugins/index.ts'
import type {NamedType, Plan} from '../selection.ts'
import type {Comment, Item, Listing, Post, Site} from '../site.ts'
import {homeInGuid} from '../uploads.ts'
import {isUnreadable} from '../wxr/too-large.ts'
import {type Context, linkedItem} from './fields.ts'
import {isWithheld, readAuthor, readComment, readPost, readSettings, readTerm} from './items.ts'
import {filesBehindPages, LinkResolver, missingTarget} from './links.ts'
import {Lookups} from './lookups.ts'
import {MediaResolver, publicUpload} from './media.ts'
import {pagesFor, readMenu} from './menus.ts'

/** Meta that the reader has used, or that is WordPress's bookkeeping. */
const ACCOUNTED_FOR = /^(_edit_(last|lock)|_thumbnail_id|_wp_old_(slug|date)|_(ping|enclose)me|_oembed_\w+|footnotes)$/
/** The objects in a document that can refer to another document. */
const LINK_HOLDERS = new Set(['link', 'menuItem', 'button', 'image', 'inlineImage'])
/** So many posts go ahead of the first batch, so that uploads begin while the rest are converted. */
const FIRST_POSTS = 10

const splitByPlugins = (post: Post): Post[] =>
  (isUnreadable(post) ? undefined : firstAnswer(PLUGINS, (plugin) => plugin.split?.(post))) ?? [post]

const isInTrash = ({status}: Post): boolean => status === 'trash' || status === 'auto-draft'

function failureOf(type: string, item: Item, problem: Problem): Notice {
  const id = item.kind === 'settings' ? type : `${type}-${item.id}`
  const isDraft = item.kind === 'post' && (item.hasPassword || item.status !== 'publish')
  return {
    kind: 'failed',
    type,
    label: 'title' in item ? `${id} “${item.title}”` : id,
    problem,
    id: isDraft ? DRAFTS + id : id,
  }
}

/** Turns batches of WordPress's posts, terms and the rest into a site's items. */
export class BatchReader {
  /** Set when the reading begins. */
  progress: Progress | undefined
  readonly media: MediaResolver
  /** In a trial, the posts whose comments this caller may read. */
  readonly commentedPosts: {id: string; sourceId: string}[] = []
  /** How many imported items have each meta key that is not stored. */
  readonly metaLeftBehind = new Map<string, number>()
  /** The document types of which an item was imported. */
  readonly importedTypes = new Set<string>()
  readonly #site: Site
  readonly #options: WordPressOptions
  readonly #plan: Plan
  readonly #links: LinkResolver

  constructor(site: Site, options: WordPressOptions, plan: Plan) {
    this.media = new MediaResolver(site, options)
    this.#site = site
    this.#options = options
    this.#plan = plan
    this.#links = new LinkResolver(site)
  }

  /** Fetches what a batch refers to. The function that it gives reads the batch, once the earlier ones are imported. */
  async fetchFor(type: string, given: Item[]): Promise<() => Iterable<Read>> {
    const posts = given.filter((item) => item.kind === 'post')
    const menus = given.filter((item) => item.kind === 'menu')
    const others = given.filter(({kind}) => kind !== 'post' && kind !== 'menu')
    const items = [...posts.flatMap(splitByPlugins), ...newest(menus, this.#plan.limit), ...others]
    const pages = await pagesFor(menus, this.#site)
    const lookups = new Lookups(this.#site)
    this.#links.lookAhead(posts)
    try {
      await lookups.fetchFor(items.filter((item) => item.kind !== 'post' || !isInTrash(item)))
    } catch (error) {
      if (error instanceof FatalProblem) throw error
      // Written without what they refer to, these items would look complete and be wrong.
      return () => items.map((item) => failureOf(type, item, asProblem(error, 'Run the command again.')))
    }
    return () => this.#read(type, items, pages, lookups)
  }

  async findTargets(links: Link[]): Promise<(LinkTarget | undefined)[]> {
    const site = this.#site
    const hrefs = links.filter(({holder}) => LINK_HOLDERS.has(holder)).map(({href}) => href)
    const listingOf = await this.#links.resolve(hrefs)
    const files = await filesBehindPages(
      hrefs.filter((href) => !listingOf(href)),
      site,
    )
    return links.map((link) => {
      const {href, holder} = link
      const mayRefer = LINK_HOLDERS.has(holder)
      const listing = mayRefer ? listingOf(href) : undefined
      if (listing) return {item: linkedItem(listing, this.#plan.types)}
      const file = mayRefer ? files.get(href) : undefined
      const upload = file ? publicUpload(file) : this.media.uploadBehind(link)
      if (upload) return {upload}
      return mayRefer ? missingTarget(href, site) : undefined
    })
  }

  *#read(type: string, items: Item[], pages: Listing[], lookups: Lookups): Generator<Read> {
    const site = this.#site
    const {types} = this.#plan
    const read: SiteItem[] = []
    for (const item of items) {
      const home = item.kind === 'post' && homeInGuid(item.guid ?? '')
      if (home && !site.aliases.includes(home)) site.aliases.push(home)
      const context: Context = {
        item,
        site,
        options: this.#options,
        types,
        lookups,
        media: this.media,
        warnings: [],
        gaps: [],
      }
      const result = this.#readItem(type, pages, context)
      if (Array.isArray(result)) yield* result
      else {
        if (item.kind !== 'post') for (const plugin of PLUGINS) plugin.revise?.(result, context.warnings)
        read.push({...result, raw: item, warnings: context.warnings, gaps: context.gaps})
      }
    }
    const first = this.importedTypes.size ? [] : read.splice(0, FIRST_POSTS)
    for (const batch of [first, read].filter(({length}) => length > 0)) {
      yield {kind: 'items', items: batch}
      for (const item of batch) this.#noteImported(item)
    }
  }

  /** The site's item, or the notices that say why there is none. */
  #readItem(type: string, pages: Listing[], context: Context): SiteItem | Notice[] {
    const {item, types} = context
    const id = `${type}-${item.id}`
    const named = types.find(({documentType}) => documentType === type) as NamedType
    switch (item.kind) {
      case 'post':
        if (isInTrash(item))
          return [{kind: 'skipped', type, id, reason: 'in the trash', title: item.title, isHidden: true}]
        return readPost(item, named, context)
      case 'term':
        return readTerm(item, named, context)
      case 'author':
        return readAuthor(item, context)
      case 'menu':
        return readMenu(item, pages, context)
      case 'settings':
        return readSettings(item, this.#plan.selection.isWhole && !lookUp(this.#options.transform, type), context)
      case 'comment':
        return item.skipReason
          ? [{kind: 'skipped', type, id, reason: item.skipReason}]
          : this.#readComment(item, context)
    }
  }

  #readComment(comment: Comment, context: Context): SiteItem | Notice[] {
    const {id, postId} = comment
    const listing = context.lookups.listing('post', postId)
    const entry = listing ? linkedItem(listing, context.types) : this.#postReadBefore(postId)
    if (entry) return readComment(comment, entry, context)
    const skipped: Notice = {
      kind: 'skipped',
      type: 'comment',
      id: `comment-${id}`,
      reason: 'on something that is not imported',
    }
    const refusal = this.#site.refusalOf?.('post', postId)
    if (!refusal) return [skipped]
    return [
      {kind: 'warning', warning: {...refusal, detail: `The comments on post ${postId} are not imported`}},
      skipped,
    ]
  }

  /** A post that this run has read needs no look-up, which the site may refuse. */
  #postReadBefore(postId: string): ItemRef | undefined {
    return this.#plan.types
      .filter(({kind}) => kind === 'post')
      .map(({documentType: type}) => ({type, id: `${type}-${postId}`}))
      .find(({id}) => this.progress?.outcomeOf(id))
  }

  #noteImported({type, id, sourceId, raw}: SiteItem): void {
    if (!isImported(this.progress?.outcomeOf(id))) return
    const item = raw as Item
    this.importedTypes.add(type)
    if (this.#plan.limit && item.kind === 'post' && !item.splitFrom && !isWithheld(item))
      this.commentedPosts.push({id, sourceId})
    if (item.kind !== 'post' && item.kind !== 'term') return
    const named = listOption(this.#options.meta)
    for (const key of Object.keys(withoutEmpty(item.meta))) {
      const isUsed = ACCOUNTED_FOR.test(key) || PLUGINS.some((plugin) => plugin.ownsMeta?.(key, item.meta))
      if (!isUsed && !named.includes(key)) this.metaLeftBehind.set(key, (this.metaLeftBehind.get(key) ?? 0) + 1)
    }
  }
}
