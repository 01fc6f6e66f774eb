import {asText, type Fields} from '../../../lib/values.ts'
import {parseDate} from '../common/dates.ts'
import {newest} from '../newest.ts'
import type {Batch} from '../site.ts'
import type {Api, Query} from './api.ts'
import {listAll} from './pages.ts'

/** Enough to choose by. WordPress renders no content for these. */
const FIELDS = 'id,date,date_gmt,modified,modified_gmt,status'

export interface Choice {
  limit: number
  /** Terms have no date. */
  by: 'date' | 'id'
  counts?(item: Fields): boolean
}

/** Reads pages until they hold `limit` items that count. `last` is the last item read, if the list may go on. */
async function firstOf(
  batches: AsyncIterable<Batch<Fields>>,
  {limit, counts = () => true}: Choice,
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
  choice: Choice,
): AsyncGenerator<Batch<Fields>> {
  const read = (more: Query): ReturnType<typeof firstOf> =>
    firstOf(listAll(api, route, {...query, _fields: FIELDS, order: 'desc', ...more}), choice)
  const {items, last} = await read({orderby: choice.by})
  yield {items}
  const time = parseDate(asText(last?.date))
  if (time === undefined || last?.date !== items[choice.limit - 1]?.date) return
  // WordPress gives the items of one date in no order, and an importer may have given that date to thousands.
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
  return newest(
    [...dates].map(([id, date]) => ({id, date})),
    limit,
  ).map(({id}) => id)
}
