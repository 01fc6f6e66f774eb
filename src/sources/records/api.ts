import {posix} from 'node:path'
import {asProblem, Problem} from '../../lib/errors.ts'
import {decodeStream, detectEncoding, inChunks} from '../../lib/io/encoding.ts'
import type {Http} from '../../lib/io/http.ts'
import {MAX_JSON_SIZE, readUpTo, tooLarge} from '../../lib/io/sizes.ts'
import {isObject} from '../../lib/values.ts'
import {BoundedJson} from './bounded-json.ts'
import type {Found} from './found.ts'
import {parseRecords, recordOrProblem} from './json.ts'
import {recordsIn} from './lists.ts'
import type {RecordsSettings} from './options.ts'
import type {Text} from './rows.ts'

const MAX_PAGE_BYTES = 200_000_000

const pageTooLarge = (limit: number): Problem =>
  tooLarge('An answer', 'Ask for smaller pages, or import from a file.', limit)

interface ApiPage {
  text: Text
  url: URL
  /** Set when the answer is a table or NDJSON. */
  fileType?: string
  /** The URL in the `Link` header. */
  next?: string
}

/** Messages name no query, which can hold a key. */
function fetchPage(pageUrl: string, http: Http, encoding: string | undefined): Promise<ApiPage> {
  return http.get(pageUrl, async (response) => {
    const url = new URL(response.url)
    if (!response.ok) {
      const advice = [401, 403].includes(response.status)
        ? 'Give its key in the `headers` option, from an environment variable.'
        : 'Check the URL, and run the command again.'
      throw new Problem(`${url.origin}${url.pathname} answered ${response.status}.`, advice)
    }
    const bytes = await readUpTo(response.body, MAX_PAGE_BYTES)
    if (!bytes) throw pageTooLarge(MAX_PAGE_BYTES)
    const detected = await detectEncoding(inChunks(bytes), url.host, encoding)
    const text = () => decodeStream(inChunks(bytes), detected)
    if (/^\s*<(!doctype|html)/i.test((await text().next()).value))
      throw new Problem(
        `${url.origin}${url.pathname} gave a web page, not records.`,
        'Use the URL of the API or of the file itself.',
      )
    const described = `${response.headers.get('content-type')} ${posix.extname(url.pathname)}`
    const fileType = /(csv|tsv|ndjson|jsonl)\b/.exec(described)?.[1]
    return {text, url, fileType, next: nextInHeader(response.headers.get('link') ?? '')}
  })
}

function nextInHeader(header: string): string | undefined {
  const links = [...header.matchAll(/<([^>]*)>([^<]*)/g)]
  return links.find(([, , parameters = '']) => /;\s*rel=("[^"]*\bnext\b|next\b)/i.test(parameters))?.[1]
}

/** Whether an answer speaks of further pages, in one of the usual ways, when `count` records have come. */
function promisesMore(part: unknown, records: unknown[], count: number): boolean {
  if (!isObject(part) || part === records[0]) return false
  const fields = Object.entries(part).map(
    ([key, value]) => [key.toLowerCase().replace(/^@odata\.|[_-]/g, ''), value] as const,
  )
  const isPaged = fields.some(([key]) => /^((current|per)?page(size)?|limit|skip|offset)$/.test(key))
  return fields.some(
    ([key, value]) =>
      (/^(next(page|cursor|link|url|pagetoken|pageurl)?|has(more|next|nextpage))$/.test(key) && Boolean(value)) ||
      (key === 'offset' && typeof value === 'string' && /\D/.test(value)) ||
      (isPaged && /^total(count|items|results|docs|elements)?$/.test(key) && Number(value) > count) ||
      promisesMore(value, records, count),
  )
}

/** A JSON API's records, page by page. A URL that gives a table or NDJSON goes to `readFile`. */
export async function* readApi(
  url: string,
  http: Http,
  options: RecordsSettings,
  readFile: (text: Text, name: string) => AsyncIterable<Found>,
): AsyncGenerator<Found> {
  const visited = new Set<string>()
  let count = 0
  for (let next: string | undefined = url; next && !visited.has(next); ) {
    visited.add(next)
    const place = `page ${visited.size}`
    try {
      const page: ApiPage = await fetchPage(next, http, options.encoding)
      if (page.fileType) return yield* readFile(page.text, `.${page.fileType}`)
      const json = await BoundedJson.read(page.text())
      if (!json.isWhole) throw pageTooLarge(MAX_JSON_SIZE)
      const body = parseRecords(json.text)
      const {records, warning} = recordsIn(body, options)
      if (warning && !count) yield {kind: 'warning', warning}
      count += records.length
      for (const [index, record] of records.entries())
        yield recordOrProblem(`${place}, record ${index + 1}`, record, json)
      const following = options.nextPage ? options.nextPage(body, page.url) : page.next
      next = following ? new URL(following, page.url).href : undefined
      if (!next && !options.nextPage && promisesMore(body, records, count)) {
        const reason = 'The answer says that there are more pages, but has no Link header.'
        const problem = new Problem(reason, 'Give their URL with the `nextPage` option.')
        yield {place: `${place} and what follows`, problem}
      }
    } catch (error) {
      const problem = asProblem(error, 'Check what the API answers.')
      if (visited.size === 1) throw problem
      return yield {place: `${place} and what follows`, problem}
    }
  }
}
