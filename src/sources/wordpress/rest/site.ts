import {Problem} from '../../../lib/errors.ts'
import type {Http} from '../../../lib/io/http.ts'
import {asList, asText, unique} from '../../../lib/values.ts'
import type {Warning} from '../../../lib/warning.ts'
import type {Notice, Removal} from '../../../pipeline/source.ts'
import type {RedirectRule} from '../../../site/reader.ts'
import type {TypeChoice} from '../common/roles.ts'
import {once} from '../common/values.ts'
import {PLUGINS} from '../plugins/index.ts'
import type {PluginOptions, RestAccess} from '../plugins/plugin.ts'
import {RestPlugins} from '../plugins/site-plugins.ts'
import type * as wp from '../site.ts'
import {fetchAnswer} from './api.ts'
import {RestAuthors} from './authors.ts'
import {ANY_STATUS, CollectionReader} from './collection-reader.ts'
import {type Collection, readCollections} from './collections.ts'
import {COMMENTS, readComments, readPosts, readTerms} from './content.ts'
import type {RestContext} from './context.ts'
import {accessDiagnostics, COUNT_ONLY, countSkipped, typesNotInApi} from './diagnostics.ts'
import {type Connection, connect} from './discover.ts'
import {MEDIA, RestLibrary} from './library.ts'
import {collect} from './lists.ts'
import {findListings, findReusableBlocks} from './lookups.ts'
import {readMenus} from './menus.ts'
import {problemWith} from './problems.ts'
import {Refusals} from './refusals.ts'
import {readRemovals} from './removals.ts'
import {readSettings} from './settings.ts'

interface Options extends PluginOptions {
  headers?: Record<string, string>
  choice: TypeChoice
}

/** A site as its REST API shows it. */
export class RestSite implements wp.Site {
  readonly url: string
  readonly aliases: string[]
  readonly mediaHosts: string[] = []
  readonly types: Collection[] = []
  readonly isRemote = true
  readonly isHosted: boolean
  readonly showsEverything: boolean
  hidesTranslations = true
  readonly #context: RestContext
  readonly #http: Http
  readonly #choice: TypeChoice
  readonly #library: RestLibrary
  readonly #authors: RestAuthors
  readonly #unlistedComments = once(() => this.#context.plugins.all((hooks) => hooks.comments?.()))
  /** `types`, and the collections that are skipped. */
  #allTypes: Collection[] = []
  #menusAreClosed = false

  static async open(source: string, http: Http, options: Options): Promise<RestSite> {
    const site = new RestSite(source, await connect(source, http, options.headers), http, options)
    site.#allTypes = await readCollections(site.#context.api, site.#context.plugins, options.choice)
    site.types.push(...site.#allTypes.filter(({skipReason}) => !skipReason))
    return site
  }

  private constructor(source: string, connection: Connection, http: Http, options: Options) {
    this.url = connection.home
    this.isHosted = connection.api.isHosted
    this.aliases = [source, asText(connection.index.url)]
    if (this.isHosted) this.aliases.push(this.url.replace('.wordpress.com', '.files.wordpress.com'))
    this.showsEverything = connection.editsAll
    this.#http = http
    this.#choice = options.choice
    const access = this.#accessForPlugins(connection)
    const plugins = new RestPlugins(PLUGINS, (plugin) => plugin.readRest?.(access, options))
    this.#context = {
      ...connection,
      types: this.types,
      plugins,
      reader: new CollectionReader(connection, plugins),
      refusals: new Refusals(),
      isLimited: options.isLimited,
    }
    this.#library = new RestLibrary(this.#context)
    this.#authors = new RestAuthors(this.#context)
  }

  get hasClosedLists(): boolean {
    const {closedRoutes, publicOnlyRoutes} = this.#context.reader
    return closedRoutes.size > 0 || publicOnlyRoutes.size > 0
  }

