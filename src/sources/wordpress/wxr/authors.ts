import {shortHash, slugify} from '../../../lib/text.ts'
import {unique} from '../../../lib/values.ts'
import {optionalId, personName} from '../common/values.ts'
import type {Author, ContentType} from '../site.ts'
import type {WxrIndex} from './wxr-index.ts'
import {textOf} from './xml-record.ts'

/** Without a user's id, the login is hashed: a login is personal data, and Sanity keeps a deleted document's id. */
export function authorIdOf(login: string, {users}: WxrIndex): string | undefined {
  const user = users.get(login)
  return (user && optionalId(textOf(user, 'wp:author_id'))) ?? (login ? `x${shortHash(login, 10)}` : undefined)
}

export function toAuthor(login: string, isPublic: boolean, wxr: WxrIndex): Author {
  const user = wxr.users.get(login)
  const id = authorIdOf(login, wxr) ?? ''
  const name = personName((user && textOf(user, 'wp:author_display_name')) || login)
  const slug = login.includes('@') ? slugify(name) : login.toLowerCase().replace(/[\s.]+/g, '-')
  const link = `${wxr.home}/${wxr.hasPrettyLinks ? `author/${slug}/` : `?author=${id}`}`
  return {kind: 'author', id, name, slug, isPublic, link}
}

/** The users who have one of the `ids`, or wrote a post of one of the `types`. `imported` tells which posts are public. */
export function readUsers(
  {ids = [], types = []}: {ids?: string[]; types?: string[]},
  imported: ContentType[],
  wxr: WxrIndex,
): Author[] {
  const publicTypes = imported.filter(({kind, mayBePrivate}) => kind === 'post' && !mayBePrivate).map(({name}) => name)
  const isPublicByLogin = new Map<string, boolean>()
  const writersOfTypes = new Set<string>()
  for (const {creator, type, status} of wxr.posts.values()) {
    isPublicByLogin.set(creator, isPublicByLogin.get(creator) || (status === 'publish' && publicTypes.includes(type)))
    if (types.includes(type) && status !== 'trash') writersOfTypes.add(creator)
  }
  const wantedIds = new Set(ids)
  return unique([...isPublicByLogin.keys(), ...wxr.users.keys()])
    .filter((login) => login && (writersOfTypes.has(login) || wantedIds.has(authorIdOf(login, wxr) ?? '')))
    .map((login) => toAuthor(login, isPublicByLogin.get(login) ?? false, wxr))
}
