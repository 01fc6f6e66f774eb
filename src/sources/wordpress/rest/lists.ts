import {Problem} from '../../../lib/errors.ts'
import {asText, chunks, type Fields} from '../../../lib/values.ts'
import {type Batch, ClosedRoute} from '../site.ts'
import type {Api, Query} from './api.ts'
import {PAGE_SIZE, Pager} from './pager.ts'
import {Refusal} from './problems.ts'

const MAX_RECOUNTS = 3
/** Slugs are long, and so is a URL with many of them. */
const SLUGS_PER_REQUEST = 40

export interface ListOptions {
  query?: Query
  /** Only the items with these ids, or only those with these slugs. An empty list costs no request. */
  ids?: string[]
  slugs?: string[]
  pageSize?: number
}

export type OnRefusal = (problem: Problem) => void

export async function* listItems(api: Api, route: string, options: ListOptions = {}): AsyncGenerator<Batch<Fields>> {
  const {query = {}, ids, slugs, pageSize} = options
  if (!ids && !slugs) yield* listAll(api, route, query, pageSize)
  for (const group of chunks(slugs ?? [], SLUGS_PER_REQUEST)) yield* listAll(api, route, {...query, slug: group.join()})
  // These ids fit one page, whether or not the host sends totals.
  for (const group of chunks(ids ?? [], PAGE_SIZE))
    yield new Pager(api, route, {...query, include: group.join()}).firstBatch()
}

/** All items in one array, for look-ups. A fault of the site throws. After `onRefusal`, some items may be missing. */
export async function collect(batches: AsyncIterable<Batch<Fields>>, onRefusal?: OnRefusal): Promise<Fields[]> {
  const items: Fields[] = []
  try {
    for await (const batch of batches) {
      for (const {label, problem} of batch.failures ?? []) {
        // A failure that names its item is that item's fault. Any other that is no refusal is the site's.
        if (!(problem instanceof Refusal) && !label.startsWith('item ')) throw problem
        onRefusal?.(problem)
      }
      items.push(...batch.items)
    }
  } catch (error) {
    if (!(error instanceof ClosedRoute)) throw error
    onRefusal?.(error)
  }
  return items
}

export function fetchItems(api: Api, route: string, options: ListOptions, onRefusal?: OnRefusal): Promise<Fields[]> {
  return collect(listItems(api, route, options), onRefusal)
}

async function* listAll(api: Api, route: string, query: Query, pageSize?: number): AsyncGenerator<Batch<Fields>> {
  const pager = new Pager(api, route, query)
  let failed = 0
  let pages = 0
  for await (const batch of pager.batches(pageSize)) {
    failed += batch.failures?.length ?? 0
    // Without a total, only empty pages show the end of the list. They do not count.
    if (!pages || pager.total !== undefined || batch.items.length) pages++
    yield batch
  }
  if (pager.hasGivenUp) return
  // WordPress's total includes the items that it does not show this caller.
  const unseen = (pager.total ?? 0) - pager.seenIds.size - failed
  const recounted = pages > 1 ? yield* catchUp(api, route, query, pager) : undefined
  const withheld = recounted ? (recounted.total ?? 0) - recounted.seenIds.size : unseen
  // The recount can shift too, so an item that it lacks is asked for by id before it counts as departed.
  const absent = recounted ? [...pager.seenIds].filter((id) => !recounted.seenIds.has(id)) : []
  const remaining = await fetchItems(api, route, {query: {...query, _fields: 'id'}, ids: absent})
  const departed = absent.filter((id) => !remaining.some((item) => asText(item.id) === id))
  if (withheld > 0 || departed.length) yield {items: [], withheld: Math.max(withheld, 0), departed}
}

/**
 * Yields the items that `pager` missed, and returns the last recount. WordPress pages by offset, so an item that
 * leaves the list moves another onto a page that has been read, and the total need not show it.
 */
async function* catchUp(
  api: Api,
  route: string,
  query: Query,
  {seenIds, failedIds, hasTotalChanged}: Pager,
): AsyncGenerator<Batch<Fields>, Pager | undefined> {
  const tried = new Set(failedIds)
  let latest: Pager | undefined
  for (let round = 1; round <= MAX_RECOUNTS; round++) {
    const now = await recount(api, route, query, seenIds.size)
    if (!now && hasTotalChanged) {
      const reason = 'The list changed while it was read and could not be read again, so an item may be missing.'
      yield {items: [], failures: [{label: `/${route}`, problem: new Problem(reason, 'Run the command again.')}]}
    }
    if (!now) break
    latest = now
    const missed = [...now.seenIds].filter((id) => !seenIds.has(id) && !tried.has(id))
    if (!missed.length) break
    for (const id of missed) tried.add(id)
    for await (const batch of listItems(api, route, {query, ids: missed})) {
      for (const {id} of batch.items) seenIds.add(asText(id))
      yield batch
    }
  }
  return latest
}

/** Lists only the ids, which renders nothing, and from the other end. Undefined when not all could be had. */
async function recount(api: Api, route: string, query: Query, count: number): Promise<Pager | undefined> {
  const pager = new Pager(api, route, {...query, _fields: 'id', orderby: 'id', order: 'desc'})
  pager.expect(count)
  try {
    for await (const {failures} of pager.batches()) if (failures?.length) return undefined
  } catch (error) {
    if (error instanceof ClosedRoute) return undefined
    throw error
  }
  return pager
}
