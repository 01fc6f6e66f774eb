import {loadDom} from '../../convert/tree/jsdom.ts'
import {FatalProblem, Problem} from '../../lib/errors.ts'
import {mapAhead} from '../../lib/io/throttle.ts'
import {unique} from '../../lib/values.ts'
import type {Warning} from '../../lib/warning.ts'
import {type Document, DRAFTS, isDraftId} from '../../model/document.ts'
import type {Entry, Removal} from '../../pipeline/source.ts'
import {DeferredEntries} from './deferred-entries.ts'
import {toDocumentEntry} from './document-entry.ts'
import {BatchMapper} from './mapping/batch.ts'
import type {MappingContext} from './mapping/context.ts'
import {
  authorDocument,
  commentDocument,
  postDocument,
  SETTINGS_ID,
  settingsDocument,
  termDocument,
} from './mapping/documents.ts'
import {menuDocument} from './mapping/menus.ts'
import {References} from './mapping/references.ts'
import {newest} from './newest.ts'
import {transformFor, type WordPressOptions} from './options.ts'
import {firstAnswer, isPaidDownload, PLUGINS} from './plugins/index.ts'
import {listedTypes, type NamedType, type Plan} from './selection.ts'
import {
  type Attachment,
  type Author,
  type Batch,
  ClosedRoute,
  type Comment,
  type Filter,
  type Item,
  type Listing,
  type Menu,
  type Post,
  type Settings,
  type Site,
} from './site.ts'
import {transformKeeping} from './unseen.ts'
import {kindOf} from './uploads.ts'
import {isUnreadable} from './wxr/too-large.ts'

type Entries = AsyncGenerator<Entry>

/** Reading runs ahead of mapping, so that the site's latency is not waited for again and again. */
const BATCHES_AHEAD = 3
const LISTS_AHEAD = 6

const splitByPlugins = (post: Post): Post[] =>
  (isUnreadable(post) ? undefined : firstAnswer(PLUGINS, (plugin) => plugin.split?.(post))) ?? [post]

function outcomeOf(entry: Entry | undefined): 'draft' | 'public' | 'skipped' | 'failed' {
  if (entry?.kind === 'document') return isDraftId(entry.document._id) ? 'draft' : 'public'
  return entry?.kind === 'skipped' ? 'skipped' : 'failed'
}

function leftDuringRun(id: string): Warning {
  return {
    code: 'left-during-run',
    message: 'An item was unpublished or deleted at the source during the run. It is imported as it was before.',
    advice: 'Run the command again.',
    detail: id,
  }
}

/** Yields the chosen types, and then whatever they refer to. */
export class Importer {
  readonly #site: Site
  readonly #options: WordPressOptions
  readonly #plan: Plan
  readonly #references: References
  readonly #mapper: BatchMapper
  /** What became of each item, by the id of its document before `transform`. */
  readonly #done = new Map<string, 'public' | 'draft' | 'skipped' | 'failed'>()
  /** In a limited run, the imported posts whose comments this caller may read. */
  readonly #postIds: string[] = []
  readonly #deferred: DeferredEntries
  readonly #documentTypes: string[]
  /** The document types whose list was refused. */
  readonly #closed = new Set<string>()

  constructor(site: Site, options: WordPressOptions, plan: Plan) {
    this.#site = site
    this.#options = options
    this.#plan = plan
    this.#documentTypes = plan.types.map(({documentType}) => documentType)
    this.#references = new References(plan)
    this.#deferred = new DeferredEntries(site, options, plan, this.#references)
    this.#mapper = new BatchMapper(site, options, this.#references)
  }

