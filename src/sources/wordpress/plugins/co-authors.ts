import {htmlToLines} from '../../../lib/html-text.ts'
import {percentDecode} from '../../../lib/text.ts'
import {asFields, asList, asObjects, asText, type Fields} from '../../../lib/values.ts'
import {optionalId, personName, website} from '../common/values.ts'
import {problemWith} from '../rest/api.ts'
import type {Author, Post} from '../site.ts'
import {toAuthor} from '../wxr/items.ts'
import {type TermRow, usedTerms} from '../wxr/terms.ts'
import {type Card, type Catalogue, metaOf, value} from '../wxr/wxr-index.ts'
import {addGap} from './fields.ts'
import type {ExportReading, Plugin, RestAccess, RestReading} from './plugin.ts'

// Co-Authors Plus credits a post through terms of the taxonomy `author`. Each stands for a user, or for a guest.

const BYLINE = 'coauthors/v1/coauthors'

/** A guest is a post, whose id a user may have too. */
const guestId = (postId: string): string => `guest-${postId}`

function credit(post: Post, ids: string[]): void {
  if (!ids.length) return
  post.authorId = ids[0]
  post.authorIds = ids
}

function toGuest(card: Card, isPublic: boolean, catalogue: Catalogue): Author {
  const record = catalogue.record(card)
  const meta = metaOf(record)
  const slug = value(record, 'wp:post_name').replace(/^cap-/, '')
  return {
    kind: 'author',
    id: guestId(card.id),
    name: personName(asText(meta['cap-display_name']) || value(record, 'title')),
    slug: percentDecode(slug),
    link: `${catalogue.home}/${catalogue.hasPrettyLinks ? `author/${slug}/` : `?author_name=${slug}`}`,
    url: website(asText(meta['cap-website'])),
    description: htmlToLines(asText(meta['cap-description'])),
    descriptionHtml: asText(meta['cap-description']),
    avatarId: optionalId(meta._thumbnail_id),
    isPublic,
  }
}

/** An export lists only the users who own a post. Of the others, their term's description has the name and the id. */
function toUser({name: login, description}: TermRow, isPublic: boolean, catalogue: Catalogue): Author {
  const user = toAuthor(login, isPublic, catalogue)
  const at = description.lastIndexOf(` ${login} `)
  const id = optionalId(description.slice(at + login.length + 2).replace(/ .*/s, ''))
  if (catalogue.users.has(login) || at < 0 || !id) return user
  // The display name, the first name and the last name, each after one space.
  const words = description.slice(0, at).split(' ')
  const half = words.slice(0, words.length / 2).join(' ')
  const name = words.join(' ') === `${half} ${half}` ? half : words.slice(0, -2).join(' ')
  return {...user, id, name: personName(name) || user.name}
}

function readExport(catalogue: Catalogue): ExportReading {
  const terms = catalogue.terms.rows.filter(({taxonomy}) => taxonomy === 'author')
  if (!terms.some(({slug}) => slug.startsWith('cap-'))) return {}
  const guests = new Map(
    catalogue.ofType('guest-author').map((card) => [value(catalogue.record(card), 'wp:post_name'), card]),
  )
  const bySlug = new Map(
    terms.map((term) => {
      const {slug, usedBy} = term
      const isPublic = [...usedBy].some((type) => type !== 'guest-author')
      const guest = guests.get(slug) ?? guests.get(`cap-${slug}`)
      return [slug, guest ? toGuest(guest, isPublic, catalogue) : toUser(term, isPublic, catalogue)]
    }),
  )
  return {
    roleOf: (type) => (type === 'author' ? 'part' : undefined),
    authors: () => [...bySlug.values()],
    extend(item, record) {
      if (item.kind === 'post' && record)
        credit(
          item,
          usedTerms(record, 'author').flatMap((slug) => bySlug.get(slug)?.id ?? []),
        )
    },
  }
}

function readRest(site: RestAccess): RestReading {
  if (!site.has('coauthors/')) return {}
  const people = new Map<string, Promise<Author>>()
  const authors: Author[] = []
  /** By the ids of their terms, since most posts share a byline with others. */
  const bylines = new Map<string, Promise<string[] | undefined>>()

  /** The answer does not say whether an id is a user's or a guest's. */
  async function isGuest(id: string, slug: string): Promise<boolean> {
    const user = await site.api.get('wp/v2/users', {include: id, _fields: 'id,slug'})
    if (asObjects(user.data).some((found) => found.slug === slug)) return false
    const guest = await site.api.get(`wp/v2/guest-author/${id}`, {_fields: 'id,slug'})
    return guest.code === 'rest_forbidden' || asFields(guest.data).slug === `cap-${slug}`
  }

  async function toPerson(person: Fields): Promise<Author> {
    const [id, slug] = [asText(person.id), asText(person.user_nicename)]
    const terms = await site.api.get('wp/v2/coauthors', {slug: `cap-${slug}`, _fields: 'id,count'})
    const description = asText(asFields(person.description).raw)
    const author: Author = {
      kind: 'author',
      id: (await isGuest(id, slug)) ? guestId(id) : id,
      name: personName(asText(person.display_name)),
      slug: percentDecode(slug),
      link: asText(person.link),
      description: htmlToLines(description),
      descriptionHtml: description,
      avatarId: optionalId(person.featured_media),
      isPublic: asObjects(terms.data).some(({count}) => Number(count) > 0),
      gaps: [{fields: ['url']}],
    }
    authors.push(author)
    return author
  }

  async function readByline(post: Post): Promise<string[] | undefined> {
    const answer = await site.api.get(BYLINE, {post_id: post.id})
    if (!Array.isArray(answer.data)) {
      addGap(post, {fields: ['author', 'authors'], refusal: site.refusal(BYLINE, problemWith(answer))})
      return undefined
    }
    const credited = asObjects(answer.data).map((person) => {
      const slug = asText(person.user_nicename)
      if (!people.has(slug)) people.set(slug, toPerson(person))
      return people.get(slug) as Promise<Author>
    })
    return (await Promise.all(credited)).map(({id}) => id)
  }

  async function extendPost(post: Post, termIds: string): Promise<void> {
    const shared = bylines.get(termIds)
    const asked = shared ?? readByline(post)
    if (!shared) bylines.set(termIds, asked)
    const ids = (await asked) ?? (shared && (await readByline(post))) ?? []
    credit(post, ids)
    if (post.status === 'publish') for (const author of authors) author.isPublic ||= ids.includes(author.id)
  }

  return {
    roleOf: (type) => (type === 'author' ? 'part' : undefined),
    authors: () => authors,
    async extend(batch) {
      const reading = batch.map(({item, answer}) => {
        // Older versions do not name the terms.
        const termIds = 'coauthors' in answer ? asList(answer.coauthors).join() : `post ${item.id}`
        const isCredited = item.kind === 'post' && termIds && ('coauthors' in answer || item.type === 'post')
        return isCredited ? extendPost(item, termIds) : undefined
      })
      await Promise.all(reading)
    },
  }
}

export const coAuthors: Plugin = {types: {part: /^guest-author$/}, readExport, readRest}
