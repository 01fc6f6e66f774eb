import {asObjects, asText, chunks, type Fields, isObject, memoize} from '../../../lib/values.ts'
import type {RestPlugins} from '../plugins/site-plugins.ts'
import {type Batch, ClosedRoute} from '../site.ts'
import type {Api, Query} from './api.ts'
import type {Connection} from './discover.ts'
import {type ListOptions, listItems} from './lists.ts'
import {listNewest, type NewestOptions} from './newest.ts'
import {problemWith} from './problems.ts'

export const ANY_STATUS = {status: 'any'}
const SINGLES_PER_BATCH = 25

interface ReadOptions extends ListOptions {
  /** Added to the query when there are credentials. */
  signedIn?: Query
}

async function readOneByOne(api: Api, route: string, query: Query, ids: string[]): Promise<Batch<Fields>> {
  const batch: Required<Pick<Batch<Fields>, 'items' | 'failures'>> = {items: [], failures: []}
  const answers = await Promise.all(ids.map((id) => api.get(`${route}/${id}`, query)))
  for (const [index, answer] of answers.entries()) {
    if (answer.status === 200 && isObject(answer.data)) batch.items.push(answer.data)
    else batch.failures.push({label: `item ${ids[index]} of /${route}`, problem: problemWith(answer)})
  }
  return batch
}

/** Lists all of a collection: in each language, with and without credentials, and what a plugin keeps out of lists. */
export class CollectionReader {
  /** The routes whose list was refused. */
  readonly closedRoutes = new Set<string>()
  /** The routes that gave only what is public, in spite of credentials. */
  readonly publicOnlyRoutes = new Set<string>()
  readonly #connection: Connection
  readonly #plugins: RestPlugins

  constructor(connection: Connection, plugins: RestPlugins) {
    this.#connection = connection
    this.#plugins = plugins
  }

  get hasClosedLists(): boolean {
    return this.closedRoutes.size > 0 || this.publicOnlyRoutes.size > 0
  }

  async *list(route: string, options: ReadOptions): AsyncGenerator<Batch<Fields>> {
    const {api, capabilities} = this.#connection
    const {query, signedIn, ids, slugs} = options
    if ((ids ?? slugs)?.length === 0) return
    const seen = new Set<string>()
    const listWith = (more: Query): AsyncIterable<Batch<Fields>> =>
      listItems(api, route, {...options, query: {...query, ...more}})
    for await (const batch of this.#inEachVariant(route, signedIn, listWith)) {
      for (const {id} of batch.items) seen.add(asText(id))
      yield batch
    }
    const unlisted = await this.#plugins.all((hooks) => hooks.unlisted?.(route))
    const missing = unlisted
      .filter(({id, slug}) => !seen.has(id) && (ids?.includes(id) ?? slugs?.includes(slug) ?? true))
      .map(({id}) => id)
    const context = capabilities?.edit_others_posts ? signedIn?.context : undefined
    for (const group of chunks(missing, SINGLES_PER_BATCH))
      yield await readOneByOne(api, route, {...query, context}, group)
  }

  listNewest(route: string, options: ReadOptions & NewestOptions): AsyncGenerator<Batch<Fields>> {
    return this.#inEachVariant(route, options.signedIn, (more) =>
      listNewest(this.#connection.api, route, {...options.query, ...more}, options),
    )
  }

  /** A type that is not translated gives the same items for every language, and is listed once, without a language. */
  readonly #languagesOf = memoize(async (route): Promise<(string | undefined)[]> => {
    const languages = this.#plugins.hooks.flatMap((hooks) => hooks.languages ?? [])
    const firstIds = async (lang: string): Promise<string> => {
      const {data} = await this.#connection.api.get(route, {lang, per_page: 20, _fields: 'id'})
      return String(asObjects(data).map(({id}) => id))
    }
    const [first, second] = await Promise.all(languages.slice(0, 2).map(firstIds))
    return first === undefined || (first && first === second) ? [undefined] : languages
  })

  /** Calls `listWith` for each language, signed in and as the public where both are needed. Yields each item once. */
  async *#inEachVariant(
    route: string,
    signedIn: Query | undefined,
    listWith: (more: Query) => AsyncIterable<Batch<Fields>>,
  ): AsyncGenerator<Batch<Fields>> {
    const {capabilities, editsAll} = this.#connection
    const seen = new Set<unknown>()
    async function* read(more: Query): AsyncGenerator<Batch<Fields>> {
      for await (const batch of listWith(more)) {
        const items = batch.items.filter(({id}) => !seen.has(id))
        for (const {id} of items) seen.add(id)
        yield {...batch, items: more.lang ? items.map((item) => ({lang: more.lang, ...item})) : items}
      }
    }
    for (const lang of await this.#languagesOf(route)) {
      let isRefusedSignedIn = false
      if (capabilities && signedIn && !this.publicOnlyRoutes.has(route)) {
        try {
          for await (const batch of read({...signedIn, lang}))
            yield editsAll ? batch : {...batch, withheld: 0, total: 0}
          // In the edit context, WordPress leaves out the posts that this user may not edit. The public list has those.
          if (editsAll) continue
        } catch (error) {
          if (!(error instanceof ClosedRoute)) throw error
          isRefusedSignedIn = true
        }
      }
      yield* read({lang})
      // Only now is it clear that the refusal was about the credentials: a closed route would have thrown again.
      if (isRefusedSignedIn) this.publicOnlyRoutes.add(route)
    }
  }
}
