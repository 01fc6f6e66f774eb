import {htmlToText} from '../../../lib/html-text.ts'
import {percentDecode} from '../../../lib/text.ts'
import {type Fields, unique} from '../../../lib/values.ts'
import type {Warning} from '../../../lib/warning.ts'
import type {Entry, Removal} from '../../../pipeline/source.ts'
import {withCredited} from '../common/bylines.ts'
import {hasChangedSince} from '../common/dates.ts'
import type {TypeChoice} from '../common/roles.ts'
import {newest, newestFirst} from '../newest.ts'
import type {PluginOptions} from '../plugins/plugin.ts'
import type {
  Attachment,
  Author,
  Batch,
  Comment,
  ContentType,
  Filter,
  Item,
  Listing,
  Menu,
  Post,
  Settings,
  Site,
  Term,
} from '../site.ts'
import {withoutSize} from '../uploads.ts'
import {skippedInExport} from './diagnostics.ts'
import {
  authorIdOf,
  formerLinks,
  isHiddenAttachment,
  termLink,
  toAttachment,
  toAuthor,
  toComments,
  toPost,
  toSettings,
  toTerm,
} from './items.ts'
import {readMenus} from './menus.ts'
import {ExportPlugins} from './plugins.ts'
import type {TermRow} from './terms.ts'
import {sortTypes} from './types.ts'
import {type Card, Catalogue, metaOf, value} from './wxr-index.ts'

const BATCH_LENGTH = 25
/** Several batches are in memory at once, so large items go in short ones. */
const BATCH_SIZE = 5_000_000

interface Options extends PluginOptions {
  encoding?: string
  choice: TypeChoice
}

function* groupsOf<Row extends Card | TermRow>(rows: Row[]): Generator<Row[]> {
  let group: Row[] = []
  let size = 0
  for (const row of rows) {
    group.push(row)
    if ('size' in row) size += row.size
    if (group.length < BATCH_LENGTH && size < BATCH_SIZE) continue
    yield group
    group = []
    size = 0
  }
  if (group.length) yield group
}

async function* inBatches<Row extends Card | TermRow, T>(
  rows: Row[],
  make: (row: Row) => T | T[],
): AsyncGenerator<Batch<T>> {
  yield {items: [], total: rows.length}
  for (const group of groupsOf(rows)) yield {items: group.flatMap(make)}
}

/** A site as its export files describe it. */
export class ExportedSite implements Site {
  readonly url: string
  readonly aliases: string[]
  readonly mediaHosts: string[]
  readonly types: ContentType[]
  readonly isRemote = false
  readonly showsEverything = true
  readonly #catalogue: Catalogue
  readonly #plugins: ExportPlugins
  readonly #skipped: Map<string, string>
  readonly #publicTypes: Set<string>
  readonly #terms: TermRow[]

  static async open(paths: string[], options: Options): Promise<ExportedSite> {
    return new ExportedSite(await Catalogue.read(paths, options.encoding), options)
  }

  private constructor(catalogue: Catalogue, options: Options) {
    this.#catalogue = catalogue
    this.#plugins = new ExportPlugins(catalogue, options)
    this.url = catalogue.home
    this.aliases = [catalogue.channel['wp:base_site_url'] ?? '', ...catalogue.homes]
    this.mediaHosts = [...catalogue.mediaHosts]
    const {imported, skipped} = sortTypes(catalogue, this.#plugins, options.choice)
    this.types = imported
    this.#skipped = skipped
    this.#publicTypes = new Set(
      imported.flatMap(({kind, name, mayBePrivate}) => (kind === 'post' && !mayBePrivate ? name : [])),
    )
    this.#terms = catalogue.terms.rows.filter(({taxonomy}) => !skipped.has(taxonomy))
  }

