import {asFields, asList, asObjects, asText, type Fields} from '../../../lib/values.ts'
import {decodedSlug, descriptions, optionalId, personName, website} from '../common/values.ts'
import type {Author, Post} from '../site.ts'
import {toAuthor} from '../wxr/authors.ts'
import type {TermRow} from '../wxr/terms.ts'
import type {PostRow, WxrIndex} from '../wxr/wxr-index.ts'
import {metaOf, termSlugsOf, textOf} from '../wxr/xml-record.ts'
import {addGap, postsIn} from './helpers.ts'
import type {ExportHooks, Plugin, RestAccess, RestHooks} from './plugin.ts'

// Co-Authors Plus credits a post through terms of the taxonomy `author`. Each term stands for a user, or for a guest.

const BYLINE = 'coauthors/v1/coauthors'

/** A guest is a post, whose id a user may have too. */
const guestId = (postId: string): string => `guest-${postId}`

function credit(post: Post, authors: Author[]): void {
  const ids = authors.map(({id}) => id)
  if (!ids.length) return
  post.authorId = ids[0]
  post.authorIds = ids
}

function toGuest(row: PostRow, isPublic: boolean, wxr: WxrIndex): Author {
  const record = wxr.record(row)
  const meta = metaOf(record)
  const slug = textOf(record, 'wp:post_name').replace(/^cap-/, '')
  return {
    kind: 'author',
    id: guestId(row.id),
    name: personName(asText(meta['cap-display_name']) || textOf(record, 'title')),
    slug: decodedSlug(slug),
    link: `${wxr.home}/${wxr.hasPrettyLinks ? `author/${slug}/` : `?author_name=${slug}`}`,
    url: website(meta['cap-website']),
    ...descriptions(meta['cap-description']),
    avatarId: optionalId(meta._thumbnail_id),
    isPublic,
  }
}

/** An export lists only users who own a post. Another user's term has a description like `Al Ek Al Ek login 7 email`. */
function toUser({name: login, description}: TermRow, isPublic: boolean, wxr: WxrIndex): Author {
  const user = toAuthor(login, isPublic, wxr)
  const at = description.lastIndexOf(` ${login} `)
  const id = optionalId(description.slice(at + login.length + 2).replace(/ .*/s, ''))
  if (wxr.users.has(login) || at < 0 || !id) return user
  // The display name, the first name and the last name, each after one space.
  const words = description.slice(0, at).split(' ')
  const half = words.slice(0, words.length / 2).join(' ')
  const name = words.join(' ') === `${half} ${half}` ? half : words.slice(0, -2).join(' ')
  return {...user, id, name: personName(name) || user.name}
}

function readExport(wxr: WxrIndex): ExportHooks {
  const terms = wxr.terms.ofTaxonomy('author')
  if (!terms.some(({slug}) => slug.startsWith('cap-'))) return {}
  const guests = new Map(wxr.ofType('guest-author').map((row) => [textOf(wxr.record(row), 'wp:post_name'), row]))
  const bySlug = new Map(
    terms.map((term) => {
      const {slug, publishedPostTypes} = term
      const isPublic = [...publishedPostTypes].some((type) => type !== 'guest-author')
      const guest = guests.get(slug) ?? guests.get(`cap-${slug}`)
      return [slug, guest ? toGuest(guest, isPublic, wxr) : toUser(term, isPublic, wxr)]
    }),
  )
  return {
    roleOf: (type) => (type === 'author' ? 'part' : undefined),
    authors: () => [...bySlug.values()],
    extend(item, record) {
      if (item.kind !== 'post' || !record) return
      const authors = termSlugsOf(record, 'author').flatMap((slug) => bySlug.get(slug) ?? [])
      credit(item, authors)
    },
  }
}

/** A byline does not say whether an id is a user's or a guest's. */
async function isGuest(id: string, slug: string, {api}: RestAccess): Promise<boolean> {
  const user = await api.get('wp/v2/users', {include: id, _fields: 'id,slug'})
  if (asObjects(user.data).some((found) => found.slug === slug)) return false
  const guest = await api.get(`wp/v2/guest-author/${id}`, {_fields: 'id,slug'})
  return guest.code === 'rest_forbidden' || asFields(guest.data).slug === `cap-${slug}`
}

async function readPerson(person: Fields, site: RestAccess): Promise<Author> {
  const [id, slug] = [asText(person.id), asText(person.user_nicename)]
  const terms = await site.api.get('wp/v2/coauthors', {slug: `cap-${slug}`, _fields: 'id,count'})
  return {
    kind: 'author',
    id: (await isGuest(id, slug, site)) ? guestId(id) : id,
    name: personName(person.display_name),
    slug: decodedSlug(slug),
    link: asText(person.link),
    ...descriptions(asFields(person.description).raw),
    avatarId: optionalId(person.featured_media),
    isPublic: asObjects(terms.data).some(({count}) => Number(count) > 0),
    gaps: [{fields: ['url']}],
  }
}

function readRest(site: RestAccess): RestHooks {
  if (!site.has('coauthors/')) return {}
  const peopleBySlug = new Map<string, Promise<Author>>()
  const credited = new Set<Author>()
  /** By the ids of their terms, since most posts share a byline with others. */
  const bylines = new Map<string, Promise<Author[] | undefined>>()

  /** Undefined if the site refuses. */
  async function readByline(post: Post): Promise<Author[] | undefined> {
    const answer = await site.api.get(BYLINE, {post_id: post.id})
    if (!Array.isArray(answer.data)) {
      addGap(post, {fields: ['author', 'authors'], refusal: site.refusal(BYLINE, answer)})
      return undefined
    }
    const people = asObjects(answer.data).map((person) => {
      const slug = asText(person.user_nicename)
      const author = peopleBySlug.get(slug) ?? readPerson(person, site)
      peopleBySlug.set(slug, author)
      return author
    })
    return Promise.all(people)
  }

  async function addByline(post: Post, key: string): Promise<void> {
    const shared = bylines.get(key)
    if (!shared) bylines.set(key, readByline(post))
    // If the byline was refused for another post, this post asks for itself.
    const authors = (await bylines.get(key)) ?? (shared && (await readByline(post))) ?? []
    for (const author of authors) {
      author.isPublic ||= post.status === 'publish'
      credited.add(author)
    }
    credit(post, authors)
  }

  return {
    roleOf: (type) => (type === 'author' ? 'part' : undefined),
    authors: () => [...credited],
    async extend(batch) {
      const reading = postsIn(batch).map(({item, answer}) => {
        // Older versions do not name a post's terms, and have bylines only for the type `post`.
        const key = 'coauthors' in answer ? asList(answer.coauthors).join() : item.type === 'post' && `post ${item.id}`
        return key ? addByline(item, key) : undefined
      })
      await Promise.all(reading)
    },
  }
}

export const coAuthors: Plugin = {types: {part: /^guest-author$/}, readExport, readRest}
