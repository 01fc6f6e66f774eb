import {unique} from '../../../lib/values.ts'
import type {Removal} from '../../../pipeline/source.ts'
import {hasChangedSince, newest, newestFirst} from '../common/dates.ts'
import {isInTrash} from '../common/values.ts'
import {PLUGINS} from '../plugins/index.ts'
import type {SiteOptions} from '../plugins/plugin.ts'
import {ExportPlugins, withCredited} from '../plugins/site-plugins.ts'
import type {Attachment, Batch, Comment, Filter, Site} from '../site.ts'
import {withoutSize} from '../uploads.ts'
import {readUsers} from './authors.ts'
import {isHiddenAttachment, toAttachment, toComments, toPost, toSettings, toTerm} from './items.ts'
import {findListings} from './links.ts'
import {readMenus} from './menus.ts'
import {readFiles} from './read-files.ts'
import type {TermRow} from './terms.ts'
import {classifyTypes, countSkipped} from './types.ts'
import type {PostRow, WxrIndex} from './wxr-index.ts'
import {contentOf} from './xml-record.ts'

const MAX_ROWS = 25
/** Several batches are in memory at once, so a batch of large items is cut short. */
const MAX_CHARACTERS = 5_000_000

function* groupsOf<Row extends PostRow | TermRow>(rows: readonly Row[]): Generator<Row[]> {
  let group: Row[] = []
  let size = 0
  for (const row of rows) {
    group.push(row)
    if ('size' in row) size += row.size
    if (group.length < MAX_ROWS && size < MAX_CHARACTERS) continue
    yield group
    group = []
    size = 0
  }
  if (group.length) yield group
}

/** Makes each batch's items only when that batch is asked for. */
async function* inBatches<Row extends PostRow | TermRow, T>(
  rows: readonly Row[],
  toItems: (row: Row) => T | T[],
): AsyncGenerator<Batch<T>> {
  yield {items: [], total: rows.length}
  for (const group of groupsOf(rows)) yield {items: group.flatMap(toItems)}
}

function newestPosts(rows: readonly PostRow[], limit: number, counts: (row: PostRow) => boolean): PostRow[] {
  const chosen = new Set<PostRow>()
  for (const row of newestFirst(rows)) {
    if (chosen.size === limit) break
    if (!isInTrash(row) && counts(row)) chosen.add(row)
  }
  return rows.filter((row) => chosen.has(row))
}

async function* readComments(filter: Filter, wxr: WxrIndex, plugins: ExportPlugins): AsyncGenerator<Batch<Comment>> {
  const {ids, since, limit, postIds} = filter
  const wanted = ids && new Set(ids)
  const isWanted = ({id, date}: Comment): boolean =>
    (wanted?.has(id) ?? true) && hasChangedSince({modified: date}, since)
  const posts = postIds ? wxr.withIds(postIds) : [...wxr.posts.values()]
  let chosen: Comment[] = []
  for (const rows of groupsOf(posts.filter(({hasComments}) => hasComments))) {
    const items = rows.flatMap((row) => toComments(row, wxr, plugins)).filter(isWanted)
    if (limit) chosen = newest([...chosen, ...items.filter(({skipReason}) => !skipReason)], limit)
    else yield {items, total: items.length}
  }
  if (limit) yield {items: chosen, total: chosen.length}
}

/** Undefined for a post that everyone can still see. */
function removalOf({status, hasPassword}: PostRow): Removal | undefined {
  if (status === 'trash') return 'trashed'
  return status !== 'publish' || hasPassword ? 'hidden' : undefined
}

/** WordPress shows a reusable block only when the block itself is public. */
const isShownBlock = (row: PostRow): boolean => row.type === 'wp_block' && !removalOf(row) && !row.isTooLarge

