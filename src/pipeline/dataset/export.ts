import type {SanityClient} from '@sanity/client'
import {clock} from '../../lib/clock.ts'
import {FatalProblem, messageOf} from '../../lib/errors.ts'
import {splitLines} from '../../lib/io/files.ts'
import {backOff} from '../../lib/io/throttle.ts'
import {asFields, asText, parseJson} from '../../lib/values.ts'
import type {Document} from '../../model/document.ts'
import {withRetries} from './requests.ts'

const RETRIES = 3

/** The documents in NDJSON, and then the cursor that ends it, if any. A line that lacks `mustContain` is not parsed. */
export async function* parseDocuments(
  chunks: AsyncIterable<Uint8Array>,
  mustContain: string | undefined,
  label: string,
): AsyncGenerator<Document, string> {
  let number = 0
  let cursor = ''
  for await (const {bytes} of splitLines(chunks, label)) {
    number++
    // An error can arrive in mid-stream, as a line without an id.
    if (mustContain && !bytes.includes(mustContain) && bytes.includes('"_id"')) continue
    const text = bytes.toString().trim()
    const line = asFields(parseJson(text))
    if (typeof line._id === 'string') yield line as Document
    else if ('nextCursor' in line) cursor = asText(line.nextCursor)
    else if (text)
      throw new FatalProblem(
        `Line ${number} of ${label} is not a document: the export broke off.`,
        'Export again, or run the command again.',
      )
  }
  return cursor
}

function requestPart(client: SanityClient, cursor: string): Promise<AsyncIterable<Uint8Array>> {
  const {projectId = '', dataset, token, useProjectHostname} = client.config()
  const headers = {
    ...(token ? {authorization: `Bearer ${token}`} : {}),
    ...(useProjectHostname ? {} : {'x-sanity-project-id': projectId}),
  }
  const url = client.getUrl(`/data/export/${dataset}?nextCursor=${encodeURIComponent(cursor)}`)
  return withRetries(async () => {
    const response = await fetch(url, {headers})
    if (!response.ok) throw Object.assign(new Error(`status ${response.status}`), {statusCode: response.status})
    return response.body as unknown as AsyncIterable<Uint8Array>
  })
}

/** One part of an export, asked for again when it breaks off. Returns the next part's cursor. */
async function* readPart(client: SanityClient, cursor: string, mustContain?: string): AsyncGenerator<Document, string> {
  const given = new Set<string>()
  for (let attempt = 0; ; attempt++) {
    const documents = parseDocuments(await requestPart(client, cursor), mustContain, 'the dataset’s export')
    try {
      for (;;) {
        const {done, value} = await documents.next()
        if (done) return value
        if (!given.has(value._id)) yield value
        given.add(value._id)
      }
    } catch (error) {
      if (attempt === RETRIES)
        throw new FatalProblem(
          `The dataset could not be read to its end (${messageOf(error)}).`,
          'Run the command again.',
        )
      await clock.sleep(backOff(attempt))
    }
  }
}

/** Streams the dataset from Sanity's export endpoint. Without a cursor, Sanity would end it after five minutes. */
export async function* exportDocuments(client: SanityClient, mustContain?: string): AsyncGenerator<Document> {
  let cursor = ''
  do cursor = yield* readPart(client, cursor, mustContain)
  while (cursor)
}
