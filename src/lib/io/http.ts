import {setTimeout as sleep} from 'node:timers/promises'
import pLimit, {type LimitFunction} from 'p-limit'
import type {Dispatcher, Response} from 'undici'
import {clock} from '../clock.ts'
import {FatalProblem, messageOf, Problem} from '../errors.ts'
import {asFields, asText} from '../values.ts'
import {
  bareHost,
  guardedLookup,
  isAllowed,
  publicAddresses,
  RefusedAddress,
  type Resolver,
  rangeOf,
  systemResolver,
} from './address-guard.ts'
import {backOff} from './throttle.ts'

export const REQUESTS_PER_HOST = 4
const MAX_REDIRECTS = 8
const RATE_LIMIT_RETRIES = 8
/** After this many time-outs in a row, a host counts as down for as long as those time-outs took together. */
const MAX_SILENCES = 8
const LONGEST_WAIT = 300_000
// Many hosts refuse the bare name of an HTTP library.
const USER_AGENT = 'Mozilla/5.0 (compatible; sanity-replatform)'

function explainCode(code: string): string {
  if (/TIMEOUT/.test(code)) return 'it timed out'
  return /ENOTFOUND|EAI_AGAIN/.test(code) ? 'its name was not found' : code
}

class NetworkProblem extends Problem {
  readonly code: string

  constructor(url: URL, error: unknown) {
    const cause = asFields(error instanceof Error ? (error.cause ?? error) : error)
    const code = asText(cause.code)
    const explanation = explainCode(code) || asText(cause.message) || messageOf(error)
    super(
      `${url.host} did not answer (${explanation}).`,
      'Check the URL and your connection, then run the command again.',
    )
    this.code = code
  }
}

interface HttpOptions {
  /** Seconds of silence after which a request is given up. */
  timeout?: number
  allowedHosts?: string[]
  resolver?: Resolver
}

interface RequestOptions {
  retries?: number
  headers?: (url: URL) => Record<string, string>
  /** Fail at once while the host is down: a hundred dead images must not cost a hundred time-outs. */
  skipsDownHost?: boolean
  /** `false` hands a redirect to `read`. */
  followsRedirects?: boolean
}

interface AttemptOptions {
  headers: Record<string, string> | undefined
  followsRedirects: boolean
  mayRetry(isRateLimit: boolean): boolean
}

interface Host {
  limit: LimitFunction
  pausedUntil: number
  successes: number
  silences: number
  downUntil: number
}

type Attempt<T> = {value: T} | {redirect: URL} | {wait: number; isRateLimit: boolean}

interface Agents {
  open: Dispatcher
  guarded: Dispatcher
  proxied?: Dispatcher
}

async function createAgents(timeout: number, resolver: Resolver): Promise<Agents> {
  const {Agent, EnvHttpProxyAgent} = await import('undici')
  const timeouts = {headersTimeout: timeout, bodyTimeout: timeout}
  const open = new Agent(timeouts)
  const guarded = new Agent({...timeouts, connect: {lookup: guardedLookup(resolver)}})
  const variables = ['HTTPS_PROXY', 'https_proxy', 'HTTP_PROXY', 'http_proxy'].filter((name) => process.env[name])
  try {
    return {open, guarded, proxied: variables.length ? new EnvHttpProxyAgent(timeouts) : undefined}
  } catch {
    throw new FatalProblem(
      `The proxy in ${variables.join(' or ')} is not a valid URL.`,
      'Write it like http://proxy.example:3128.',
    )
  }
}

function retryAfter({headers}: Response): number | undefined {
  const value = headers.get('retry-after')
  const wait = value && /^\d+$/.test(value) ? Number(value) * 1000 : Date.parse(value ?? '') - Date.now()
  return Number.isNaN(wait) ? undefined : Math.min(Math.max(wait, 0), LONGEST_WAIT)
}

/** GET requests that are gentle on a host, outlast its faults, and reach no private address unless it is allowed. */
export class Http {
  readonly resolver: Resolver
  readonly #allowed: string[]
  readonly #hosts = new Map<string, Host>()
  readonly #headers = new Map<string, Record<string, string>>()
  /** Made at the first request, since undici is slow to load and a run from files may need none. */
  #agents: Promise<Agents> | undefined
  readonly #timeout: number
  readonly #closing = new AbortController()

