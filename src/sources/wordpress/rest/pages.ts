import {FatalProblem, Problem} from '../../../lib/errors.ts'
import {mapAhead} from '../../../lib/io/throttle.ts'
import {asFields, asObjects, asText, chunks, type Fields} from '../../../lib/values.ts'
import {type Batch, ClosedRoute} from '../site.ts'
import {type Api, problemWith, type Query, Refusal} from './api.ts'
import type {OnRefusal} from './refusals.ts'

const PAGE_SIZE = 100
/** Each size divides the one before it, so that a page splits into whole pages. */
const SMALLER: Record<number, number> = {100: 50, 50: 25, 25: 5, 5: 1}
/** This many single items that fail in a row mean that the site fails, not an item. */
const MAX_FAILURES_IN_A_ROW = 6
const MAX_EMPTY_PAGES = 3
const PAGES_AHEAD = 3
const MAX_RECOUNTS = 3

interface Page extends Batch<Fields> {
  failures: NonNullable<Batch<Fields>['failures']>
  isPastEnd?: boolean
}

class Lister {
  readonly #api: Api
  readonly #route: string
  readonly #query: Query
  #failuresInARow = 0
  total: number | undefined
  hasTotalChanged = false
  /** The items that could be named, but not read. */
  readonly failedIds = new Set<string>()

  constructor(api: Api, route: string, query: Query) {
    this.#api = api
    this.#route = route
    this.#query = {orderby: 'id', order: 'asc', ...query}
  }

  get hasGivenUp(): boolean {
    return this.#failuresInARow >= MAX_FAILURES_IN_A_ROW
  }

  /** Asks at once for the first pages of a list that is known to have about `count` items. */
  expect(count: number): void {
    for (let page = 1; page <= PAGES_AHEAD + 1 && (page - 1) * PAGE_SIZE < count; page++)
      this.#api.askAhead(this.#route, {...this.#query, page, per_page: PAGE_SIZE}, 3)
  }

  /** A page that keeps failing is split until the bad item is alone. */
  async page(page: number, size: number): Promise<Page> {
    if (this.hasGivenUp) return {items: [], failures: []}
    if (this.total !== undefined && (page - 1) * size >= this.total) return {items: [], failures: [], isPastEnd: true}
    try {
      const result = await this.#fetch({page, per_page: size}, size === PAGE_SIZE || size === 1 ? 3 : 1)
      this.#failuresInARow = 0
      return result
    } catch (error) {
      if (!(error instanceof Problem) || error instanceof FatalProblem || error instanceof ClosedRoute) throw error
      const smaller = SMALLER[size]
      if (!smaller) return {items: [], failures: [await this.#nameFailure(page, error)]}
      const parts: Page[] = []
      for (let part = 1; part <= size / smaller && !parts.at(-1)?.isPastEnd; part++)
        parts.push(await this.page((page - 1) * (size / smaller) + part, smaller))
      return {
        items: parts.flatMap(({items}) => items),
        failures: parts.flatMap(({failures}) => failures),
        isPastEnd: parts.at(-1)?.isPastEnd,
      }
    }
  }

  async #fetch(paging: Query, retries: number): Promise<Page> {
    const answer = await this.#api.get(this.#route, {...this.#query, ...paging}, retries)
    if (/invalid_page_number/.test(answer.code)) return {items: [], failures: [], isPastEnd: true}
    if (answer.status !== 200 || !Array.isArray(answer.data)) {
      const problem = problemWith(answer)
      const refusesStatus =
        answer.code === 'rest_invalid_param' && 'status' in asFields(asFields(asFields(answer.data).data).params)
      const isClosed =
        ([401, 403, 404].includes(answer.status) || refusesStatus) && this.total === undefined && paging.page === 1
      throw isClosed && !(problem instanceof FatalProblem) ? new ClosedRoute(problem.reason, problem.advice) : problem
    }
    if (/^\d+$/.test(answer.header('x-wp-total'))) {
      const total = Number(answer.header('x-wp-total'))
      this.hasTotalChanged ||= total !== (this.total ?? total)
      this.total = total
    }
    return {items: asObjects(answer.data), failures: []}
  }

  /** Without its content, a bad item can usually be read. */
  async #nameFailure(position: number, problem: Problem): Promise<Page['failures'][number]> {
    const named = await this.#fetch({page: position, per_page: 1, _fields: 'id,link,slug'}, 0).catch(() => undefined)
    const [item] = named?.items ?? []
    if (item) this.failedIds.add(asText(item.id))
    this.#failuresInARow = item ? 0 : this.#failuresInARow + 1
    const place = this.hasGivenUp ? `number ${position} and all after it` : `number ${position}`
    return {
      label: item
        ? `item ${asText(item.id)} ${asText(item.link ?? item.slug)}`
        : `${place} of /${this.#route}, in order of id`,
      problem,
    }
  }
}

