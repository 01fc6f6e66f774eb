import {asFields, asList, asObjects, asText, chunks, type Fields, isObject} from '../../../lib/values.ts'
import {isCoreType} from '../common/core-types.ts'
import {skipReason, type TypeChoice, visibilityOf} from '../common/roles.ts'
import type {Role} from '../plugins/plugin.ts'
import {type Batch, ClosedRoute, type ContentType} from '../site.ts'
import {type Api, problemWith, type Query, USE_AN_EXPORT} from './api.ts'
import type {Connection} from './discover.ts'
import {type Choice, listNewest} from './newest.ts'
import {listAll, listChosen} from './pages.ts'

export interface Collection extends ContentType {
  route: string
  /** For a taxonomy: the post types that have it. */
  postTypes: string[]
  /** Why its items do not become documents. */
  skipReason?: string
  /** Why it is not known whether the public may see it. */
  doubt?: ClosedRoute
}

/** What the site's plugins say of its types. */
interface Roles {
  roleOf(type: string): Role | undefined
  roleOfClosed(type: string): Role | undefined
}

function standingOf(name: string, role: Role | undefined, choice: TypeChoice): Partial<Collection> {
  const isPrivate = visibilityOf(name, role, choice) === 'private'
  return {skipReason: skipReason(name, role, choice), isPrivate, mayBePrivate: isPrivate}
}