/** A site as its export files describe it. */
export async function openExportedSite(paths: string[], options: SiteOptions, encoding?: string): Promise<Site> {
  const wxr = await readFiles(paths, encoding)
  const plugins = new ExportPlugins(PLUGINS, (plugin) => plugin.readExport?.(wxr, options))
  const types = classifyTypes(wxr, plugins, options.choice)

  function attachments(ids: string[]): Attachment[] {
    return wxr.withIds(unique(ids), 'attachment').map((row) => {
      const record = wxr.record(row)
      return plugins.extend(toAttachment(row, record), record)
    })
  }

  return {
    url: wxr.home,
    aliases: [wxr.channel['wp:base_site_url'] ?? '', ...wxr.homes],
    mediaHosts: [...wxr.mediaHosts],
    types: types.imported,
    isRemote: false,
    showsEverything: true,
    posts(type, {ids, since, limit}) {
      const rows = ids ? wxr.withIds(ids, type) : wxr.ofType(type)
      const counts = (row: PostRow): boolean => !since || hasChangedSince(toPost(row, wxr, plugins), since)
      return inBatches(limit ? newestPosts(rows, limit, counts) : rows, (row) => {
        const post = toPost(row, wxr, plugins)
        return hasChangedSince(post, since) ? post : []
      })
    },
    terms(taxonomy, {ids, limit}) {
      const wanted = ids && new Set(ids)
      const all = types.skipped.has(taxonomy) ? [] : wxr.terms.ofTaxonomy(taxonomy)
      const rows = all.filter(({id}) => wanted?.has(id) ?? true)
      return inBatches(newest(rows, limit), (row) => toTerm(row, wxr, plugins))
    },
    comments: (filter) => readComments(filter, wxr, plugins),
    menus: async () => readMenus(wxr, plugins),
    async authors(filter) {
      const credited = plugins.authors().filter(({id}) => 'types' in filter || filter.ids.includes(id))
      return withCredited(readUsers(filter, types.imported, wxr), credited)
    },
    library({limit}) {
      const rows = wxr.ofType('attachment')
      const visible = rows.filter((row) => !isHiddenAttachment(row))
      return inBatches(limit ? newest(visible, limit) : rows, ({id}) => attachments([id]))
    },
    attachments: async (ids) => attachments(ids),
    async attachmentsFor(files) {
      const idsByPath = wxr.attachmentsByPath
      return attachments(files.flatMap((file) => idsByPath.get(file) ?? idsByPath.get(withoutSize(file)) ?? []))
    },
    attachmentsNamed: async (slugs) => attachments(wxr.idsWithSlugs(slugs)),
    attachedTo: async (postId) => attachments(wxr.attachmentsByParent.get(postId) ?? []),
    settings: async () => toSettings(wxr),
    sells: (url) => plugins.sells(url),
    output: (...question) => plugins.first((hooks) => hooks.output?.(...question)),
    async reusableBlocks(ids) {
      const blocks = wxr.withIds(ids).filter(isShownBlock)
      return new Map(blocks.map((row) => [row.id, contentOf(wxr.record(row))]))
    },
    find: async (query) => findListings(query, types, wxr),
    async removals(type, ids) {
      // Only an export of all content, or of this post type, shows that an item is gone.
      const isCovered = wxr.terms.hasLists || (type.kind === 'post' && wxr.ofType(type.name).length > 0)
      const removals = new Map<string, Removal | undefined>(isCovered ? ids.map((id) => [id, 'gone']) : [])
      for (const row of type.kind === 'post' ? wxr.withIds(ids, type.name) : []) removals.set(row.id, removalOf(row))
      for await (const {items} of type.kind === 'comment' ? readComments({ids}, wxr, plugins) : [])
        for (const {id, skipReason} of items) removals.set(id, skipReason ? 'hidden' : undefined)
      return removals
    },
    async *diagnostics(isWhole, attachmentsUsed) {
      yield* wxr.diagnostics
      yield* plugins.diagnostics(isWhole)
      if (isWhole) yield* countSkipped(wxr, types, plugins.authors(), attachmentsUsed)
    },
    close: () => wxr.close(),
  }
}