  posts(type: string, {ids, since, limit}: Filter): AsyncIterable<Batch<Post>> {
    const cards = ids ? this.#cards(ids).filter((card) => card.type === type) : this.#catalogue.ofType(type)
    return inBatches(limit ? this.#newestPosts(cards, limit, since) : cards, (card) =>
      [toPost(card, this.#catalogue, this.#plugins)].filter((post) => hasChangedSince(post, since)),
    )
  }

  terms(taxonomy: string, {ids, limit}: Filter): AsyncIterable<Batch<Term>> {
    const wanted = ids && new Set(ids)
    return inBatches(
      newest(
        this.#terms.filter((row) => row.taxonomy === taxonomy && (wanted?.has(row.id) ?? true)),
        limit,
      ),
      (row) => toTerm(row, this.#catalogue, this.#plugins),
    )
  }

  async *comments({ids, since, limit, postIds}: Filter): AsyncGenerator<Batch<Comment>> {
    const wanted = ids && new Set(ids)
    const isWanted = ({id, date}: Comment): boolean =>
      (wanted?.has(id) ?? true) && hasChangedSince({modified: date}, since)
    const posts = postIds ? this.#cards(postIds) : [...this.#catalogue.cards.values()]
    let chosen: Comment[] = []
    for (const cards of groupsOf(posts.filter(({hasComments}) => hasComments))) {
      const items = cards.flatMap((card) => toComments(card, this.#catalogue, this.#plugins)).filter(isWanted)
      if (limit) chosen = newest([...chosen, ...items.filter(({skipReason}) => !skipReason)], limit)
      else yield {items, total: items.length}
    }
    if (limit) yield {items: chosen, total: chosen.length}
  }

  async *menus(): AsyncGenerator<Batch<Menu>> {
    const items = readMenus(this.#catalogue, this.#plugins)
    yield {items, total: items.length}
  }

  async *authors(filter: {ids: string[]} | {types: string[]}): AsyncGenerator<Batch<Author>> {
    const wanted = new Set('ids' in filter ? filter.ids : [])
    const writers = new Map<string, boolean>()
    const chosen = new Set<string>()
    for (const {creator, type, status} of this.#catalogue.cards.values()) {
      writers.set(creator, writers.get(creator) || (status === 'publish' && this.#publicTypes.has(type)))
      if ('types' in filter && filter.types.includes(type) && status !== 'trash') chosen.add(creator)
    }
    const logins = unique([...writers.keys(), ...this.#catalogue.users.keys()]).filter(
      (login) => login && (chosen.has(login) || wanted.has(authorIdOf(login, this.#catalogue) ?? '')),
    )
    const users = logins.map((login) => toAuthor(login, writers.get(login) ?? false, this.#catalogue))
    const credited = this.#plugins.authors().filter(({id}) => 'types' in filter || wanted.has(id))
    yield {items: withCredited(users, credited)}
  }

  library({ids, limit}: Filter): AsyncIterable<Batch<Attachment>> {
    const cards = ids ? this.#cards(ids) : this.#catalogue.ofType('attachment')
    const chosen = limit
      ? newest(
          cards.filter((card) => !isHiddenAttachment(card)),
          limit,
        )
      : cards
    return inBatches(chosen, ({id}) => this.#attachments([id]))
  }

  async attachmentsFor(files: string[]): Promise<Attachment[]> {
    const {attachmentsByPath} = this.#catalogue
    return this.#attachments(
      unique(files.flatMap((file) => attachmentsByPath.get(file) ?? attachmentsByPath.get(withoutSize(file)) ?? [])),
    )
  }

  async attachmentsNamed(slugs: string[]): Promise<Attachment[]> {
    return this.#attachments(unique(slugs.flatMap((slug) => this.#catalogue.idsBySlug.get(slug) ?? [])))
  }

  async attachedTo(postId: string): Promise<Attachment[]> {
    return this.#attachments(this.#catalogue.attachmentsByParent.get(postId) ?? [])
  }

  async settings(): Promise<Settings> {
    return toSettings(this.#catalogue)
  }

  async sells(url: string): Promise<boolean> {
    return this.#plugins.sells(url)
  }

  output(name: string, attributes: Fields, post: Post | undefined, warnings: Warning[]): string | undefined {
    return this.#plugins.output(name, attributes, post, warnings)
  }

  async reusableBlocks(ids: string[]): Promise<Map<string, string>> {
    // WordPress shows a reusable block only when it is public itself.
    const cards = this.#cards(ids).filter(
      ({type, status, hasPassword, isTooLarge}) =>
        type === 'wp_block' && status === 'publish' && !hasPassword && !isTooLarge,
    )
    return new Map(cards.map((card) => [card.id, value(this.#catalogue.record(card), 'content:encoded')]))
  }

  async find({slugs: given, postIds = [], termIds = [], type}: Parameters<Site['find']>[0]): Promise<Listing[]> {
    const catalogue = this.#catalogue
    const slugs = given ?? []
    const cards =
      type && !given
        ? catalogue.ofType(type)
        : this.#cards(unique([...postIds, ...slugs.flatMap((slug) => catalogue.idsBySlug.get(slug) ?? [])]))
    const posts = cards
      .filter(
        (card) => card.status !== 'trash' && this.types.some(({kind, name}) => kind === 'post' && name === card.type),
      )
      .map((card): Listing => {
        const record = catalogue.record(card)
        const {id, parentId, status} = card
        return {
          kind: 'post',
          type: card.type,
          id,
          parentId,
          link: value(record, 'link'),
          slug: percentDecode(value(record, 'wp:post_name')),
          title: htmlToText(value(record, 'title')),
          order: Number(value(record, 'wp:menu_order')) || 0,
          isPublic: status === 'publish',
          formerLinks: formerLinks(record, metaOf(record)),
        }
      })
    const bySlug = slugs.flatMap((slug) =>
      this.types.flatMap(({kind, name}) => (kind === 'term' ? catalogue.terms.all(name, slug) : [])),
    )
    const wantedTerms = new Set(termIds)
    const terms = [...bySlug, ...(termIds.length ? this.#terms.filter(({id}) => wantedTerms.has(id)) : [])].map(
      (row): Listing => ({
        kind: 'term',
        type: row.taxonomy,
        id: row.id,
        link: termLink(row, catalogue),
        slug: percentDecode(row.slug),
        title: htmlToText(row.name),
        isPublic: true,
      }),
    )
    return [...posts, ...terms]
  }

  async removals(kind: Item['kind'], type: string, ids: string[]): Promise<Map<string, Removal>> {
    const {cards, terms} = this.#catalogue
    if (kind === 'post') {
      // An export of another type says nothing about this one.
      if (!terms.hasLists && !this.#catalogue.ofType(type).length) return new Map()
      const removalOf = (card: Card | undefined): Removal | undefined => {
        if (card?.type !== type) return 'gone'
        if (card.status === 'trash') return 'trashed'
        return card.status !== 'publish' || card.hasPassword ? 'hidden' : undefined
      }
      return new Map(
        ids
          .map((id) => [id, removalOf(cards.get(id))])
          .filter((entry): entry is [string, Removal] => entry[1] !== undefined),
      )
    }
    const comments = new Map<string, Comment>()
    if (kind === 'comment')
      for await (const {items} of this.comments({ids})) for (const comment of items) comments.set(comment.id, comment)
    return new Map(
      ids.flatMap((id): [string, Removal][] => {
        const comment = comments.get(id)
        if (comment) return comment.skipReason ? [[id, 'hidden']] : []
        return terms.hasLists ? [[id, 'gone']] : []
      }),
    )
  }

  async *diagnostics(isWhole: boolean, attachmentsUsed: number | undefined): AsyncGenerator<Entry> {
    yield* this.#catalogue.diagnostics
    yield* this.#plugins.diagnostics(isWhole)
    if (isWhole) yield* skippedInExport(this.#catalogue, this.#skipped, this.#plugins.authors(), attachmentsUsed)
  }

  close(): void {
    this.#catalogue.close()
  }

  #cards(ids: string[]): Card[] {
    return ids.flatMap((id) => this.#catalogue.cards.get(id) ?? [])
  }

  #newestPosts(cards: Card[], limit: number, since: Date | undefined): Card[] {
    const chosen = new Set<Card>()
    for (const card of newestFirst(cards)) {
      if (chosen.size === limit) break
      if (card.status === 'trash' || card.status === 'auto-draft') continue
      if (!since || hasChangedSince(toPost(card, this.#catalogue, this.#plugins), since)) chosen.add(card)
    }
    return cards.filter((card) => chosen.has(card))
  }

  #attachments(ids: string[]): Attachment[] {
    return this.#cards(ids)
      .filter(({type}) => type === 'attachment')
      .map((card) => this.#plugins.extend(toAttachment(card, this.#catalogue), this.#catalogue.record(card)))
  }
}
