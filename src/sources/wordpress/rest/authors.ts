import {asFields, asObjects, asText, type Fields, unique} from '../../../lib/values.ts'
import {decodedSlug, optionalId, personName, website} from '../common/values.ts'
import {withCredited} from '../plugins/site-plugins.ts'
import type {Author, Post} from '../site.ts'
import type {Api} from './api.ts'
import {ANY_STATUS} from './collection-reader.ts'
import type {Collection} from './collections.ts'
import {collectionOf, type RestContext} from './context.ts'
import {toAuthor} from './items.ts'
import {collect, fetchItems, type OnRefusal} from './lists.ts'

const USERS = 'wp/v2/users'

type AuthorDetails = Omit<Author, 'kind' | 'id' | 'isPublic'>

/** Firewalls block `/users` by its URL, and do not see a user that is embedded in a post. */
async function embeddedAuthor({api, plugins}: RestContext, postRoute: string): Promise<AuthorDetails> {
  const {data} = await api.get(postRoute, {_embed: 'author', _fields: 'id,_links,_embedded'})
  const [author] = asObjects(asFields(asFields(data)._embedded).author)
  if (author?.name) return toAuthor(author, false)
  const names = await Promise.all(plugins.hooks.map((hooks) => hooks.authorOf?.(postRoute)))
  return {name: names.find(Boolean)}
}

/** WordPress.com hides its users, but its own API names the author of a public post. */
async function hostedAuthor(api: Api, postRoute: string, id: string): Promise<AuthorDetails> {
  const {data} = await api.hostedV1.get(postRoute.replace(/.*\//, 'posts/'), {fields: 'author'})
  const author = asFields(asFields(data).author)
  if (asText(author.ID) !== id || !author.name) return {}
  return {
    name: personName(author.name),
    slug: decodedSlug(author.nice_name),
    url: website(author.URL),
    avatarUrl: asText(author.avatar_URL) || undefined,
  }
}

/** A site's authors. Many sites hide their users, so what the posts tell of their authors is kept too. */
export class RestAuthors {
  /** The post types of which every post has been noted. */
  readonly notedTypes = new Set<string>()
  readonly #context: RestContext
  /** One post by each author seen so far, a public one if there is any. */
  readonly #postByAuthor = new Map<string, {route: string; isPublic: boolean}>()

  constructor(context: RestContext) {
    this.#context = context
  }

  notePost({route, mayBePrivate}: Collection, {id, authorId, status}: Pick<Post, 'id' | 'authorId' | 'status'>): void {
    if (!authorId || this.#hasPublicPost(authorId)) return
    this.#postByAuthor.set(authorId, {route: `${route}/${id}`, isPublic: status === 'publish' && !mayBePrivate})
  }

  /** Everyone who wrote a post of these types, or any post that was noted. */
  async ofTypes(types: string[]): Promise<Author[]> {
    const {reader, plugins} = this.#context
    for (const type of types.filter((name) => !this.notedTypes.has(name))) {
      const collection = collectionOf(this.#context, 'post', type)
      const list = reader.list(collection.route, {query: {_fields: 'id,author,status'}, signedIn: ANY_STATUS})
      for (const {id, author, status} of await collect(list, () => reader.closedRoutes.add(collection.route)))
        this.notePost(collection, {id: asText(id), authorId: optionalId(author), status: asText(status)})
    }
    return this.#read([...this.#postByAuthor.keys(), ...plugins.authors().map(({id}) => id)])
  }

  async withIds(ids: string[]): Promise<Author[]> {
    if (this.#context.isLimited) await this.#findPublicPosts(ids)
    return this.#read(ids)
  }

  async #read(wanted: string[]): Promise<Author[]> {
    const context = this.#context
    const {api, plugins} = context
    const credited = plugins.authors().filter(({id}) => wanted.includes(id))
    // A byline may name someone who is no user.
    const ids = unique(wanted).filter((id) => /^\d+$/.test(id))
    const {users, publicIds} = await this.#readUsers(ids, wanted)
    const authors: Author[] = []
    for (const id of ids) {
      const user = users.get(id)
      const post = this.#postByAuthor.get(id)
      const isPublic = post?.isPublic || publicIds.has(id)
      if (user) authors.push(toAuthor(user, isPublic))
      else if (post && !credited.some((person) => person.id === id)) {
        const details = api.isHosted ? hostedAuthor(api, post.route, id) : embeddedAuthor(context, post.route)
        authors.push({...(await details.catch(() => ({}))), kind: 'author', id, isPublic})
      }
    }
    const answers = authors.map(({id}) => users.get(id) ?? {})
    return withCredited(await plugins.extend(authors, answers, USERS), credited)
  }

  /** The public sees only users who have published. With credentials, those must be asked for separately. */
  async #readUsers(ids: string[], wanted: string[]): Promise<{users: Map<string, Fields>; publicIds: Set<string>}> {
    const {api, refusals} = this.#context
    let isRefused = false
    const refuse: OnRefusal = (problem) => {
      isRefused = true
      refusals.handler(USERS, 'author', wanted)(problem)
    }
    const list = async (query: Record<string, string>): Promise<Map<string, Fields>> => {
      const found = await fetchItems(api, USERS, {query, ids}, refuse).catch(refuse)
      return new Map((found ?? []).map((user) => [asText(user.id), user]))
    }
    const users = await list({})
    const mayHavePrivateUsers = api.authorization && !ids.every((id) => this.#hasPublicPost(id))
    const published = mayHavePrivateUsers ? await list({has_published_posts: 'true', _fields: 'id'}) : users
    if (isRefused) await this.#findPublicPosts(ids)
    return {users, publicIds: new Set(published.keys())}
  }

  #hasPublicPost(authorId: string): boolean {
    return this.#postByAuthor.get(authorId)?.isPublic === true
  }

  /** Where a site hides its users, only a post shows that an author is public, and a trial may have met none. */
  async #findPublicPosts(authorIds: string[]): Promise<void> {
    const {api, types} = this.#context
    const search = async (authorId: string): Promise<void> => {
      for (const collection of types.filter(({kind, mayBePrivate}) => kind === 'post' && !mayBePrivate)) {
        if (this.#hasPublicPost(authorId)) return
        const {data} = await api.get(collection.route, {author: authorId, per_page: 1, _fields: 'id,author'})
        const [post] = asObjects(data)
        if (post && asText(post.author) === authorId)
          this.notePost(collection, {id: asText(post.id), authorId, status: 'publish'})
      }
    }
    await Promise.all(authorIds.map(search))
  }
}
