import pLimit from 'p-limit'
import {type Http, REQUESTS_PER_HOST} from '../../../lib/io/http.ts'
import {readAnswer} from '../../../lib/io/json-size.ts'
import {createPacer} from '../../../lib/io/throttle.ts'
import {asFields, asText, parseJson} from '../../../lib/values.ts'

export type Query = Record<string, string | number | undefined>

export interface Answer {
  status: number
  /** Undefined when the body held no JSON. */
  data: unknown
  /** WordPress's name for an error. */
  code: string
  header(name: string): string
  text: string
  url: string
}

/** A fragment of a body that was cut off, or brackets in a notice, must not pass for the answer. */
const looksLikeMoreJson = (before: string, after: string): boolean =>
  /"\s*:|[[{]\s*"|[[{,]\s*$/.test(before) || /"\s*:|\{\s*"|[[{]\s*$/.test(after)

/** Finds the JSON among the PHP notices and cache comments that some hosts put around it. */
export function extractJson(text: string): unknown {
  const whole = parseJson(text)
  if (whole !== undefined) return whole
  if (/^\s*<(!doctype|html)/i.test(text)) return undefined
  const opener = /\[\s*[{\]]|\{\s*"/g
  for (let starts = 0; starts < 10; starts++) {
    const start = opener.exec(text)?.index
    if (start === undefined) break
    const closer = text[start] === '[' ? ']' : '}'
    let end = text.length
    for (let tries = 0; tries < 10; tries++) {
      end = text.lastIndexOf(closer, end - 1)
      if (end <= start) break
      const data = parseJson(text.slice(start, end + 1))
      if (data !== undefined && !looksLikeMoreJson(text.slice(0, start), text.slice(end + 1))) return data
    }
  }
  return undefined
}

export function fetchAnswer(http: Http, url: string, options?: Parameters<Http['get']>[2]): Promise<Answer> {
  return http.get(
    url,
    async (response) => {
      const text = await readAnswer(response, 'Shorten it in WordPress, or move its embedded images into files.')
      const data = extractJson(text)
      const code = response.ok ? '' : asText(asFields(data).code)
      return {
        status: response.status,
        data,
        code,
        text: data === undefined ? text : '',
        url: response.url,
        header: (name) => response.headers.get(name) ?? '',
      }
    },
    options,
  )
}

/** On WordPress.com the site's name comes after the namespace, and is part of the API's root. */
const HOSTED_ROOT = /\/wp\/v2\/sites\/[^/]+\/?$/

/** One site's REST API. */
export class Api {
  readonly root: string
  readonly #http: Http
  /** PHP's own server gives requests that arrive together to one worker, which answers them in turn. */
  readonly #pace = createPacer(100)
  /** Further requests wait here rather than in the host's queue, so that downloads go before them. */
  readonly #limit = pLimit(REQUESTS_PER_HOST)
  readonly #askedAhead = new Map<string, Promise<Answer>>()
  /** Sent to the API's own origin only. */
  authorization: string | undefined

  constructor(root: string, http: Http) {
    this.root = root
    this.#http = http
  }

  /** Whether the site is on WordPress.com. */
  get isHosted(): boolean {
    return HOSTED_ROOT.test(this.root)
  }

  /** WordPress.com's own API for the same site. */
  get hostedV1(): Api {
    return new Api(this.root.replace('/wp/v2/sites/', '/rest/v1.1/sites/'), this.#http)
  }

  /** The same API as the public sees it. */
  get anonymous(): Api {
    return new Api(this.root, this.#http)
  }

  /** Starts a request early. The next `get` with the same route and query takes its answer. */
  askAhead(route: string, query: Query = {}, retries?: number): void {
    const answer = this.get(route, query, retries)
    answer.catch(() => {})
    this.#askedAhead.set(JSON.stringify([route, query]), answer)
  }

  get(route: string, query: Query = {}, retries?: number): Promise<Answer> {
    const key = JSON.stringify([route, query])
    const answer = this.#askedAhead.get(key)
    this.#askedAhead.delete(key)
    return answer ?? this.#ask(route, query, retries)
  }

  #ask(route: string, query: Query, retries: number | undefined): Promise<Answer> {
    const url = new URL(this.root)
    if (url.searchParams.has('rest_route')) url.searchParams.set('rest_route', `/${route}`)
    else url.pathname = `${url.pathname.replace(/\/$/, '')}/${this.isHosted ? route.replace(/^wp\/v2\/?/, '') : route}`
    for (const [name, value] of Object.entries(query))
      if (value !== undefined) url.searchParams.set(name, String(value))
    const headers = ({origin}: URL): Record<string, string> => ({
      accept: 'application/json',
      ...(this.authorization && origin === url.origin ? {authorization: this.authorization} : {}),
    })
    return this.#limit(async () => {
      await this.#pace()
      return fetchAnswer(this.#http, url.href, {retries, headers})
    })
  }
}
