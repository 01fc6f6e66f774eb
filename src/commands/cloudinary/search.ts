import {clock} from '../../lib/clock.ts'
import {FatalProblem, Problem, UsageProblem} from '../../lib/errors.ts'
import {readAnswer} from '../../lib/io/json-size.ts'
import {backOff} from '../../lib/io/throttle.ts'
import {percentDecode} from '../../lib/text.ts'
import {asFields, asObjects, asText, type Fields, parseJson} from '../../lib/values.ts'
import type {Search} from './options.ts'

const RETRIES = 4

export interface Account {
  cloud?: string
  search: Search
  /** Removes the secret from a text. */
  redact(text: string): string
}

/** Cloudinary's SDK is not used: its errors carry the secret, and this is one request. */
export function openAccount(injected: Search | undefined, timeout = 30): Account {
  const [, key = '', secret = '', cloud = '', query] =
    /^cloudinary:\/\/([^:]+):(.+)@([\w-]+)\/?(?:\?(.*))?$/.exec(process.env.CLOUDINARY_URL?.trim() ?? '') ?? []
  const credentials = Buffer.from(`${key}:${percentDecode(secret)}`).toString('base64')
  const redact = (text: string): string =>
    secret
      ? [secret, percentDecode(secret), credentials].reduce((rest, hidden) => rest.replaceAll(hidden, '…'), text)
      : text
  if (injected) return {cloud: cloud || undefined, search: injected, redact}
  const prefix = new URLSearchParams(query).get('upload_prefix') ?? 'https://api.cloudinary.com'
  if (!secret || !URL.canParse(prefix))
    throw new UsageProblem(
      'CLOUDINARY_URL is not set, or is malformed.',
      'Set it to cloudinary://KEY:SECRET@CLOUD, as Cloudinary’s console shows it.',
    )

  const search: Search = async (request) => {
    const response = await fetch(`${prefix.replace(/\/$/, '')}/v1_1/${cloud}/resources/search`, {
      method: 'POST',
      headers: {authorization: `Basic ${credentials}`, 'content-type': 'application/json'},
      body: JSON.stringify(request),
      redirect: 'error',
      signal: AbortSignal.timeout(timeout * 1000),
    })
    const body = asFields(
      parseJson(await readAnswer(response, 'Check the URL in CLOUDINARY_URL, and any proxy before it.')),
    )
    if (response.ok && Array.isArray(body.resources))
      return {resources: asObjects(body.resources), next_cursor: asText(body.next_cursor) || undefined}
    const details = {
      http_code: response.ok ? 502 : response.status,
      reset: response.headers.get('x-featureratelimit-reset'),
    }
    throw Object.assign(new Error(asText(asFields(body.error).message) || 'no explanation'), details)
  }
  return {cloud, search, redact}
}

const quoted = (publicId: string): string => `"${publicId.replace(/["*\\]/g, '\\$&')}"`

/** Fetches current data for batches of assets. */
export class Searcher {
  calls = 0
  readsMetadata: boolean
  readonly #account: Account
  #stopped: Problem | undefined

  constructor(account: Account, needsMetadata: boolean) {
    this.#account = account
    this.readsMetadata = needsMetadata
  }

  async find(resourceType: string, publicIds: string[]): Promise<Fields[]> {
    const expression = `resource_type:${resourceType.replace(/\W/g, '')} AND (${publicIds.map((id) => `public_id=${quoted(id)}`).join(' OR ')})`
    const resources: Fields[] = []
    let cursor: string | undefined
    do {
      const page = await this.#page(expression, cursor)
      resources.push(...page.resources)
      cursor = page.next_cursor === cursor ? undefined : page.next_cursor
    } while (cursor)
    return resources
  }

  async #page(expression: string, cursor: string | undefined): ReturnType<Search> {
    for (let attempt = 0; ; attempt++) {
      if (this.#stopped) throw this.#stopped
      const fields = this.readsMetadata ? ['tags', 'metadata'] : ['tags']
      try {
        this.calls++
        const request = {expression, max_results: 500, with_field: fields}
        return await this.#account.search(cursor ? {...request, next_cursor: cursor} : request)
      } catch (error) {
        if (error instanceof Problem) throw error
        await this.#recover(error, fields, attempt)
      }
    }
  }

  /** Prepares the next attempt after a failed search, stops all searches, or throws for this search alone. */
  async #recover(error: unknown, fields: string[], attempt: number): Promise<void> {
    // Only these fields are read: the SDK's error holds the credentials beside them.
    const {http_code: status = 503, message, reset} = asFields(asFields(error).error ?? error)
    const text = this.#account.redact(asText(message)).replace(/\.$/, '')
    const isRefusal = Number(status) < 500 && status !== 429
    if (status === 420 || (status === 429 && (/api operations/i.test(text) || attempt === RETRIES))) {
      const resets = /try again on (.+)/i.exec(text)?.[1] ?? asText(reset)
      this.#stopped = new Problem(
        `Cloudinary’s quota for this hour is spent. It resets ${resets ? `on ${resets}` : 'within the hour'}.`,
        'What was fetched is saved. Run the command again then.',
      )
    } else if (status === 401) {
      this.#stopped = new FatalProblem(
        'Cloudinary refused the credentials.',
        'Check the key, the secret and the cloud’s name in CLOUDINARY_URL.',
      )
    } else if (isRefusal && fields.includes('metadata')) {
      // Structured metadata needs a higher search plan.
      this.readsMetadata = false
    } else if (isRefusal || attempt >= RETRIES) {
      throw new Problem(`Cloudinary’s search failed (${status}): ${text}.`, 'Run the command again.')
    } else await clock.sleep(backOff(attempt))
  }
}