async function readKind(api: Api, kind: ContentType['kind'], roles: Roles, choice: TypeChoice): Promise<Collection[]> {
  const answer = await api.get(kind === 'post' ? 'wp/v2/types' : 'wp/v2/taxonomies')
  if (answer.status !== 200 || typeof answer.data !== 'object') throw problemWith(answer)
  return Object.entries(asFields(answer.data)).map(([name, description]) => {
    const {rest_base: base, rest_namespace: namespace, types} = asFields(description)
    const alias = asText(base) || name
    // A route with a parameter lists nothing by itself.
    const hasList = !/[(?]/.test(alias)
    return {
      kind,
      name,
      alias,
      route: `${asText(namespace) || 'wp/v2'}/${alias}`,
      postTypes: asList(types).map(asText),
      ...standingOf(name, roles.roleOf(name), choice),
      ...(hasList ? {} : {skipReason: 'internal to WordPress or a plugin'}),
    }
  })
}

export async function readCollections(api: Api, roles: Roles, choice: TypeChoice): Promise<Collection[]> {
  const kinds = await Promise.all([readKind(api, 'post', roles, choice), readKind(api, 'term', roles, choice)])
  const collections = kinds.flat()
  if (!api.authorization) return collections
  // Plugins give form entries and orders the status "publish", and guard the route instead.
  const isOpenQuestion = ({name, skipReason, isPrivate}: Collection): boolean =>
    !skipReason &&
    !isPrivate &&
    !isCoreType(name) &&
    !choice.isDeclaredPublic(name) &&
    (!choice.isNamed(name) || roles.roleOfClosed(name) === 'records')
  const custom = collections.filter(isOpenQuestion)
  await Promise.all(
    custom.map(async (collection) => {
      const answer = await api.anonymous.get(collection.route, {per_page: 1, _fields: 'id'})
      if (answer.status === 429 || answer.status >= 500) throw problemWith(answer)
      // Only WordPress's own answer tells. As drafts, its published documents would be taken down.
      if (answer.data !== undefined && answer.status === 200) return
      const role = answer.data === undefined ? undefined : roles.roleOfClosed(collection.name)
      if (answer.data !== undefined)
        Object.assign(collection, standingOf(collection.name, role, choice), {mayBePrivate: true})
      else
        collection.doubt = new ClosedRoute(
          `It is not known whether "${collection.name}" is public: ${problemWith(answer).reason}`,
          `If it is public, add --public-type=${collection.name}. Otherwise ${USE_AN_EXPORT}.`,
        )
    }),
  )
  return collections
}

const SINGLES_PER_BATCH = 25

async function readSingly(api: Api, route: string, query: Query, ids: string[]): Promise<Batch<Fields>> {
  const batch: Required<Pick<Batch<Fields>, 'items' | 'failures'>> = {items: [], failures: []}
  const answers = await Promise.all(ids.map((id) => api.get(`${route}/${id}`, query)))
  for (const [index, answer] of answers.entries()) {
    if (answer.status === 200 && isObject(answer.data)) batch.items.push(answer.data)
    else batch.failures.push({label: `item ${ids[index]} of /${route}`, problem: problemWith(answer)})
  }
  return batch
}

/** What plugins do to a site's lists. */
interface ListQuirks {
  /** For an API that shows one language at a time. */
  languages: string[]
  unlisted(route: string): Promise<{id: string; slug: string}[]>
}

/** Lists a collection in every way that is needed to see all of it. */
export class CollectionReader {
  /** Routes that gave only what is public, in spite of credentials. */
  readonly publicOnly = new Set<string>()
  readonly #connection: Connection
  readonly #quirks: ListQuirks
  readonly #languagesOf = new Map<string, Promise<(string | undefined)[]>>()

  constructor(connection: Connection, quirks: ListQuirks) {
    this.#connection = connection
    this.#quirks = quirks
  }

  /** A type that is not translated gives the same items for every language, and then has none. */
  async #probeLanguages(route: string): Promise<(string | undefined)[]> {
    const [one, other] = await Promise.all(
      this.#quirks.languages.slice(0, 2).map(async (lang) => {
        const {data} = await this.#connection.api.get(route, {lang, per_page: 20, _fields: 'id'})
        return asObjects(data)
          .map(({id}) => id)
          .join()
      }),
    )
    return one === undefined || (one && one === other) ? [undefined] : this.#quirks.languages
  }

  /** `privately` is added to the query when there are credentials. */
  async *list(
    route: string,
    query: Query,
    privately: Query | undefined,
    chosen?: [parameter: string, values: string[]],
    size?: number,
  ): AsyncGenerator<Batch<Fields>> {
    const {api} = this.#connection
    if (chosen?.[1].length === 0) return
    const seen = new Set<string>()
    const lists = this.#inEveryWay(route, privately, (variant) =>
      chosen
        ? listChosen(api, route, {...query, ...variant}, ...chosen)
        : listAll(api, route, {...query, ...variant}, size),
    )
    for await (const batch of lists) {
      for (const {id} of batch.items) seen.add(asText(id))
      yield batch
    }
    const isChosen = ({id, slug}: {id: string; slug: string}): boolean =>
      !chosen || chosen[1].includes(chosen[0] === 'slug' ? slug : id)
    const missing = (await this.#quirks.unlisted(route)).filter((item) => !seen.has(item.id) && isChosen(item))
    const context = this.#connection.capabilities?.edit_others_posts ? privately?.context : undefined
    for (const group of chunks(missing, SINGLES_PER_BATCH))
      yield await readSingly(
        api,
        route,
        {...query, context},
        group.map(({id}) => id),
      )
  }

  listNewest(route: string, query: Query, privately: Query | undefined, choice: Choice): AsyncGenerator<Batch<Fields>> {
    return this.#inEveryWay(route, privately, (variant) =>
      listNewest(this.#connection.api, route, {...query, ...variant}, choice),
    )
  }

  async *#inEveryWay(
    route: string,
    privately: Query | undefined,
    list: (variant: Query) => AsyncIterable<Batch<Fields>>,
  ): AsyncGenerator<Batch<Fields>> {
    const {capabilities} = this.#connection
    const seen = new Set<unknown>()
    async function* read(variant: Query): AsyncGenerator<Batch<Fields>> {
      for await (const batch of list(variant)) {
        const items = asObjects(batch.items).filter(({id}) => !seen.has(id))
        for (const {id} of items) seen.add(id)
        yield {...batch, items: variant.lang ? items.map((item) => ({lang: variant.lang, ...item})) : items}
      }
    }
    const languages = this.#languagesOf.get(route) ?? this.#probeLanguages(route)
    this.#languagesOf.set(route, languages)
    for (const lang of await languages) {
      let isClosedPrivately = false
      if (capabilities && privately && !this.publicOnly.has(route)) {
        // In the edit context, WordPress leaves out the posts that this user may not edit.
        const editsAll = capabilities.edit_others_posts === true
        try {
          for await (const batch of read({...privately, lang}))
            yield editsAll ? batch : {...batch, withheld: 0, total: 0}
          if (editsAll) continue
        } catch (error) {
          if (!(error instanceof ClosedRoute)) throw error
          isClosedPrivately = true
        }
      }
      yield* read({lang})
      // Had that been refused too, the refusal would not be about the credentials.
      if (isClosedPrivately) this.publicOnly.add(route)
    }
  }
}