/** The items not yet `seen`. A short or empty page is not the end: WordPress removes unreadable items after paging. */
async function* pagesOf(lister: Lister, size: number, seen: Set<string>): AsyncGenerator<Batch<Fields>> {
  let emptyInARow = 0
  let isOver = false

  function take({items, failures, isPastEnd}: Page): Batch<Fields> {
    const fresh = items.filter(({id}) => !seen.has(asText(id)))
    for (const {id} of fresh) seen.add(asText(id))
    emptyInARow = fresh.length || failures.length ? 0 : emptyInARow + 1
    isOver ||= isPastEnd === true || lister.hasGivenUp || (lister.total === undefined && emptyInARow >= MAX_EMPTY_PAGES)
    return {items: fresh, failures}
  }
  function* laterPages(): Generator<number> {
    for (let page = 2; !isOver && (page - 1) * size < (lister.total ?? Infinity); page++) yield page
  }

  const first = take(await lister.page(1, size))
  const problem = first.failures?.[0]?.problem
  // Some firewalls answer with any status, and every part of the first page then fails alike.
  if (problem instanceof Refusal && lister.hasGivenUp && lister.total === undefined)
    throw new ClosedRoute(problem.reason, problem.advice)
  yield {...first, total: lister.total}
  for await (const page of mapAhead(laterPages(), PAGES_AHEAD, (number) => lister.page(number, size))) yield take(page)
}

/** The ids in a collection now, read from its other end. Undefined when not all could be had. */
async function recount(
  api: Api,
  route: string,
  query: Query,
  count: number,
): Promise<{ids: Set<string>; total?: number} | undefined> {
  const lister = new Lister(api, route, {...query, _fields: 'id', orderby: 'id', order: 'desc'})
  const ids = new Set<string>()
  lister.expect(count)
  try {
    for await (const {failures} of pagesOf(lister, PAGE_SIZE, ids)) if (failures?.length) return undefined
  } catch (error) {
    if (error instanceof ClosedRoute) return undefined
    throw error
  }
  return {ids, total: lister.total}
}

/**
 * Every item of a collection. WordPress pages by offset, so an item that leaves moves another onto a page that has
 * been read, and the total need not show it. The ids are therefore listed again, which renders nothing.
 */
export async function* listAll(api: Api, route: string, query: Query, size = PAGE_SIZE): AsyncGenerator<Batch<Fields>> {
  const lister = new Lister(api, route, query)
  const seen = new Set<string>()
  let failed = 0
  let pages = 0
  for await (const batch of pagesOf(lister, size, seen)) {
    failed += batch.failures?.length ?? 0
    if (!pages || lister.total !== undefined || batch.items.length) pages++
    yield batch
  }
  if (lister.hasGivenUp) return
  let withheld = (lister.total ?? 0) - seen.size - failed
  let absent: string[] = []
  const tried = new Set(lister.failedIds)
  for (let round = 1; pages > 1 && round <= MAX_RECOUNTS; round++) {
    const now = await recount(api, route, query, seen.size)
    if (!now && lister.hasTotalChanged) {
      const reason = 'The list changed while it was read and could not be read again, so an item may be missing.'
      yield {items: [], failures: [{label: `/${route}`, problem: new Problem(reason, 'Run the command again.')}]}
    }
    if (!now) break
    withheld = (now.total ?? 0) - now.ids.size
    absent = [...seen].filter((id) => !now.ids.has(id))
    const missed = [...now.ids].filter((id) => !seen.has(id) && !tried.has(id))
    if (!missed.length) break
    for (const id of missed) tried.add(id)
    for await (const batch of listChosen(api, route, query, 'include', missed)) {
      for (const {id} of batch.items) seen.add(asText(id))
      yield batch
    }
  }
  // The second list can shift too, so it alone does not show that an item has left.
  const remaining = await collect(listChosen(api, route, {...query, _fields: 'id'}, 'include', absent), () => {})
  const departed = absent.filter((id) => !remaining.some((item) => asText(item.id) === id))
  if (withheld > 0 || departed.length) yield {items: [], withheld: Math.max(withheld, 0), departed}
}

/** The items whose `parameter` (`include` or `slug`) is one of `values`, a hundred to a request. */
export async function* listChosen(
  api: Api,
  route: string,
  query: Query,
  parameter: string,
  values: string[],
): AsyncGenerator<Batch<Fields>> {
  // Slugs are long, and so is a URL with many of them.
  for (const group of chunks(values, parameter === 'slug' ? 40 : PAGE_SIZE)) {
    const chosen = {...query, [parameter]: group.join(',')}
    if (parameter !== 'include') yield* listAll(api, route, chosen)
    else {
      // These fit one page, whether or not the host sends totals.
      for await (const batch of listAll(api, route, chosen)) {
        yield {...batch, total: undefined}
        break
      }
    }
  }
}

/** All items in one list, for look-ups. A fault of the site throws. After `onRefusal`, some may be missing. */
export async function collect(batches: AsyncIterable<Batch<Fields>>, onRefusal: OnRefusal): Promise<Fields[]> {
  const items: Fields[] = []
  try {
    for await (const batch of batches) {
      for (const {label, problem} of batch.failures ?? []) {
        if (!(problem instanceof Refusal) && !label.startsWith('item ')) throw problem
        onRefusal(problem)
      }
      items.push(...batch.items)
    }
  } catch (error) {
    if (!(error instanceof ClosedRoute)) throw error
    onRefusal(error)
  }
  return items
}
