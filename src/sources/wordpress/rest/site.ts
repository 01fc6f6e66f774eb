import type {Problem} from '../../../lib/errors.ts'
import type {Http} from '../../../lib/io/http.ts'
import {asFields, asList, asObjects, asText, chunks, type Fields, unique} from '../../../lib/values.ts'
import type {Warning} from '../../../lib/warning.ts'
import type {Entry, Removal} from '../../../pipeline/source.ts'
import {isCoreType} from '../common/core-types.ts'
import {hasChangedSince} from '../common/dates.ts'
import {skipReason, type TypeChoice} from '../common/roles.ts'
import type {PluginOptions, RestAccess} from '../plugins/plugin.ts'
import {
  type Attachment,
  type Author,
  type Batch,
  ClosedRoute,
  type Comment,
  type Filter,
  type Listing,
  type Menu,
  type Post,
  type RedirectRule,
  type Settings,
  type Site,
  type Subject,
  type Term,
} from '../site.ts'
import {uploadPath} from '../uploads.ts'
import {fetchAnswer} from './api.ts'
import {readAuthors, USERS} from './authors.ts'
import {type Collection, CollectionReader, readCollections} from './collections.ts'
import {COUNT_ONLY, restDiagnostics} from './diagnostics.ts'
import {type Connection, connect} from './discover.ts'
import {bodyOf, LISTING_FIELDS, toComment, toListing, toPost, toTerm} from './items.ts'
import {MEDIA, RestLibrary} from './library.ts'
import {readMenus} from './menus.ts'
import {newestIds} from './newest.ts'
import {collect, listChosen} from './pages.ts'
import {RestPlugins} from './plugins.ts'
import {Refusals} from './refusals.ts'
import {readRemovals} from './removals.ts'
import {readSettings} from './settings.ts'

const BLOCKS = 'wp/v2/blocks'
const ANY_STATUS = {status: 'any'}
const AS_STORED = {...ANY_STATUS, context: 'edit'}
/** Small enough that uploads begin soon and a cheap host can render it. */
const POSTS_PER_PAGE = 50

/** WordPress compares with site time, which repeats an hour each autumn. The UTC dates then decide. */
const withMargin = (since: Date): string => new Date(since.getTime() - 3_600_000).toISOString().replace(/\.\d+/, '')

/** Reads the chosen items, after saying how many they are. */
async function* withIds<T>(ids: string[], read: (filter: Filter) => AsyncIterable<Batch<T>>): AsyncGenerator<Batch<T>> {
  yield {items: [], total: ids.length}
  yield* read({ids})
}

interface Options extends PluginOptions {
  headers?: Record<string, string>
  choice: TypeChoice
}

/** A site as its REST API shows it. */
export class RestSite implements Site {
  readonly url: string
  readonly aliases: string[]
  readonly mediaHosts: string[] = []
  types: Collection[] = []
  readonly isRemote = true
  readonly isHosted: boolean
  readonly showsEverything: boolean
  readonly #refusals = new Refusals()
  /** The routes of the collections whose list was refused. */
  readonly #closed = new Set<string>()
  readonly #connection: Connection
  readonly #http: Http
  #all: Collection[] = []
  readonly #choice: TypeChoice
  readonly #plugins: RestPlugins
  readonly #isLimited: boolean
  readonly #reader: CollectionReader
  readonly #library: RestLibrary
  /** One post by each author seen so far. */
  readonly #written = new Map<string, {route: string; isPublic: boolean}>()
  /** The post types that have been listed whole. */
  readonly #listed = new Set<string>()
  #menusAreClosed = false
  #showsTranslations = false
  #reviews: Promise<Comment[]> | undefined
  #soldPaths: Promise<Set<string>> | undefined

  static async open(source: string, http: Http, options: Options): Promise<RestSite> {
    const site = new RestSite(source, await connect(source, http, options.headers), http, options)
    site.#all = await readCollections(site.#connection.api, site.#plugins, options.choice)
    site.types = site.#all.filter(({skipReason}) => !skipReason)
    return site
  }