  async *entries(): Entries {
    const {selection, since, limit, readsAll} = this.#plan
    const chosen = listedTypes(selection)
    // The user's rules need jsdom, which loads while the first pages are on their way.
    if (this.#site.isRemote && this.#options.rules?.length) setTimeout(loadDom, 30).unref()
    const lists: Entries[] = []
    for (const position of chosen.keys()) {
      for (const documentType of chosen.slice(lists.length, position + LISTS_AHEAD))
        lists.push(
          limit && documentType === 'comment' ? this.#newestComments() : this.#read(documentType, {since, limit}),
        )
      yield* lists[position] ?? []
    }
    // In a whole run, everyone who wrote something is referred to.
    if (selection.others.has('users') && !selection.isWhole)
      yield* this.#each('author', this.#writers(), (authors) => this.#emit('author', authors, authorDocument))
    if (selection.others.has('settings')) yield* this.#settings()
    if (selection.others.has('media')) yield* this.#library()
    if (readsAll) this.#site.prefetchDiagnostics?.()
    yield* this.#importReferenced()

    if (this.#plan.writesRedirects) this.#plan.redirects.addRules((await this.#site.redirects?.()) ?? [], this.#site)
    yield* this.#deferred.translations((id) => this.#done.get(id) === 'skipped')
    yield* this.#site.diagnostics(readsAll, readsAll ? this.#mapper.media.used.size : undefined)
    for (const warning of this.#mapper.media.warnings) yield {kind: 'warning', warning}
    yield* this.#deferred.notes(this.#mapper.media.fieldNames)
  }

  /** The first pages are requested at once, before the entries are asked for. */
  #read(documentType: string, filter: Filter): Entries {
    const site = this.#site
    const type = this.#plan.types.find((candidate) => candidate.documentType === documentType)
    const each = <T>(
      batches: AsyncIterable<Batch<T>>,
      handle: (items: T[]) => Entries,
      prepare?: (items: T[]) => Promise<void>,
    ): Entries =>
      this.#each(
        documentType,
        mapAhead(batches, BATCHES_AHEAD, async (batch) => (await prepare?.(batch.items)) ?? batch),
        handle,
        filter.ids !== undefined,
      )
    if (type?.kind === 'post')
      return each(
        site.posts(type.name, filter),
        (posts) => this.#posts(posts, type),
        (posts) => this.#mapper.lookAhead(posts),
      )
    if (type)
      return each(site.terms(type.name, filter), (terms) =>
        this.#emit(documentType, terms, (term, context) => termDocument(term, type, context)),
      )
    if (documentType === 'author')
      return each(site.authors({ids: filter.ids ?? []}), (authors) => this.#emit('author', authors, authorDocument))
    if (documentType === 'comment') return each(site.comments(filter), (comments) => this.#comments(comments))
    return each(site.menus(), (menus) => this.#menus(newest(menus, filter.limit)))
  }

  /** They wait for this run's posts, so as to bring no others. Asked for without any post type, they bring theirs. */
  async *#newestComments(): Entries {
    const {selection, since, limit} = this.#plan
    const hasPosts = selection.types.some(({kind}) => kind === 'post')
    yield* this.#importReferenced((type) => type !== 'author')
    yield* this.#read('comment', {since, limit, postIds: hasPosts ? this.#postIds : undefined})
  }

  /** Finding all of them takes a list of all posts, so a limited run looks at the newest. */
  async *#writers(): AsyncGenerator<Batch<Author>> {
    const {types, limit} = this.#plan
    const written = types.filter(({kind}) => kind === 'post').map(({name}) => name)
    if (!limit) return yield* this.#site.authors({types: written})
    const ids: string[] = []
    for (const type of written) {
      try {
        for await (const {items} of this.#site.posts(type, {limit}))
          ids.push(...items.flatMap(({authorId}) => authorId ?? []))
      } catch (error) {
        if (!(error instanceof ClosedRoute)) throw error
      }
    }
    const chosen = newest(
      unique(ids).map((id) => ({id})),
      limit,
    )
    yield* this.#site.authors({ids: chosen.map(({id}) => id)})
  }

  async *#settings(): Entries {
    // A custom type may have taken the name.
    if (this.#documentTypes.includes('siteSettings')) return
    const site = this.#site
    async function* read(): AsyncGenerator<Batch<Settings>> {
      yield {items: [await site.settings()], total: 1}
    }
    yield* this.#each('siteSettings', read(), (items) => this.#emit('siteSettings', items, settingsDocument))
  }

  async *#menus(menus: Menu[]): Entries {
    const pages = JSON.stringify(menus).includes('"listsPages"')
      ? (await this.#site.find({type: 'page'})).filter(({isPublic}) => isPublic)
      : []
    pages.sort((a, b) => (a.order ?? 0) - (b.order ?? 0) || a.title.localeCompare(b.title, 'en'))
    yield* this.#emit('menu', menus, (menu, context) => menuDocument(menu, pages, context))
  }

  /** One collection that fails does not stop the others. */
  async *#each<T>(
    type: string,
    batches: AsyncIterable<Batch<T>>,
    handle: (items: T[]) => Entries,
    isOnlyReferenced = false,
  ): Entries {
    try {
      for await (const {items, total, failures = [], withheld, departed = []} of batches) {
        if (total) yield {kind: 'expected', count: total}
        for (const failure of failures) yield {kind: 'failed', type, ...failure}
        if (withheld)
          yield {
            kind: 'skipped',
            type,
            reason: `hidden from this caller; ${this.#site.isHosted ? '' : 'credentials or '}an export file would add them`,
            count: withheld,
          }
        for (const id of departed) yield {kind: 'warning', warning: leftDuringRun(`${type}-${id}`)}
        if (items.length) yield* handle(items)
      }
    } catch (error) {
      if (!(error instanceof Problem) || error instanceof FatalProblem) throw error
      if (error instanceof ClosedRoute) this.#closed.add(type)
      const isOptional =
        error instanceof ClosedRoute && (isOnlyReferenced || (this.#plan.selection.isWhole && type !== 'post'))
      // A site whose posts are closed is closed.
      if (error instanceof ClosedRoute && !isOptional && !this.#done.size) throw error
      const warning = {
        code: 'type-closed',
        name: type,
        message: `The site does not show its "${type}" items, so none was imported.`,
        advice: error.message,
      }
      yield isOptional
        ? {kind: 'warning', warning}
        : {kind: 'failed', type, label: `The list of "${type}" items`, problem: error}
    }
  }

  async *#posts(posts: Post[], type: NamedType): Entries {
    const kept: Post[] = []
    for (const post of posts.flatMap(splitByPlugins)) {
      if (post.status === 'trash' || post.status === 'auto-draft')
        yield* this.#skip(type.documentType, post.id, 'in the trash', {title: post.title, isHidden: true})
      else kept.push(post)
    }
    // The first few go ahead, so that uploads begin while the rest are converted.
    for (const group of this.#done.size ? [kept] : [kept.slice(0, 10), kept.slice(10)]) {
      yield* this.#emit(type.documentType, group, (post, context) => postDocument(post, type, context))
    }
  }

  async *#comments(comments: Comment[]): Entries {
    const approved = comments.filter(({skipReason}) => !skipReason)
    const postIds = unique(approved.map(({postId}) => postId))
    const listings = await this.#site.find({postIds})
    const posts = new Map(listings.map((listing) => [listing.id, listing]))
    for (const id of postIds.filter((postId) => !posts.has(postId))) {
      const read = this.#plan.types.find(
        ({kind, documentType}) => kind === 'post' && this.#done.has(`${documentType}-${id}`),
      )
      const warning = read ? undefined : this.#site.refusalOf?.('post', id)
      // A refused look-up does not matter for a post that this run has read.
      if (read) posts.set(id, {kind: 'post', type: read.name, id, link: '', slug: '', title: '', isPublic: false})
      if (warning) yield {kind: 'warning', warning: {...warning, detail: `The comments on post ${id} are not imported`}}
    }
    const stateOf = (post: Listing | undefined) => post && this.#done.get(String(this.#references.to(post)._ref))
    // A comment is public only if its post is, and `transform` has a say in that.
    for (const post of listings) this.#references.to(post)
    yield* this.#importReferenced((type) => type !== 'comment' && type !== 'author')
    const kept: Comment[] = []
    for (const comment of comments) {
      const state = stateOf(posts.get(comment.postId))
      if (!comment.skipReason && (state === 'public' || state === 'draft')) kept.push(comment)
      else if (comment.skipReason) yield* this.#skip('comment', comment.id, comment.skipReason)
      else
        yield* this.#skip('comment', comment.id, 'on something that is not imported', {
          removal: state === 'skipped' ? 'gone' : undefined,
        })
    }
    yield* this.#emit('comment', kept, (comment, context) => {
      const post = posts.get(comment.postId) as Listing
      return commentDocument(comment, post, stateOf(post) === 'public', context)
    })
  }

  async *#library(): Entries {
    const {media} = this.#mapper
    const {since, limit} = this.#plan
    const site = this.#site
    async function whyPrivate({isHidden, url}: Attachment): Promise<string | undefined> {
      if (isHidden) return 'private or in the trash'
      return isPaidDownload(url) || (await site.sells(url)) ? 'a paid download' : undefined
    }
    yield* this.#each('media', site.library({since, limit}), async function* (attachments) {
      for (const attachment of attachments) {
        const cause = await whyPrivate(attachment)
        yield cause
          ? {kind: 'skipped', type: 'media', reason: `${cause}, and every asset is public`}
          : {kind: 'media', assetKind: kindOf(attachment.url), media: media.describe(attachment)}
      }
    })
  }

  async *#importReferenced(isDue: (documentType: string) => boolean = () => true): Entries {
    const {wanted} = this.#references
    for (
      let documentType = [...wanted.keys()].find(isDue);
      documentType;
      documentType = [...wanted.keys()].find(isDue)
    ) {
      const prefix = `${documentType}-`
      const ids = [...(wanted.get(documentType) ?? [])].filter((id) => !this.#done.has(prefix + id))
      wanted.delete(documentType)
      let hasFailed = false
      for await (const entry of ids.length ? this.#read(documentType, {ids}) : []) {
        hasFailed ||= entry.kind === 'failed'
        if (entry.kind !== 'skipped' || entry.id) yield entry
      }
      for (const id of ids.filter((missing) => !this.#done.has(prefix + missing))) {
        const warning = documentType === 'author' ? this.#site.refusalOf?.('author', id) : undefined
        if (warning) yield {kind: 'warning', warning: {...warning, detail: prefix + id}}
        // References to what could not be read stay.
        if (hasFailed || warning || this.#closed.has(documentType)) this.#done.set(prefix + id, 'failed')
        else yield* this.#skip(documentType, id, 'referred to, but not at the source')
      }
    }
  }

  *#skip(
    type: string,
    id: string,
    reason: string,
    more?: {title?: string; removal?: Removal; isHidden?: boolean},
  ): Generator<Entry> {
    if (!this.#done.has(`${type}-${id}`)) yield {kind: 'skipped', type, id: `${type}-${id}`, reason, ...more}
    this.#done.set(`${type}-${id}`, 'skipped')
  }

  async *#emit<T extends Item>(
    type: string,
    items: T[],
    toDocument: (item: T, context: MappingContext) => Document,
  ): Entries {
    const fresh = [
      ...new Map(items.filter(({id}) => !this.#done.has(`${type}-${id}`)).map((item) => [item.id, item])).values(),
    ]
    for (const mapped of await this.#mapper.map(fresh, toDocument)) {
      const {item} = mapped
      const id = item.kind === 'settings' ? SETTINGS_ID : `${type}-${item.id}`
      if ('problem' in mapped) {
        this.#done.set(id, 'failed')
        yield {
          kind: 'failed',
          type,
          label: [id, 'title' in item && `“${item.title}”`].filter(Boolean).join(' '),
          problem: mapped.problem,
          id: item.kind === 'post' && (item.hasPassword || item.status !== 'publish') ? DRAFTS + id : id,
        }
        continue
      }
      const givesWay = item.kind === 'settings' && this.#plan.selection.isWhole && !transformFor(this.#options, type)
      const entry = toDocumentEntry(mapped, type, this.#site, givesWay)
      const {isPartial} = entry
      const entries = await transformKeeping(entry, item, mapped.spots, {
        site: this.#site,
        options: this.#options,
        types: this.#documentTypes,
      })
      const [main] = entries
      this.#done.set(id, outcomeOf(main))
      if (main?.kind === 'document') this.#deferred.record(type, item, main)
      if (this.#plan.limit && main?.kind === 'document' && item.kind === 'post' && !item.splitFrom && !isPartial)
        this.#postIds.push(entry.origin.id)
      yield* entries
    }
  }
}
