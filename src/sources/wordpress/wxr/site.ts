import {type Fields, unique} from '../../../lib/values.ts'
import type {Warning} from '../../../lib/warning.ts'
import type {Notice, Removal} from '../../../pipeline/source.ts'
import {withCredited} from '../common/bylines.ts'
import {hasChangedSince} from '../common/dates.ts'
import type {TypeChoice} from '../common/roles.ts'
import {newest, newestFirst} from '../newest.ts'
import {PLUGINS} from '../plugins/index.ts'
import type {PluginOptions} from '../plugins/plugin.ts'
import {ExportPlugins} from '../plugins/site-plugins.ts'
import type * as wp from '../site.ts'
import {withoutSize} from '../uploads.ts'
import {readUsers} from './authors.ts'
import {groupsOf, inBatches} from './batches.ts'
import {isHiddenAttachment, toAttachment, toComments, toPost, toSettings, toTerm} from './items.ts'
import {findListings} from './links.ts'
import {readMenus} from './menus.ts'
import {readFiles} from './read-files.ts'
import {classifyTypes, countSkipped, type ExportTypes} from './types.ts'
import type {PostRow, WxrIndex} from './wxr-index.ts'
import {contentOf} from './xml-record.ts'

interface Options extends PluginOptions {
  encoding?: string
  choice: TypeChoice
}

/** Undefined for a post that everyone can still see. */
function removalOf({status, hasPassword}: PostRow): Removal | undefined {
  if (status === 'trash') return 'trashed'
  return status !== 'publish' || hasPassword ? 'hidden' : undefined
}

/** A site as its export files describe it. */
export class ExportedSite implements wp.Site {
  readonly url: string
  readonly aliases: string[]
  readonly mediaHosts: string[]
  readonly types: wp.ContentType[]
  readonly isRemote = false
  readonly showsEverything = true
  readonly #wxr: WxrIndex
  readonly #plugins: ExportPlugins
  readonly #types: ExportTypes

  static async open(paths: string[], options: Options): Promise<ExportedSite> {
    return new ExportedSite(await readFiles(paths, options.encoding), options)
  }

  private constructor(wxr: WxrIndex, options: Options) {
    this.#wxr = wxr
    this.#plugins = new ExportPlugins(PLUGINS, (plugin) => plugin.readExport?.(wxr, options))
    this.#types = classifyTypes(wxr, this.#plugins, options.choice)
    this.url = wxr.home
    this.aliases = [wxr.channel['wp:base_site_url'] ?? '', ...wxr.homes]
    this.mediaHosts = [...wxr.mediaHosts]
    this.types = this.#types.imported
  }

  posts(type: string, {ids, since, limit}: wp.Filter): AsyncIterable<wp.Batch<wp.Post>> {
    const rows = ids ? this.#wxr.withIds(ids).filter((row) => row.type === type) : this.#wxr.ofType(type)
    return inBatches(limit ? this.#newestPosts(rows, limit, since) : rows, (row) => {
      const post = toPost(row, this.#wxr, this.#plugins)
      return hasChangedSince(post, since) ? post : []
    })
  }

