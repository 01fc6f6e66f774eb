import {loadDom} from '../../../convert/tree/jsdom.ts'
import {FatalProblem, Problem} from '../../../lib/errors.ts'
import {mapAhead} from '../../../lib/io/throttle.ts'
import {unique} from '../../../lib/values.ts'
import type {Notice} from '../../../pipeline/source.ts'
import type {Read} from '../../../site/reader.ts'
import {newest} from '../common/dates.ts'
import {isPaidDownload} from '../plugins/index.ts'
import {listedTypes} from '../selection.ts'
import {type Author, type Batch, ClosedRoute, type Filter, type Item, type Site} from '../site.ts'
import {kindOf} from '../uploads.ts'
import {fetchForBatch} from './batches.ts'
import type {ReaderState} from './fields.ts'

type Reads = AsyncGenerator<Read>

/** Requests run ahead of conversion, so that the site's latency is not waited for again and again. */
const BATCHES_AHEAD = 3
const LISTS_AHEAD = 6

function* noticesOf(type: string, batch: Batch<unknown>, site: Site): Generator<Notice> {
  const {total, failures = [], withheld, departed = []} = batch
  if (total) yield {kind: 'expected', count: total}
  for (const failure of failures) yield {kind: 'failed', type, ...failure}
  if (withheld) {
    const reason = `hidden from this caller; ${site.isHosted ? '' : 'credentials or '}an export file would add them`
    yield {kind: 'skipped', type, reason, count: withheld}
  }
  for (const id of departed) {
    const message = 'An item was unpublished or deleted at the source during the run. It is imported as it was before.'
    const warning = {code: 'left-during-run', message, advice: 'Run the command again.', detail: `${type}-${id}`}
    yield {kind: 'warning', warning}
  }
}

/** One list that fails does not stop the others. */
async function* guarded(type: string, reads: Reads, isOnlyReferenced: boolean, state: ReaderState): Reads {
  try {
    yield* reads
  } catch (error) {
    if (!(error instanceof Problem) || error instanceof FatalProblem) throw error
    const isClosed = error instanceof ClosedRoute
    if (isClosed) state.closedTypes.add(type)
    if (isClosed && (isOnlyReferenced || (state.selection.isWhole && type !== 'post'))) {
      const message = `The site does not show its "${type}" items, so none was imported.`
      yield {kind: 'warning', warning: {code: 'type-closed', name: type, message, advice: error.message}}
      return
    }
    // A site whose posts are closed is closed.
    if (isClosed && !state.hasGivenItems) throw error
    yield {kind: 'failed', type, label: `The list of "${type}" items`, problem: error}
  }
}

/** Finding every writer takes a list of all posts, so a trial looks only at the newest posts. */
async function writers({site, types, limit}: ReaderState): Promise<Author[]> {
  const written = types.filter(({kind}) => kind === 'post').map(({name}) => name)
  if (!limit) return site.authors({types: written})
  const ids: string[] = []
  for (const type of written) {
    try {
      for await (const {items} of site.posts(type, {limit})) ids.push(...items.flatMap(({authorId}) => authorId ?? []))
    } catch (error) {
      if (!(error instanceof ClosedRoute)) throw error
    }
  }
  const authors = unique(ids).map((id) => ({id}))
  return site.authors({ids: newest(authors, limit).map(({id}) => id)})
}

async function* batchesOf(documentType: string, filter: Filter, state: ReaderState): AsyncGenerator<Batch<Item>> {
  const {site, types, limit} = state
  const type = types.find((candidate) => candidate.documentType === documentType)
  if (type) yield* type.kind === 'post' ? site.posts(type.name, filter) : site.terms(type.name, filter)
  else if (documentType === 'comment') yield* site.comments(filter)
  else if (documentType === 'author')
    yield {items: await (filter.ids ? site.authors({ids: filter.ids}) : writers(state))}
  else if (documentType === 'menu') {
    const menus = await site.menus()
    yield {items: newest(menus, limit), total: menus.length}
  } else if (documentType === 'siteSettings') yield {items: [await site.settings()], total: 1}
}

/** The first pages are requested at once, before anyone asks for their items. */
function readList(type: string, filter: Filter, state: ReaderState): Reads {
  const fetched = mapAhead(batchesOf(type, filter, state), BATCHES_AHEAD, async (batch) => [
    noticesOf(type, batch, state.site),
    await fetchForBatch(type, batch.items, state),
  ])
  async function* reads(): Reads {
    for await (const parts of fetched) for (const part of parts) yield* part
  }
  return guarded(type, reads(), filter.ids !== undefined, state)
}

/** A trial takes the comments on its own posts, so that they bring no other posts. Without posts, it takes the newest. */
async function* newestComments(state: ReaderState): Reads {
  const {selection, since, limit, progress, commentedPosts} = state
  yield* progress?.readReferenced() ?? []
  const hasPosts = selection.types.some(({kind}) => kind === 'post')
  yield* readList('comment', {since, limit, postIds: hasPosts ? commentedPosts : undefined}, state)
}

async function* readLibrary({site, since, limit, media}: ReaderState): Reads {
  const skipped = (cause: string): Read => ({
    kind: 'skipped',
    type: 'media',
    reason: `${cause}, and every asset is public`,
  })
  for await (const batch of site.library({since, limit})) {
    yield* noticesOf('media', batch, site)
    for (const attachment of batch.items) {
      const {url, isHidden} = attachment
      if (isHidden) yield skipped('private or in the trash')
      else if (isPaidDownload(url) || (await site.sells(url))) yield skipped('a paid download')
      else yield {kind: 'media', assetKind: kindOf(url), media: media.describe(attachment)}
    }
  }
}

/** Goes through the site's lists, as far as the run asks for them. */
export async function* readChosen(state: ReaderState): Reads {
  const {site, options, types, selection, since, limit, readsAll} = state
  // The user's rules need jsdom, which loads while the first pages are on their way.
  if (site.isRemote && options.rules?.length) setTimeout(loadDom, 30).unref()
  const chosen = listedTypes(selection)
  const lists: Reads[] = []
  for (const position of chosen.keys()) {
    for (const type of chosen.slice(lists.length, position + LISTS_AHEAD))
      lists.push(limit && type === 'comment' ? newestComments(state) : readList(type, {since, limit}, state))
    yield* lists[position] ?? []
  }
  // In a whole run, everyone who wrote something is referred to.
  if (selection.others.has('author') && !selection.isWhole) yield* readList('author', {}, state)
  // A custom type may have taken the name.
  if (selection.others.has('siteSettings') && !types.some(({documentType}) => documentType === 'siteSettings'))
    yield* readList('siteSettings', {}, state)
  if (selection.others.has('media')) yield* guarded('media', readLibrary(state), false, state)
  if (readsAll) site.prefetchDiagnostics?.()
}

export async function* readReferenced(type: string, documentIds: string[], state: ReaderState): Reads {
  const sourceIdOf = (id: string): string => id.slice(type.length + 1)
  let hasFailed = false
  for await (const read of readList(type, {ids: documentIds.map(sourceIdOf)}, state)) {
    hasFailed ||= read.kind === 'failed'
    // How many items the site withholds was told with its list.
    if (read.kind !== 'skipped' || read.id) yield read
  }
  for (const id of documentIds.filter((wanted) => !state.progress?.outcomeOf(wanted))) {
    const refusal = type === 'author' ? state.site.refusalOf?.('author', sourceIdOf(id)) : undefined
    if (refusal) yield {kind: 'warning', warning: {...refusal, detail: id}}
    if (hasFailed || refusal || state.closedTypes.has(type)) yield {kind: 'unread', id}
  }
}
