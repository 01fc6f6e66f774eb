import pLimit from 'p-limit'
import {FatalProblem, Problem} from '../../../lib/errors.ts'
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
      // A fragment of a body that was cut off, or brackets in a notice, must not pass for the answer.
      const isAlone =
        !/"\s*:|[[{]\s*"|[[{,]\s*$/.test(text.slice(0, start)) && !/"\s*:|\{\s*"|[[{]\s*$/.test(text.slice(end + 1))
      if (data !== undefined && isAlone) return data
    }
  }
  return undefined
}

const FIREWALLS =
  /cloudflare|wordfence|sucuri|mod_?security|imunify|incapsula|akamai|captcha|just a moment|attention required|access denied|firewall/i

export function isFirewallPage({data, status, text, header}: Answer): boolean {
  if (data !== undefined || !/<\w/.test(text)) return false
  return (
    [403, 406].includes(status) ||
    header('cf-mitigated') !== '' ||
    (status !== 404 && FIREWALLS.test(/<(title|h1)[^<>]*>[^<]*/i.exec(text)?.[0] ?? ''))
  )
}

export const USE_AN_EXPORT = 'import an export file instead (Tools → Export in WordPress)'

/** The site, or something before it, would not answer. That says nothing about what is there. */
export class Refusal extends Problem {}

/** WordPress.com has no settings, firewall or log that a site's owner could look at. */
export function problemWith(answer: Answer): Problem {
  const problem = describe(answer)
  if (!/\/wp\/v2\/sites\/[^/]+\//.test(answer.url)) return problem
  return problem instanceof Refusal
    ? new Refusal(problem.reason, `To get it, ${USE_AN_EXPORT}.`)
    : new Problem(problem.reason, `Run the command again, or ${USE_AN_EXPORT}.`)
}

function describe(answer: Answer): Problem {
  const {status, code, data} = answer
  const {host} = new URL(answer.url)
  if (isFirewallPage(answer)) {
    return new Refusal(
      `${host} answered with a firewall’s HTML page (status ${status}) instead of JSON.`,
      `Allow this machine in the firewall, pass the header that it wants in WP_HEADERS, or ${USE_AN_EXPORT}.`,
    )
  }
  if (/^(incorrect_password|invalid_(username|email)|application_passwords_disabled)/.test(code)) {
    return new FatalProblem(
      `${host} refused the credentials in WP_USER and WP_APP_PASSWORD (${code}).`,
      'Create an application password under Users → Profile. Your login password does not work here.',
    )
  }
  if (status === 401 && data === undefined) {
    return new Refusal(
      `${host} is behind a password (status 401).`,
      'Put its header in WP_HEADERS, such as "Authorization: Basic …".',
    )
  }
  if (status === 401 || status === 403) {
    return new Refusal(
      `The REST API of ${host} is closed to this caller (${code || `status ${status}`}).`,
      `Set WP_USER and WP_APP_PASSWORD to an editor’s application password, or ${USE_AN_EXPORT}.`,
    )
  }
  const what = status < 400 ? 'something that is not the expected JSON' : `status ${status}${code && ` (${code})`}`
  const Kind = status === 404 ? Refusal : Problem
  return new Kind(
    `${host} answered with ${what}${asText(asFields(data).message) && status < 500 ? `: ${asText(asFields(data).message).replace(/\.$/, '')}` : ''}.`,
    `Look in the site’s error log and run the command again, or ${USE_AN_EXPORT}.`,
  )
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

/** One site's REST API. */
export class Api {
  readonly root: string
  readonly #http: Http
  /** PHP's own server gives requests that arrive together to one worker, which answers them in turn. */
  readonly #pace = createPacer(100)
  /** The rest wait here rather than in the host's queue, so that downloads go before them. */
  readonly #limit = pLimit(REQUESTS_PER_HOST)
  readonly #askedAhead = new Map<string, Promise<Answer>>()
  /** Sent to the API's own origin only. */
  authorization: string | undefined

  constructor(root: string, http: Http) {
    this.root = root
    this.#http = http
  }

  /** On WordPress.com the site comes after the namespace, and is part of the root. */
  get isHosted(): boolean {
    return /\/wp\/v2\/sites\/[^/]+\/?$/.test(this.root)
  }

  /** WordPress.com's own API for the same site. */
  get hostedV1(): Api {
    return new Api(this.root.replace('/wp/v2/sites/', '/rest/v1.1/sites/'), this.#http)
  }

  /** The same API as the public sees it. */
  get anonymous(): Api {
    return new Api(this.root, this.#http)
  }

  /** Starts a request whose answer the next `get` of the same will take. */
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