  terms(taxonomy: string, {ids, limit}: wp.Filter): AsyncIterable<wp.Batch<wp.Term>> {
    const wanted = ids && new Set(ids)
    const all = this.#types.skipped.has(taxonomy) ? [] : this.#wxr.terms.ofTaxonomy(taxonomy)
    const rows = all.filter(({id}) => wanted?.has(id) ?? true)
    return inBatches(newest(rows, limit), (row) => toTerm(row, this.#wxr, this.#plugins))
  }

  async *comments({ids, since, limit, postIds}: wp.Filter): AsyncGenerator<wp.Batch<wp.Comment>> {
    const wanted = ids && new Set(ids)
    const isWanted = ({id, date}: wp.Comment): boolean =>
      (wanted?.has(id) ?? true) && hasChangedSince({modified: date}, since)
    const posts = postIds ? this.#wxr.withIds(postIds) : [...this.#wxr.posts.values()]
    let chosen: wp.Comment[] = []
    for (const rows of groupsOf(posts.filter(({hasComments}) => hasComments))) {
      const items = rows.flatMap((row) => toComments(row, this.#wxr, this.#plugins)).filter(isWanted)
      if (limit) chosen = newest([...chosen, ...items.filter(({skipReason}) => !skipReason)], limit)
      else yield {items, total: items.length}
    }
    if (limit) yield {items: chosen, total: chosen.length}
  }

  async *menus(): AsyncGenerator<wp.Batch<wp.Menu>> {
    const items = readMenus(this.#wxr, this.#plugins)
    yield {items, total: items.length}
  }

  async *authors(filter: {ids: string[]} | {types: string[]}): AsyncGenerator<wp.Batch<wp.Author>> {
    const credited = this.#plugins.authors().filter(({id}) => 'types' in filter || filter.ids.includes(id))
    yield {items: withCredited(readUsers(filter, this.types, this.#wxr), credited)}
  }

  library({ids, limit}: wp.Filter): AsyncIterable<wp.Batch<wp.Attachment>> {
    const rows = ids ? this.#wxr.withIds(ids) : this.#wxr.ofType('attachment')
    const visible = rows.filter((row) => !isHiddenAttachment(row))
    return inBatches(limit ? newest(visible, limit) : rows, ({id}) => this.#attachments([id]))
  }

  async attachmentsFor(files: string[]): Promise<wp.Attachment[]> {
    const idsByPath = this.#wxr.attachmentsByPath
    return this.#attachments(files.flatMap((file) => idsByPath.get(file) ?? idsByPath.get(withoutSize(file)) ?? []))
  }

  async attachmentsNamed(slugs: string[]): Promise<wp.Attachment[]> {
    return this.#attachments(this.#wxr.idsWithSlugs(slugs))
  }

  async attachedTo(postId: string): Promise<wp.Attachment[]> {
    return this.#attachments(this.#wxr.attachmentsByParent.get(postId) ?? [])
  }

  async settings(): Promise<wp.Settings> {
    return toSettings(this.#wxr)
  }

  sells(url: string): Promise<boolean> {
    return this.#plugins.sells(url)
  }

  output(name: string, attributes: Fields, post: wp.Post | undefined, warnings: Warning[]): string | undefined {
    return this.#plugins.first((hooks) => hooks.output?.(name, attributes, post, warnings))
  }

  async reusableBlocks(ids: string[]): Promise<Map<string, string>> {
    // WordPress shows a reusable block only when the block itself is public.
    const isShown = ({type, status, hasPassword, isTooLarge}: PostRow): boolean =>
      type === 'wp_block' && status === 'publish' && !hasPassword && !isTooLarge
    const blocks = this.#wxr.withIds(ids).filter(isShown)
    return new Map(blocks.map((row) => [row.id, contentOf(this.#wxr.record(row))]))
  }

  async find(query: Parameters<wp.Site['find']>[0]): Promise<wp.Listing[]> {
    return findListings(query, this.#types, this.#wxr)
  }

  async removals(kind: wp.Item['kind'], type: string, ids: string[]): Promise<Map<string, Removal>> {
    // Only an export of all content, or of this post type, shows that an item is gone.
    const isCovered = this.#wxr.terms.hasLists || (kind === 'post' && this.#wxr.ofType(type).length > 0)
    const present = new Map<string, Removal | undefined>()
    const posts = kind === 'post' ? this.#wxr.withIds(ids).filter((row) => row.type === type) : []
    for (const row of posts) present.set(row.id, removalOf(row))
    for await (const {items} of kind === 'comment' ? this.comments({ids}) : [])
      for (const {id, skipReason} of items) present.set(id, skipReason ? 'hidden' : undefined)
    const removals = new Map<string, Removal>()
    for (const id of ids) {
      const removal = present.has(id) ? present.get(id) : isCovered && 'gone'
      if (removal) removals.set(id, removal)
    }
    return removals
  }

  async *diagnostics(isWhole: boolean, attachmentsUsed: number | undefined): AsyncGenerator<Notice> {
    yield* this.#wxr.diagnostics
    yield* this.#plugins.diagnostics(isWhole)
    if (isWhole) yield* countSkipped(this.#wxr, this.#types, this.#plugins.authors(), attachmentsUsed)
  }

  close(): void {
    this.#wxr.close()
  }

  #newestPosts(rows: readonly PostRow[], limit: number, since: Date | undefined): PostRow[] {
    const chosen = new Set<PostRow>()
    for (const row of newestFirst([...rows])) {
      if (chosen.size === limit) break
      if (row.status === 'trash' || row.status === 'auto-draft') continue
      if (!since || hasChangedSince(toPost(row, this.#wxr, this.#plugins), since)) chosen.add(row)
    }
    return rows.filter((row) => chosen.has(row))
  }

  #attachments(ids: string[]): wp.Attachment[] {
    const rows = this.#wxr.withIds(unique(ids)).filter(({type}) => type === 'attachment')
    return rows.map((row) => {
      const record = this.#wxr.record(row)
      return this.#plugins.extend(toAttachment(row, record), record)
    })
  }
}
