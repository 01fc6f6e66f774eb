import {percentDecode} from '../../../lib/text.ts'
import {asFields, asObjects, asText, type Fields} from '../../../lib/values.ts'
import {withCredited} from '../common/bylines.ts'
import {personName, website} from '../common/values.ts'
import type {Author} from '../site.ts'
import type {Api} from './api.ts'
import {toAuthor} from './items.ts'
import {collect, listChosen} from './pages.ts'
import type {RestPlugins} from './plugins.ts'
import type {OnRefusal} from './refusals.ts'

export const USERS = 'wp/v2/users'

type Details = Omit<Author, 'kind' | 'id' | 'isPublic'>

export interface Works {
  /** The route of one post by each author, and whether they have a public one. */
  written: Map<string, {route: string; isPublic: boolean}>
  /** Adds a public post by this author, if there is one. */
  findPublic(id: string): Promise<void>
}

/** Firewalls block `/users` by its URL, and do not see it embedded in a post. */
async function embeddedAuthor(api: Api, postRoute: string, plugins: RestPlugins): Promise<Details> {
  const {data} = await api.get(postRoute, {_embed: 'author', _fields: 'id,_links,_embedded'})
  const [author] = asObjects(asFields(asFields(data)._embedded).author)
  return author?.name ? toAuthor(author, false) : {name: await plugins.authorOf(postRoute)}
}

/** WordPress.com hides its users, but its own API names the author of a public post. */
async function hostedAuthor(api: Api, postRoute: string, id: string): Promise<Details> {
  const {data} = await api.hostedV1.get(postRoute.replace(/.*\//, 'posts/'), {fields: 'author'})
  const author = asFields(asFields(data).author)
  if (asText(author.ID) !== id || !author.name) return {}
  return {
    name: personName(asText(author.name)),
    slug: percentDecode(asText(author.nice_name)),
    url: website(asText(author.URL)),
    avatarUrl: asText(author.avatar_URL) || undefined,
  }
}

export async function readAuthors(
  api: Api,
  wanted: string[],
  works: Works,
  plugins: RestPlugins,
  onRefusal: OnRefusal,
): Promise<Author[]> {
  const credited = plugins.authors().filter(({id}) => wanted.includes(id))
  // A byline may name someone who is no user.
  const ids = wanted.filter((id) => /^\d+$/.test(id))
  const {written, findPublic} = works
  let isRefused = false
  const refuse: OnRefusal = (problem) => {
    isRefused = true
    onRefusal(problem)
  }
  const list = (query: Record<string, string>): Promise<Fields[]> =>
    collect(listChosen(api, USERS, query, 'include', ids), refuse).catch((problem) => {
      refuse(problem)
      return []
    })
  const users = await list({})
  const mayBeUnlisted = api.authorization && ids.some((id) => !written.get(id)?.isPublic)
  const published = mayBeUnlisted ? await list({has_published_posts: 'true', _fields: 'id'}) : users
  if (isRefused) await Promise.all(ids.map(findPublic))
  const authors: Author[] = []
  const answers: Fields[] = []
  for (const id of ids) {
    const work = written.get(id)
    const isPublic = work?.isPublic || published.some((user) => asText(user.id) === id)
    const user = users.find((candidate) => asText(candidate.id) === id)
    answers[authors.length] = user ?? {}
    if (user) authors.push(toAuthor(user, isPublic))
    else if (work && !credited.some((person) => person.id === id)) {
      const details = api.isHosted ? hostedAuthor(api, work.route, id) : embeddedAuthor(api, work.route, plugins)
      authors.push({...(await details.catch(() => ({}))), kind: 'author', id, isPublic})
    }
  }
  return withCredited(await plugins.extend(authors, answers, USERS), credited)
}
