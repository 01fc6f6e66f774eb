import {loadDom} from '../../../convert/tree/jsdom.ts'
import {FatalProblem, Problem} from '../../../lib/errors.ts'
import {mapAhead} from '../../../lib/io/throttle.ts'
import {unique} from '../../../lib/values.ts'
import type {Notice} from '../../../pipeline/source.ts'
import {isImported, type Progress, type Read} from '../../../site/reader.ts'
import {newest} from '../newest.ts'
import type {WordPressOptions} from '../options.ts'
import {isPaidDownload} from '../plugins/index.ts'
import {listedTypes, type Plan} from '../selection.ts'
import {type Attachment, type Author, type Batch, ClosedRoute, type Filter, type Item, type Site} from '../site.ts'
import {kindOf} from '../uploads.ts'
import type {BatchReader} from './batches.ts'

type Reads = AsyncGenerator<Read>

/** Requests run ahead of conversion, so that the site's latency is not waited for again and again. */
const BATCHES_AHEAD = 3
const LISTS_AHEAD = 6

function* noticesOf(type: string, batch: Batch<unknown>, site: Site): Generator<Notice> {
  const {total, failures = [], withheld, departed = []} = batch
  if (total) yield {kind: 'expected', count: total}
  for (const failure of failures) yield {kind: 'failed', type, ...failure}
  if (withheld) {
    const reason = `hidden from this caller; ${site.isHosted ? '' : 'credentials or '}an export file would add them`
    yield {kind: 'skipped', type, reason, count: withheld}
  }
  for (const id of departed) {
    const message = 'An item was unpublished or deleted at the source during the run. It is imported as it was before.'
    const warning = {code: 'left-during-run', message, advice: 'Run the command again.', detail: `${type}-${id}`}
    yield {kind: 'warning', warning}
  }
}

/** Goes through the site's lists of posts, terms and the rest, as far as the run asks for them. */
export class Lists {
  readonly #site: Site
  readonly #options: WordPressOptions
  readonly #plan: Plan
  readonly #batches: BatchReader
  /** The document types whose list was refused. */
  readonly #closed = new Set<string>()
  #hasItems = false

  constructor(site: Site, options: WordPressOptions, plan: Plan, batches: BatchReader) {
    this.#site = site
    this.#options = options
    this.#plan = plan
    this.#batches = batches
  }