  private constructor(source: string, connection: Connection, http: Http, options: Options) {
    this.url = connection.home
    this.aliases = [
      source,
      asText(connection.index.url),
      ...(connection.api.isHosted ? [connection.home.replace('.wordpress.com', '.files.wordpress.com')] : []),
    ]

    this.isHosted = connection.api.isHosted
    this.showsEverything = connection.capabilities?.edit_others_posts === true
    this.#connection = connection
    this.#http = http
    this.#choice = options.choice
    this.#plugins = new RestPlugins(this.#accessForPlugins(), options)
    this.#isLimited = options.isLimited
    this.#reader = new CollectionReader(connection, this.#plugins)
    this.#library = new RestLibrary(
      connection.api,
      this.showsEverything,
      options.isLimited,
      this.#refusals,
      this.#plugins,
    )
  }

  get hasClosedLists(): boolean {
    return this.#closed.size > 0 || this.#reader.publicOnly.size > 0
  }

  get hidesTranslations(): boolean {
    return !this.#showsTranslations
  }

  async *posts(type: string, {ids, since, limit}: Filter): AsyncGenerator<Batch<Post>> {
    const collection = this.#collection('post', type)
    const {route, mayBePrivate} = collection
    const taxonomies = this.types
      .filter(({postTypes}) => postTypes.includes(type))
      .map(({name, alias = name}) => ({name, field: alias}))
    const after = since && withMargin(since)
    const queries = after ? [{modified_after: after}, {after}] : [{}]
    if (limit) {
      const counts = (item: Fields): boolean => hasChangedSince(toPost(item, type, []), since)
      const lists = queries.map((query) =>
        this.#reader.listNewest(route, query, AS_STORED, {limit, by: 'date', counts}),
      )
      return yield* withIds(await newestIds(lists, limit), (filter) => this.posts(type, filter))
    }
    const seen = new Set<string>()
    for (const query of queries) {
      for await (const batch of this.#list(
        collection,
        this.#reader.list(route, query, AS_STORED, ids && ['include', ids], POSTS_PER_PAGE),
      )) {
        const posts = await this.#extended(
          batch.items.map((item) => toPost(item, type, taxonomies)),
          batch.items,
          route,
        )
        const items = posts.filter((post) => hasChangedSince(post, since) && !seen.has(post.id))
        for (const {id, authorId, status} of items) {
          if (after) seen.add(id)
          this.#noteWork(authorId, `${route}/${id}`, status === 'publish' && !mayBePrivate)
        }
        yield {...batch, items}
      }
    }
    if (!ids && !since) this.#listed.add(type)
  }

  async *terms(taxonomy: string, {ids, limit}: Filter): AsyncGenerator<Batch<Term>> {
    const collection = this.#collection('term', taxonomy)
    const {route} = collection
    if (limit) {
      const list = this.#reader.listNewest(route, {}, undefined, {limit, by: 'id'})
      return yield* withIds(await newestIds([list], limit), (filter) => this.terms(taxonomy, filter))
    }
    for await (const batch of this.#list(
      collection,
      this.#reader.list(route, {}, undefined, ids && ['include', ids]),
    )) {
      yield {
        ...batch,
        items: await this.#extended(
          batch.items.map((item) => toTerm(item, taxonomy)),
          batch.items,
          route,
        ),
      }
    }
  }

  async *comments({ids, since, limit, postIds}: Filter): AsyncGenerator<Batch<Comment>> {
    const after = since && withMargin(since)
    this.#reviews ??= this.#plugins.comments()
    const isWanted = ({id, postId, date}: Comment): boolean =>
      (ids?.includes(id) ?? true) && (postIds?.includes(postId) ?? true) && hasChangedSince({modified: date}, since)
    const reviews = (await this.#reviews).filter(isWanted)
    if (limit) {
      const counts = (item: Fields): boolean => hasChangedSince({modified: toComment(item).date}, since)
      const groups = postIds ? [...chunks(postIds, 100)].map((group) => group.join()) : [undefined]
      const lists = groups.map((post) =>
        this.#reader.listNewest('wp/v2/comments', {after, post}, {context: 'edit'}, {limit, by: 'date', counts}),
      )
      const newest = await newestIds([...lists, [{items: reviews.map(({id, date}) => ({id, date}))}]], limit)
      return yield* withIds(newest, (filter) => this.comments(filter))
    }
    // These go first, since WordPress may list them too, without their ratings.
    if (reviews.length) yield {items: reviews}
    // Named fields keep the commenters' email and IP addresses from leaving the site.
    const query = {after, _fields: 'id,post,parent,author_name,author_url,date,date_gmt,content,status'}
    for await (const batch of this.#reader.list('wp/v2/comments', query, {context: 'edit'}, ids && ['include', ids])) {
      yield {...batch, items: batch.items.map(toComment).filter(({date}) => hasChangedSince({modified: date}, since))}
    }
  }

  async *menus(): AsyncGenerator<Batch<Menu>> {
    const {menus, areClosed} = await readMenus(
      this.#connection.api,
      this.url,
      this.#all.some(({name}) => name === 'wp_navigation'),
      this.#refusals,
      this.#plugins,
    )
    this.#menusAreClosed = areClosed
    yield {items: menus, total: menus.length}
  }

  async *authors(filter: {ids: string[]} | {types: string[]}): AsyncGenerator<Batch<Author>> {
    for (const type of 'types' in filter ? filter.types.filter((name) => !this.#listed.has(name)) : []) {
      const {route, mayBePrivate} = this.#collection('post', type)
      for (const {id, author, status} of await collect(
        this.#reader.list(route, {_fields: 'id,author,status'}, ANY_STATUS),
        () => this.#closed.add(route),
      )) {
        this.#noteWork(
          Number(author) > 0 ? asText(author) : undefined,
          `${route}/${asText(id)}`,
          status === 'publish' && !mayBePrivate,
        )
      }
    }
    if (this.#isLimited && 'ids' in filter) await Promise.all(filter.ids.map((id) => this.#findPublicWork(id)))
    const ids = 'ids' in filter ? filter.ids : [...this.#written.keys(), ...this.#plugins.authors().map(({id}) => id)]
    const works = {written: this.#written, findPublic: (id: string) => this.#findPublicWork(id)}
    yield {
      items: await readAuthors(
        this.#connection.api,
        unique(ids),
        works,
        this.#plugins,
        this.#refusals.noting(USERS, 'author', ids),
      ),
    }
  }

  library(filter: Filter): AsyncIterable<Batch<Attachment>> {
    return this.#library.list(filter)
  }

  attachmentsFor(files: string[]): Promise<Attachment[]> {
    return this.#library.forFiles(files)
  }

  attachmentsNamed(slugs: string[]): Promise<Attachment[]> {
    return this.#library.named(slugs)
  }

  attachedTo(postId: string): Promise<Attachment[]> {
    return this.#library.attachedTo(postId)
  }

  settings(): Promise<Settings> {
    return readSettings(this.#connection, (problem) => this.#refusals.at('', problem))
  }

  redirects(): Promise<RedirectRule[]> {
    return this.#plugins.redirects()
  }

  async sells(url: string): Promise<boolean> {
    this.#soldPaths ??= this.#plugins.soldFiles().then((files) => new Set(files.map(uploadPath)))
    return (await this.#soldPaths).has(uploadPath(url))
  }

  async reusableBlocks(ids: string[]): Promise<Map<string, string>> {
    const blocks = await collect(
      listChosen(this.#connection.api, BLOCKS, {}, 'include', ids),
      this.#refusals.noting(BLOCKS, 'block', ids),
    )
    return new Map(
      blocks
        .filter(({content}) => !asFields(content).protected)
        .map(({id, content}) => [asText(id), bodyOf(content).stored ?? '']),
    )
  }

  async find({slugs, postIds = [], termIds = [], type}: Parameters<Site['find']>[0]): Promise<Listing[]> {
    const lists = this.types.flatMap(({kind, name, route}) => {
      const list = async (subject: Subject, chosen?: [string, string[]]): Promise<Listing[]> => {
        const note = this.#refusals.noting(route, subject, chosen?.[1] ?? [name])
        const items = await collect(
          this.#reader.list(route, {_fields: LISTING_FIELDS}, kind === 'post' ? ANY_STATUS : undefined, chosen),
          // Many plugins keep their types from the public, and nothing leads to those.
          (problem) => (isCoreType(name) || !this.#closed.has(route)) && note(problem),
        )
        return items.map((item) => toListing(item, kind, name))
      }
      if (type && (kind !== 'post' || name !== type)) return []
      if (type) return [slugs ? list('slug', ['slug', slugs]) : list('list')]
      return [list('slug', ['slug', slugs ?? []]), list(kind, ['include', kind === 'post' ? postIds : termIds])]
    })
    return (await Promise.all(lists)).flat()
  }

  async removals(...[kind, type, ids, onUnknown]: Parameters<Site['removals']>): Promise<Map<string, Removal>> {
    if (kind === 'author' || kind === 'menu') {
      const seesAll = this.showsEverything && !this.#menusAreClosed && !(kind === 'author' && this.hasClosedLists)
      return new Map(seesAll ? ids.map((id) => [id, 'gone']) : [])
    }
    const route = kind === 'comment' ? 'wp/v2/comments' : this.#collection(kind, type).route
    return readRemovals(this.#connection.api, this.#reader, route, ids, onUnknown)
  }

  refusalOf(subject: Subject, id: string): Warning | undefined {
    return this.#refusals.of(subject, id)
  }

  withholds(attachmentId: string): boolean {
    return this.#library.withheld.has(attachmentId)
  }

  prefetchDiagnostics(): void {
    this.#connection.api.askAhead(MEDIA, COUNT_ONLY, 0)
  }

  async *diagnostics(isWhole: boolean, attachmentsUsed: number | undefined): AsyncGenerator<Entry> {
    // Images in a text arrive without the library, but not its titles and credits. WordPress.com never shows it.
    const warning = this.isHosted ? undefined : this.#refusals.untoldAt(MEDIA)
    if (warning) yield {kind: 'warning', warning}
    yield* restDiagnostics(this.#connection, this.#http, this.#all, {
      menusAreClosed: this.#menusAreClosed,
      publicOnly: [...this.#reader.publicOnly],
      isContent: (type) => !skipReason(type, this.#plugins.roleOf(type), this.#choice),
      isWhole,
      attachmentsUsed,
    })
    yield* this.#plugins.diagnostics(isWhole)
  }

  close(): void {}

  #accessForPlugins(): RestAccess {
    const {index} = this.#connection
    const holdsPosts = (route: string): boolean =>
      this.types.some((type) => type.kind === 'post' && type.route === route)
    return {
      ...this.#connection,
      has: (namespace) => asList(index.namespaces).some((name) => asText(name).startsWith(namespace)),
      list: (route, query, ids, onRefusal) =>
        collect(
          this.#reader.list(route, query, holdsPosts(route) ? ANY_STATUS : undefined, ids && ['include', ids]),
          onRefusal,
        ),
      attachments: (ids) => this.#library.withIds(ids),
      terms: (termIds) => this.find({termIds: unique(termIds)}),
      page: (url) => this.#page(url),
      refusal: (route: string, problem: Problem) => this.#refusals.at(route, problem),
    }
  }

  async #page(url: string): Promise<string> {
    if (!URL.canParse(url) || new URL(url).origin !== new URL(this.#connection.api.root).origin) return ''
    const answer = await fetchAnswer(this.#http, url, {retries: 1}).catch(() => undefined)
    return answer?.status === 200 ? answer.text : ''
  }

  #collection(kind: Collection['kind'], type: string): Collection {
    return this.types.find((collection) => collection.kind === kind && collection.name === type) as Collection
  }

  #noteWork(authorId: string | undefined, route: string, isPublic: boolean): void {
    if (authorId && !this.#written.get(authorId)?.isPublic) this.#written.set(authorId, {route, isPublic})
  }

  /** Where a site hides its users, only a post shows that an author is public, and a limited run may have met none. */
  async #findPublicWork(authorId: string): Promise<void> {
    for (const {kind, route, mayBePrivate} of this.types) {
      if (this.#written.get(authorId)?.isPublic) return
      if (kind !== 'post' || mayBePrivate) continue
      const {data} = await this.#connection.api.get(route, {author: authorId, per_page: 1, _fields: 'id,author'})
      const [post] = asObjects(data)
      if (asText(post?.author) === authorId) this.#noteWork(authorId, `${route}/${asText(post?.id)}`, true)
    }
  }

  async #extended<T extends Post | Term>(items: T[], answers: Fields[], route: string): Promise<T[]> {
    await this.#plugins.extend(items, answers, route)
    this.#showsTranslations ||= items.some(({translations}) => translations)
    return items
  }

  /** Reads a collection's items, and remembers if it is closed. */
  async *#list(collection: Collection, batches: AsyncIterable<Batch<Fields>>): AsyncGenerator<Batch<Fields>> {
    try {
      if (collection.doubt) throw collection.doubt
      yield* batches
    } catch (error) {
      if (error instanceof ClosedRoute) this.#closed.add(collection.route)
      throw error
    }
  }
}