  #onFirstAnswer = (): void => {}
  readonly #firstAnswer = new Promise<void>((resolve) => {
    this.#onFirstAnswer = resolve
  })

  constructor({timeout = 30, allowedHosts = [], resolver = systemResolver}: HttpOptions = {}) {
    this.resolver = resolver
    this.#timeout = timeout * 1000
    this.#allowed = [...allowedHosts]
  }

  allow(hosts: string[]): void {
    this.#allowed.push(...hosts)
  }

  /** Headers for every request to this origin. They do not follow a redirect to another origin. */
  sendTo(origin: string, headers: Record<string, string>): void {
    this.#headers.set(origin, {...this.#headers.get(origin), ...headers})
  }

  /** `read` runs within the retries, so a body that breaks off is fetched again. */
  async get<T>(
    start: string,
    read: (response: Response) => Promise<T>,
    {retries = 3, headers, skipsDownHost, followsRedirects = true}: RequestOptions = {},
  ): Promise<T> {
    let url = new URL(start)
    let failures = 0
    let refusals = 0
    for (let redirects = 0; redirects <= MAX_REDIRECTS; ) {
      const host = this.#host(url)
      const mayRetry = (isRateLimit: boolean): boolean =>
        isRateLimit ? refusals < RATE_LIMIT_RETRIES : failures < retries
      const attempt = await host.limit(() => {
        if (skipsDownHost && host.downUntil > Date.now()) throw new NetworkProblem(url, {code: 'TIMEOUT'})
        return this.#attempt(url, host, read, {headers: headers?.(url), followsRedirects, mayRetry})
      })
      if ('value' in attempt) return attempt.value
      if ('redirect' in attempt) {
        url = attempt.redirect
        redirects++
        continue
      }
      const wait = Math.max(attempt.wait, backOff(attempt.isRateLimit ? refusals++ : failures++))
      if (attempt.isRateLimit) host.pausedUntil = Math.max(host.pausedUntil, clock.now() + wait)
      host.limit.concurrency = attempt.isRateLimit ? 1 : Math.max(1, host.limit.concurrency - 1)
      host.successes = 0
      await clock.sleep(wait, this.#closing.signal)
    }
    throw new Problem(
      `${new URL(start).host} redirects in a circle.`,
      'Open the URL in a browser, and use the one where it ends.',
    )
  }

  /**
   * Does `work`, which keeps the processor busy, while `opening` waits for a site. `work` begins just after the site's
   * first answer, so that it delays neither the first request nor the second.
   */
  async whileWaiting<Opened, Result>(opening: Promise<Opened>, work: () => Promise<Result>): Promise<[Opened, Result]> {
    await Promise.race([opening, this.#firstAnswer.then(() => sleep(20))])
    return Promise.all([opening, work()])
  }

  async close(): Promise<void> {
    this.#closing.abort()
    await Promise.all(Object.values((await this.#agents) ?? {}).map((agent) => agent?.destroy()))
  }

  #host(url: URL): Host {
    const host = this.#hosts.get(url.host) ?? {
      limit: pLimit(REQUESTS_PER_HOST),
      pausedUntil: 0,
      successes: 0,
      silences: 0,
      downUntil: 0,
    }
    this.#hosts.set(url.host, host)
    return host
  }

  async #dispatcher(url: URL): Promise<Dispatcher> {
    if (!/^https?:$/.test(url.protocol))
      throw new Problem(`A ${url.protocol} URL cannot be fetched.`, 'Use an http or https URL.')
    this.#agents ??= createAgents(this.#timeout, this.resolver)
    const {open, guarded, proxied} = await this.#agents
    const range = rangeOf(bareHost(url))
    const proxy = url.protocol === 'https:' || process.env.HTTP_PROXY || process.env.http_proxy ? proxied : undefined
    if (isAllowed(url, this.#allowed))
      return range === 'loopback' || url.hostname === 'localhost' ? open : (proxy ?? open)
    if (range && range !== 'unicast') throw new RefusedAddress(url.host)
    if (!proxy) return guarded
    // A name that does not resolve here is no fault: the proxy may be able to resolve it.
    await publicAddresses(bareHost(url), this.resolver).catch((error) => {
      if (error instanceof RefusedAddress) throw error
    })
    return proxy
  }

  async #attempt<T>(
    url: URL,
    host: Host,
    read: (response: Response) => Promise<T>,
    {headers: extraHeaders, followsRedirects, mayRetry}: AttemptOptions,
  ): Promise<Attempt<T>> {
    this.#closing.signal.throwIfAborted()
    while (host.pausedUntil > clock.now()) await clock.sleep(host.pausedUntil - clock.now(), this.#closing.signal)
    const dispatcher = await this.#dispatcher(url)
    const {fetch} = await import('undici')
    let response: Response | undefined
    try {
      const headers = {'user-agent': USER_AGENT, ...this.#headers.get(url.origin), ...extraHeaders}
      response = await fetch(url, {dispatcher, headers, redirect: 'manual'})
      Object.assign(host, {silences: 0, downUntil: 0})
      this.#onFirstAnswer()
      const {status} = response
      const location = response.headers.get('location')
      if (followsRedirects && status >= 300 && status < 400 && location)
        return {redirect: new URL(Buffer.from(location, 'latin1').toString(), url)}
      const wait = retryAfter(response)
      const isRateLimit = status === 429 || (status === 503 && wait !== undefined)
      if ((isRateLimit || status >= 500 || status === 408) && mayRetry(isRateLimit))
        return {wait: wait ?? 0, isRateLimit}
      const value = await read(response)
      if (++host.successes % 20 === 0) host.limit.concurrency = Math.min(REQUESTS_PER_HOST, host.limit.concurrency + 1)
      return {value}
    } catch (error) {
      const cause = error instanceof Error && error.cause instanceof Problem ? error.cause : error
      if (cause instanceof Problem) throw cause
      const problem = new NetworkProblem(url, error)
      if (/TIME(D)?OUT/.test(problem.code) && ++host.silences >= MAX_SILENCES)
        host.downUntil = Date.now() + MAX_SILENCES * this.#timeout
      if (/ENOTFOUND|EAI_AGAIN|CERT|SELF_SIGNED/.test(problem.code) || !mayRetry(false)) throw problem
      return {wait: 0, isRateLimit: false}
    } finally {
      if (response && !response.bodyUsed) await response.body?.cancel().catch(() => {})
    }
  }
}
