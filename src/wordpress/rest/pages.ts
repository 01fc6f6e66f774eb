import {FatalProblem, Problem} from '../../common/errors.ts'
import {asFields, asObjects, asText, chunks, type Fields} from '../../common/values.ts'
import {mapAhead} from '../../io/throttle.ts'
import {type Batch, ClosedRoute} from '../site.ts'
import {type Api, problemWith, type Query} from './api.ts'

const PAGE_SIZE = 100
/** Each size divides the one before it, so that a page splits into whole pages. */
const SMALLER: Record<number, number> = {100: 50, 50: 25, 25: 5, 5: 1}
/** This many single items that fail in a row mean that the site fails, not an item. */
const MAX_FAILURES_IN_A_ROW = 6
const MAX_EMPTY_PAGES = 3
const PAGES_AHEAD = 2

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

  constructor(api: Api, route: string, query: Query) {
    this.#api = api
    this.#route = route
    this.#query = {orderby: 'id', order: 'asc', ...query}
  }

  get hasGivenUp(): boolean {
    return this.#failuresInARow >= MAX_FAILURES_IN_A_ROW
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
    if (/^\d+$/.test(answer.header('x-wp-total'))) this.total = Number(answer.header('x-wp-total'))
    return {items: asObjects(answer.data), failures: []}
  }

  /** Without its content, a bad item can usually be read. */
  async #nameFailure(position: number, problem: Problem): Promise<Page['failures'][number]> {
    const named = await this.#fetch({page: position, per_page: 1, _fields: 'id,link,slug'}, 0).catch(() => undefined)
    const [item] = named?.items ?? []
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

/** Every item of a collection. A short or empty page is not the end: WordPress removes unreadable items after paging. */
export async function* listAll(api: Api, route: string, query: Query, size = PAGE_SIZE): AsyncGenerator<Batch<Fields>> {
  const lister = new Lister(api, route, query)
  const seen = new Set<unknown>()
  let failed = 0
  let emptyInARow = 0
  let isOver = false

  function take({items, failures, isPastEnd}: Page): Batch<Fields> {
    const fresh = items.filter(({id}) => !seen.has(id))
    for (const {id} of fresh) seen.add(id)
    failed += failures.length
    emptyInARow = fresh.length || failures.length ? 0 : emptyInARow + 1
    isOver ||= isPastEnd === true || lister.hasGivenUp || (lister.total === undefined && emptyInARow >= MAX_EMPTY_PAGES)
    return {items: fresh, failures}
  }
  function* laterPages(): Generator<number> {
    for (let page = 2; !isOver && (page - 1) * size < (lister.total ?? Infinity); page++) yield page
  }

  const first = take(await lister.page(1, size))
  yield {...first, total: lister.total}
  for await (const page of mapAhead(laterPages(), PAGES_AHEAD, (number) => lister.page(number, size))) yield take(page)
  const withheld = (lister.total ?? 0) - seen.size - failed
  if (withheld > 0 && !lister.hasGivenUp) yield {items: [], withheld}
}

/** The items whose `parameter` (`include` or `slug`) is one of `values`, a hundred to a request. */
export async function* listChosen(
  api: Api,
  route: string,
  query: Query,
  parameter: string,
  values: string[],
): AsyncGenerator<Batch<Fields>> {
  // Slugs are long, and so is an address with many of them.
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

/** All items in one list, for look-ups. One that failed is no answer, so it throws. A closed route has none. */
export async function collect(batches: AsyncIterable<Batch<Fields>>): Promise<Fields[]> {
  const items: Fields[] = []
  try {
    for await (const batch of batches) {
      const [failure] = batch.failures ?? []
      if (failure && !failure.label.startsWith('item ')) throw failure.problem
      items.push(...batch.items)
    }
  } catch (error) {
    if (!(error instanceof ClosedRoute)) throw error
  }
  return items
}
