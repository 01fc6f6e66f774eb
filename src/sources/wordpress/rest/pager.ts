import {FatalProblem, Problem} from '../../../lib/errors.ts'
import {mapAhead} from '../../../lib/io/throttle.ts'
import {asFields, asObjects, asText, type Fields} from '../../../lib/values.ts'
import {type Batch, ClosedRoute} from '../site.ts'
import type {Answer, Api, Query} from './api.ts'
import {problemWith, Refusal} from './problems.ts'

export const PAGE_SIZE = 100
/** Each size divides the size before it, so that a page splits into whole pages. */
const SMALLER: Record<number, number> = {100: 50, 50: 25, 25: 5, 5: 1}
/** This many single items that fail in a row mean that the site fails, not an item. */
const MAX_FAILURES_IN_A_ROW = 6
const MAX_EMPTY_PAGES = 3
const PAGES_AHEAD = 3

type ResultPage = Required<Pick<Batch<Fields>, 'items' | 'failures'>> & {isPastEnd?: boolean}

/** Whether the route, or the status that was asked for, is closed to this caller. */
function isClosed({status, code, data}: Answer): boolean {
  const refusesStatus = code === 'rest_invalid_param' && 'status' in asFields(asFields(asFields(data).data).params)
  return [401, 403, 404].includes(status) || refusesStatus
}

/** Reads the pages of one list, once. An item that makes its page fail is set apart, so that the others arrive. */
export class Pager {
  /** What the site counts, if it sends a total. */
  total: number | undefined
  hasTotalChanged = false
  readonly seenIds = new Set<string>()
  /** The items that could be named, but not read. */
  readonly failedIds = new Set<string>()
  readonly #api: Api
  readonly #route: string
  readonly #query: Query
  #failuresInARow = 0
  #emptyPagesInARow = 0
  #isAtEnd = false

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

  async firstBatch(size = PAGE_SIZE): Promise<Batch<Fields>> {
    const first = this.#toBatch(await this.#read(1, size))
    const problem = first.failures?.[0]?.problem
    // Some firewalls answer with any status, and every part of the first page then fails alike.
    if (problem instanceof Refusal && this.hasGivenUp && this.total === undefined)
      throw new ClosedRoute(problem.reason, problem.advice)
    return first
  }

  async *batches(size = PAGE_SIZE): AsyncGenerator<Batch<Fields>> {
    const first = await this.firstBatch(size)
    yield {...first, total: this.total}
    const later = mapAhead(this.#laterPages(size), PAGES_AHEAD, (page) => this.#read(page, size))
    for await (const page of later) yield this.#toBatch(page)
  }

  *#laterPages(size: number): Generator<number> {
    for (let page = 2; !this.#isAtEnd && (page - 1) * size < (this.total ?? Infinity); page++) yield page
  }

  /** A short or empty page is not the end of the list: WordPress removes unreadable items after paging. */
  #toBatch({items, failures, isPastEnd}: ResultPage): Batch<Fields> {
    const fresh = items.filter(({id}) => !this.seenIds.has(asText(id)))
    for (const {id} of fresh) this.seenIds.add(asText(id))
    this.#emptyPagesInARow = fresh.length || failures.length ? 0 : this.#emptyPagesInARow + 1
    const hasRunDry = this.total === undefined && this.#emptyPagesInARow >= MAX_EMPTY_PAGES
    this.#isAtEnd ||= isPastEnd === true || this.hasGivenUp || hasRunDry
    return {items: fresh, failures}
  }

  /** A page that keeps failing is split until the bad item is alone. */
  async #read(page: number, size: number): Promise<ResultPage> {
    if (this.hasGivenUp) return {items: [], failures: []}
    if (this.total !== undefined && (page - 1) * size >= this.total) return {items: [], failures: [], isPastEnd: true}
    try {
      const result = await this.#fetch({page, per_page: size}, size === PAGE_SIZE || size === 1 ? 3 : 1)
      this.#failuresInARow = 0
      return result
    } catch (error) {
      if (!(error instanceof Problem) || error instanceof FatalProblem || error instanceof ClosedRoute) throw error
      const smaller = SMALLER[size]
      if (!smaller) return {items: [], failures: [{label: await this.#labelFailure(page), problem: error}]}
      const parts: ResultPage[] = []
      for (let part = 1; part <= size / smaller && !parts.at(-1)?.isPastEnd; part++)
        parts.push(await this.#read((page - 1) * (size / smaller) + part, smaller))
      return {
        items: parts.flatMap(({items}) => items),
        failures: parts.flatMap(({failures}) => failures),
        isPastEnd: parts.at(-1)?.isPastEnd,
      }
    }
  }

  async #fetch(paging: Query, retries: number): Promise<ResultPage> {
    const answer = await this.#api.get(this.#route, {...this.#query, ...paging}, retries)
    if (/invalid_page_number/.test(answer.code)) return {items: [], failures: [], isPastEnd: true}
    if (answer.status !== 200 || !Array.isArray(answer.data)) {
      const problem = problemWith(answer)
      const isClosedFromStart = isClosed(answer) && this.total === undefined && paging.page === 1
      if (isClosedFromStart && !(problem instanceof FatalProblem)) throw new ClosedRoute(problem.reason, problem.advice)
      throw problem
    }
    if (/^\d+$/.test(answer.header('x-wp-total'))) {
      const total = Number(answer.header('x-wp-total'))
      this.hasTotalChanged ||= total !== (this.total ?? total)
      this.total = total
    }
    return {items: asObjects(answer.data), failures: []}
  }

  /** A bad item can usually be read without its content, and so be named. */
  async #labelFailure(position: number): Promise<string> {
    const named = await this.#fetch({page: position, per_page: 1, _fields: 'id,link,slug'}, 0).catch(() => undefined)
    const [item] = named?.items ?? []
    this.#failuresInARow = item ? 0 : this.#failuresInARow + 1
    if (!item)
      return `number ${position}${this.hasGivenUp ? ' and all after it' : ''} of /${this.#route}, in order of id`
    this.failedIds.add(asText(item.id))
    return `item ${asText(item.id)} ${asText(item.link ?? item.slug)}`
  }
}