  async *posts(type: string, filter: wp.Filter): AsyncGenerator<wp.Batch<wp.Post>> {
    const collection = this.#collection('post', type)
    for await (const batch of readPosts(this.#context, collection, filter)) {
      for (const post of batch.items) this.#authors.notePost(collection, post)
      yield this.#noteTranslations(batch)
    }
    if (!filter.ids && !filter.since && !filter.limit) this.#authors.notedTypes.add(type)
  }

  async *terms(taxonomy: string, filter: wp.Filter): AsyncGenerator<wp.Batch<wp.Term>> {
    for await (const batch of readTerms(this.#context, this.#collection('term', taxonomy), filter))
      yield this.#noteTranslations(batch)
  }

  async *comments(filter: wp.Filter): AsyncGenerator<wp.Batch<wp.Comment>> {
    yield* readComments(this.#context, await this.#unlistedComments(), filter)
  }

  async *menus(): AsyncGenerator<wp.Batch<wp.Menu>> {
    const hasBlockMenus = this.#allTypes.some(({name}) => name === 'wp_navigation')
    const {menus, areClosed} = await readMenus(this.#context, hasBlockMenus)
    this.#menusAreClosed = areClosed
    yield {items: menus, total: menus.length}
  }

  async *authors(filter: {ids: string[]} | {types: string[]}): AsyncGenerator<wp.Batch<wp.Author>> {
    if ('ids' in filter) yield {items: await this.#authors.withIds(filter.ids)}
    else yield {items: await this.#authors.ofTypes(filter.types.map((type) => this.#collection('post', type)))}
  }

  library(filter: wp.Filter): AsyncIterable<wp.Batch<wp.Attachment>> {
    return this.#library.list(filter)
  }

  attachmentsFor(files: string[]): Promise<wp.Attachment[]> {
    return this.#library.forFiles(files)
  }

  attachmentsNamed(slugs: string[]): Promise<wp.Attachment[]> {
    return this.#library.withSlugs(slugs)
  }

  attachedTo(postId: string): Promise<wp.Attachment[]> {
    return this.#library.attachedTo(postId)
  }

  settings(): Promise<wp.Settings> {
    return readSettings(this.#context)
  }

  redirects(): Promise<RedirectRule[]> {
    return this.#context.plugins.all((hooks) => hooks.redirects?.())
  }

  sells(url: string): Promise<boolean> {
    return this.#context.plugins.sells(url)
  }

  reusableBlocks(ids: string[]): Promise<Map<string, string>> {
    return findReusableBlocks(this.#context, ids)
  }

  find(query: Parameters<wp.Site['find']>[0]): Promise<wp.Listing[]> {
    return findListings(this.#context, query)
  }

  async removals(...[kind, type, ids, onUnknown]: Parameters<wp.Site['removals']>): Promise<Map<string, Removal>> {
    if (kind === 'author' || kind === 'menu') {
      const seesAll = this.showsEverything && !this.#menusAreClosed && !(kind === 'author' && this.hasClosedLists)
      return new Map(seesAll ? ids.map((id) => [id, 'gone']) : [])
    }
    const route = kind === 'comment' ? COMMENTS : this.#collection(kind, type).route
    return readRemovals(this.#context, route, ids, onUnknown)
  }

  refusalOf(subject: wp.Subject, id: string): Warning | undefined {
    return this.#context.refusals.of(subject, id)
  }

  withholds(attachmentId: string): boolean {
    return this.#library.withheld.has(attachmentId)
  }

  prefetchDiagnostics(): void {
    this.#context.api.askAhead(MEDIA, COUNT_ONLY, 0)
  }

  async *diagnostics(isWhole: boolean, attachmentsUsed: number | undefined): AsyncGenerator<Notice> {
    const context = this.#context
    yield* accessDiagnostics(context, this.#menusAreClosed)
    if (isWhole) {
      const [missingTypes, skipped] = await Promise.all([
        typesNotInApi(context, this.#allTypes, this.#choice, this.#http),
        countSkipped(context, this.#allTypes, attachmentsUsed),
      ])
      yield* [...skipped, ...missingTypes]
    }
    yield* context.plugins.diagnostics(isWhole)
  }

  close(): void {}

  #collection(kind: Collection['kind'], type: string): Collection {
    return this.types.find((collection) => collection.kind === kind && collection.name === type) as Collection
  }

  #noteTranslations<T extends wp.Post | wp.Term>(batch: wp.Batch<T>): wp.Batch<T> {
    if (batch.items.some(({translations}) => translations)) this.hidesTranslations = false
    return batch
  }

  /** Plugins are set up before the context, which holds them, so these functions read the context only when called. */
  #accessForPlugins(connection: Connection): RestAccess {
    return {
      ...connection,
      has: (namespace) => asList(connection.index.namespaces).some((name) => asText(name).startsWith(namespace)),
      list: (route, options, onRefusal) => {
        const holdsPosts = this.types.some((type) => type.kind === 'post' && type.route === route)
        const signedIn = holdsPosts ? ANY_STATUS : undefined
        return collect(this.#context.reader.list(route, {...options, signedIn}), onRefusal)
      },
      attachments: (ids) => this.#library.withIds(ids),
      terms: (termIds) => this.find({termIds: unique(termIds)}),
      page: async (url) => {
        if (!URL.canParse(url) || new URL(url).origin !== new URL(connection.api.root).origin) return ''
        const answer = await fetchAnswer(this.#http, url, {retries: 1}).catch(() => undefined)
        return answer?.status === 200 ? answer.text : ''
      },
      refusal: (route, cause) =>
        this.#context.refusals.warningAt(route, cause instanceof Problem ? cause : problemWith(cause)),
    }
  }
}
