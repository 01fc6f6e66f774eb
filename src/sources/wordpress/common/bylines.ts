import type {Author} from '../site.ts'

/** WordPress's users, with those in a plugin's bylines. A byline on a public post makes a user public. */
export function withCredited(users: Author[], credited: Author[]): Author[] {
  const byId = new Map(users.map((user) => [user.id, user]))
  for (const person of credited) {
    const user = byId.get(person.id)
    const fuller = user?.name === undefined ? person : user
    byId.set(person.id, {...fuller, isPublic: person.isPublic || user?.isPublic === true})
  }
  return [...byId.values()]
}
