import {Problem} from '../../../lib/errors.ts'
import type {Http} from '../../../lib/io/http.ts'
import {asList, asText, unique} from '../../../lib/values.ts'
import {once} from '../common/values.ts'
import {PLUGINS} from '../plugins/index.ts'
import type {RestAccess, SiteOptions} from '../plugins/plugin.ts'
import {RestPlugins} from '../plugins/site-plugins.ts'
import type {Site} from '../site.ts'
import {fetchAnswer} from './api.ts'
import {RestAuthors} from './authors.ts'
import {ANY_STATUS, CollectionReader} from './collection-reader.ts'
import {readCollections} from './collections.ts'
import {readComments, readPosts, readTerms} from './content.ts'
import {collectionOf, Refusals, type RestContext} from './context.ts'
import {COUNT_ONLY, diagnostics} from './diagnostics.ts'
import {connect} from './discover.ts'
import {MEDIA, RestLibrary} from './library.ts'
import {collect} from './lists.ts'
import {findListings, findReusableBlocks, readRemovals} from './lookups.ts'
import {readMenus} from './menus.ts'
import {problemWith} from './problems.ts'
import {readSettings} from './settings.ts'

function siteOf(source: string, context: RestContext, library: RestLibrary): Site {
  const {api, home, index, types, editsAll, plugins, reader, refusals} = context
  const authors = new RestAuthors(context)
  const unlistedComments = once(() => plugins.all((hooks) => hooks.comments?.()))
  const aliases = [source, asText(index.url)]
  if (api.isHosted) aliases.push(home.replace('.wordpress.com', '.files.wordpress.com'))
  return {
    url: home,
    aliases,
    mediaHosts: [],
    types,
    isRemote: true,
    isHosted: api.isHosted,
    showsEverything: editsAll,
    hasClosedLists: () => reader.hasClosedLists,
    async *posts(type, filter) {
      const collection = collectionOf(context, 'post', type)
      for await (const batch of readPosts(context, collection, filter)) {
        for (const post of batch.items) authors.notePost(collection, post)
        yield batch
      }
      if (!filter.ids && !filter.since && !filter.limit) authors.notedTypes.add(type)
    },
    terms: (taxonomy, filter) => readTerms(context, collectionOf(context, 'term', taxonomy), filter),
    async *comments(filter) {
      yield* readComments(context, await unlistedComments(), filter)
    },
    menus: () => readMenus(context),
    authors: (filter) => ('ids' in filter ? authors.withIds(filter.ids) : authors.ofTypes(filter.types)),
    library: (filter) => library.list(filter),
    attachments: (ids) => library.withIds(ids),
    attachmentsFor: (files) => library.forFiles(files),
    attachmentsNamed: (slugs) => library.withSlugs(slugs),
    attachedTo: (postId) => library.attachedTo(postId),
    withholds: (attachmentId) => library.withheld.has(attachmentId),
    settings: () => readSettings(context),
    redirects: () => plugins.all((hooks) => hooks.redirects?.()),
    sells: (url) => plugins.sells(url),
    reusableBlocks: (ids) => findReusableBlocks(context, ids),
    find: (query) => findListings(context, query),
    removals: (type, ids) => readRemovals(context, type, ids),
    refusalOf: (subject, id) => refusals.of(subject, id),
    prefetchDiagnostics: () => api.askAhead(MEDIA, COUNT_ONLY, 0),
    diagnostics: (isWhole, attachmentsUsed) => diagnostics(context, isWhole, attachmentsUsed),
  }
}

/** A site as its REST API shows it. */
export async function openRestSite(
  source: string,
  http: Http,
  options: SiteOptions,
  headers: Record<string, string>,
): Promise<Site> {
  const connection = await connect(source, http, headers)
  const {api, index} = connection
  const refusals = new Refusals()
  // Plugins are set up first, and call these functions only later, when the constants below have their values.
  const access: RestAccess = {
    ...connection,
    has: (namespace) => asList(index.namespaces).some((name) => asText(name).startsWith(namespace)),
    list(route, listOptions, onRefusal) {
      const holdsPosts = types.some((type) => type.kind === 'post' && type.route === route)
      return collect(reader.list(route, {...listOptions, signedIn: holdsPosts ? ANY_STATUS : undefined}), onRefusal)
    },
    attachments: (ids) => library.withIds(ids),
    terms: (termIds) => findListings(context, {termIds: unique(termIds)}),
    async page(url) {
      if (!URL.canParse(url) || new URL(url).origin !== new URL(api.root).origin) return ''
      const answer = await fetchAnswer(http, url, {retries: 1}).catch(() => undefined)
      return answer?.status === 200 ? answer.text : ''
    },
    refusal: (route, cause) => refusals.warningAt(route, cause instanceof Problem ? cause : problemWith(cause)),
  }
  const plugins = new RestPlugins(PLUGINS, (plugin) => plugin.readRest?.(access, options))
  const reader = new CollectionReader(connection, plugins)
  const allTypes = await readCollections(api, plugins, options.choice)
  const types = allTypes.filter(({skipReason}) => !skipReason)
  const context: RestContext = {...connection, ...options, allTypes, types, plugins, reader, refusals}
  const library = new RestLibrary(context)
  return siteOf(source, context, library)
}