  async *readChosen(progress: Progress): Reads {
    const site = this.#site
    const {types, selection, since, limit, readsAll} = this.#plan
    this.#batches.progress = progress
    // The user's rules need jsdom, which loads while the first pages are on their way.
    if (site.isRemote && this.#options.rules?.length) setTimeout(loadDom, 30).unref()
    const chosen = listedTypes(selection)
    const lists: Reads[] = []
    for (const position of chosen.keys()) {
      for (const type of chosen.slice(lists.length, position + LISTS_AHEAD))
        lists.push(limit && type === 'comment' ? this.#newestComments(progress) : this.#read(type, {since, limit}))
      yield* lists[position] ?? []
    }
    // In a whole run, everyone who wrote something is referred to.
    if (selection.others.has('users') && !selection.isWhole) yield* this.#readItems('author', this.#writers())
    // A custom type may have taken the name.
    if (selection.others.has('settings') && !types.some(({documentType}) => documentType === 'siteSettings'))
      yield* this.#readItems('siteSettings', this.#settings())
    if (selection.others.has('media')) yield* this.#guarded('media', this.#library(), false)
    if (readsAll) site.prefetchDiagnostics?.()
  }

  async *readReferenced(type: string, documentIds: string[]): Reads {
    const sourceIdOf = (id: string): string => id.slice(type.length + 1)
    let hasFailed = false
    for await (const read of this.#read(type, {ids: documentIds.map(sourceIdOf)})) {
      hasFailed ||= read.kind === 'failed'
      // How many items the site withholds was told with its list.
      if (read.kind !== 'skipped' || read.id) yield read
    }
    for (const id of documentIds) {
      const isMissingAuthor = type === 'author' && !this.#batches.progress?.outcomeOf(id)
      const refusal = isMissingAuthor ? this.#site.refusalOf?.('author', sourceIdOf(id)) : undefined
      if (hasFailed || refusal || this.#closed.has(type))
        yield {kind: 'unread', id, warning: refusal && {...refusal, detail: id}}
    }
  }

  #read(documentType: string, filter: Filter): Reads {
    const site = this.#site
    const type = this.#plan.types.find((candidate) => candidate.documentType === documentType)
    const read = (batches: AsyncIterable<Batch<Item>>): Reads =>
      this.#readItems(documentType, batches, filter.ids !== undefined)
    if (type) return read(type.kind === 'post' ? site.posts(type.name, filter) : site.terms(type.name, filter))
    if (documentType === 'author') return read(site.authors({ids: filter.ids ?? []}))
    return read(documentType === 'comment' ? site.comments(filter) : site.menus())
  }

  /** The first pages are requested at once, before anyone asks for their items. */
  #readItems(type: string, batches: AsyncIterable<Batch<Item>>, isOnlyReferenced = false): Reads {
    const fetched = mapAhead(batches, BATCHES_AHEAD, async (batch) => ({
      batch,
      read: await this.#batches.fetchFor(type, batch.items),
    }))
    const site = this.#site
    async function* reads(): Reads {
      for await (const {batch, read} of fetched) {
        yield* noticesOf(type, batch, site)
        yield* read()
      }
    }
    return this.#guarded(type, reads(), isOnlyReferenced)
  }

  /** One list that fails does not stop the others. */
  async *#guarded(type: string, reads: Reads, isOnlyReferenced: boolean): Reads {
    try {
      for await (const read of reads) {
        this.#hasItems ||= read.kind === 'items'
        yield read
      }
    } catch (error) {
      if (!(error instanceof Problem) || error instanceof FatalProblem) throw error
      const isClosed = error instanceof ClosedRoute
      if (isClosed) this.#closed.add(type)
      if (isClosed && (isOnlyReferenced || (this.#plan.selection.isWhole && type !== 'post'))) {
        const message = `The site does not show its "${type}" items, so none was imported.`
        yield {kind: 'warning', warning: {code: 'type-closed', name: type, message, advice: error.message}}
        return
      }
      // A site whose posts are closed is closed.
      if (isClosed && !this.#hasItems) throw error
      yield {kind: 'failed', type, label: `The list of "${type}" items`, problem: error}
    }
  }

  /** A trial takes the comments on its own posts, so that they bring no other posts. Without posts, it takes the newest. */
  async *#newestComments(progress: Progress): Reads {
    const {selection, since, limit} = this.#plan
    const hasPosts = selection.types.some(({kind}) => kind === 'post')
    yield* progress.readReferenced()
    const posts = this.#batches.commentedPosts.filter(({id}) => isImported(progress.outcomeOf(id)))
    yield* this.#read('comment', {since, limit, postIds: hasPosts ? posts.map(({sourceId}) => sourceId) : undefined})
  }

  /** Finding every writer takes a list of all posts, so a trial looks only at the newest posts. */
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
    const authors = unique(ids).map((id) => ({id}))
    yield* this.#site.authors({ids: newest(authors, limit).map(({id}) => id)})
  }

  async *#settings(): AsyncGenerator<Batch<Item>> {
    yield {items: [await this.#site.settings()], total: 1}
  }

  async *#library(): Reads {
    const {since, limit} = this.#plan
    for await (const batch of this.#site.library({since, limit})) {
      yield* noticesOf('media', batch, this.#site)
      for (const attachment of batch.items) {
        const cause = await this.#whyPrivate(attachment)
        yield cause
          ? {kind: 'skipped', type: 'media', reason: `${cause}, and every asset is public`}
          : {kind: 'media', assetKind: kindOf(attachment.url), media: this.#batches.media.describe(attachment)}
      }
    }
  }

  async #whyPrivate({isHidden, url}: Attachment): Promise<string | undefined> {
    if (isHidden) return 'private or in the trash'
    return isPaidDownload(url) || (await this.#site.sells(url)) ? 'a paid download' : undefined
  }
}
