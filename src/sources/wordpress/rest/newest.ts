import {asText, type Fields} from '../../../lib/values.ts'
import {newest, parseDate} from '../common/dates.ts'
import type {Batch} from '../site.ts'
import type {Api, Query} from './api.ts'
import {listItems} from './lists.ts'

/** Enough to choose the newest by. WordPress renders no content when only these fields are asked for. */
const FIELDS = 'id,date,date_gmt,modified,modified_gmt,status'

export interface NewestOptions {
  limit: number
  /** Terms have no date. */
  by: 'date' | 'id'
  /** Whether an item counts towards the limit. */
  counts?(item: Fields): boolean
}

/** Reads pages until they hold `limit` items that count. `last` is the last item read, if the list may go on. */
async function readFirst(
  batches: AsyncIterable<Batch<Fields>>,
  {limit, counts = () => true}: NewestOptions,
): Promise<{items: Fields[]; last?: Fields}> {
  const items: Fields[] = []
  let unread = Infinity
  for await (const batch of batches) {
    const [failure] = batch.failures ?? []
    if (failure) throw failure.problem
    unread = (batch.total ?? unread) - batch.items.length
    items.push(...batch.items.filter(counts))
    if (items.length >= limit) return {items, last: unread > 0 ? batch.items.at(-1) : undefined}
  }
  return {items}
}

/** A few items of a collection, among which are its newest. */
export async function* listNewest(
  api: Api,
  route: string,
  query: Query,
  options: NewestOptions,
): AsyncGenerator<Batch<Fields>> {
  const read = (more: Query): ReturnType<typeof readFirst> =>
    readFirst(listItems(api, route, {query: {...query, _fields: FIELDS, order: 'desc', ...more}}), options)
  const {items, last} = await read({orderby: options.by})
  yield {items}
  const time = parseDate(asText(last?.date))
  if (time === undefined || last?.date !== items[options.limit - 1]?.date) return
  // The limit falls among items of one date. WordPress gives those in no order, and there may be thousands of them.
  const siteTime = (instant: number): string => new Date(instant).toISOString().slice(0, 19)
  yield await read({orderby: 'id', after: siteTime(time - 1000), before: siteTime(time + 1000)})
}

/** The ids of the newest items in lists from `listNewest`. */
export async function newestIds(
  lists: (AsyncIterable<Batch<Fields>> | Batch<Fields>[])[],
  limit: number,
): Promise<string[]> {
  const dates = new Map<string, string>()
  for (const list of lists)
    for await (const {items} of list) for (const {id, date} of items) dates.set(asText(id), asText(date))
  const items = [...dates].map(([id, date]) => ({id, date}))
  return newest(items, limit).map(({id}) => id)
}
