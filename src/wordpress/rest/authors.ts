import {asFields, asObjects, asText, type Fields} from '../../common/values.ts'
import type {Author} from '../site.ts'
import type {Api} from './api.ts'
import {toAuthor} from './items.ts'
import {collect, listChosen} from './pages.ts'

const ROUTE = 'wp/v2/users'

/** Firewalls block `/users` by its address, and do not see it embedded in a post. */
async function embeddedAuthor(api: Api, postRoute: string): Promise<Fields | undefined> {
  const {data} = await api.get(postRoute, {_embed: 'author', _fields: 'id,_links,_embedded,yoast_head_json'})
  const [author] = asObjects(asFields(asFields(data)._embedded).author)
  const name = asFields(asFields(data).yoast_head_json).author
  return author?.name ? author : name ? {name} : undefined
}

/** `written` gives the route of one post by each author, and whether they have a public one. */
export async function readAuthors(
  api: Api,
  ids: string[],
  written: Map<string, {route: string; isPublic: boolean}>,
): Promise<Author[]> {
  const list = (query: Record<string, string>): Promise<Fields[]> =>
    collect(listChosen(api, ROUTE, query, 'include', ids)).catch(() => [])
  const users = await list({})
  const mayBeUnlisted = api.authorization && ids.some((id) => !written.get(id)?.isPublic)
  const published = mayBeUnlisted ? await list({has_published_posts: 'true', _fields: 'id'}) : users
  const authors: Author[] = []
  for (const id of ids) {
    const work = written.get(id)
    const isPublic = work?.isPublic || published.some((user) => asText(user.id) === id)
    const user =
      users.find((candidate) => asText(candidate.id) === id) ??
      (work && (await embeddedAuthor(api, work.route).catch(() => undefined)))
    if (user) authors.push(toAuthor({...user, id}, isPublic))
    else if (work) authors.push({kind: 'author', id, isPublic})
  }
  return authors
}
