import type {SanityClient} from '@sanity/client'
import {FatalProblem} from '../common/errors.ts'
import {asFields, parseJson} from '../common/values.ts'
import {splitLines} from '../io/files.ts'
import type {Document} from './dataset.ts'
import {withRetries} from './requests.ts'

/** The documents in NDJSON. A line that lacks `mustContain` is not parsed. */
export async function* parseDocuments(
  chunks: AsyncIterable<Uint8Array>,
  mustContain: string | undefined,
  label: string,
): AsyncGenerator<Document> {
  let number = 0
  for await (const {bytes} of splitLines(chunks)) {
    number++
    // An error can arrive in mid-stream, as a line without an id.
    if (mustContain && !bytes.includes(mustContain) && bytes.includes('"_id"')) continue
    const text = bytes.toString().trim()
    const document = asFields(parseJson(text))
    if (typeof document._id === 'string') yield document as Document
    else if (text)
      throw new FatalProblem(
        `Line ${number} of ${label} is not a document: the export broke off.`,
        'Export again, or run the command again.',
      )
  }
}

/** Streams the dataset from Sanity's export endpoint, which the client has no method for. */
export async function* exportDocuments(client: SanityClient, mustContain?: string): AsyncGenerator<Document> {
  const {projectId = '', dataset, token, useProjectHostname} = client.config()
  const headers = {
    ...(token ? {authorization: `Bearer ${token}`} : {}),
    ...(useProjectHostname ? {} : {'x-sanity-project-id': projectId}),
  }
  const body = await withRetries(async () => {
    const response = await fetch(client.getUrl(`/data/export/${dataset}`), {headers})
    if (!response.ok) throw Object.assign(new Error(`status ${response.status}`), {statusCode: response.status})
    return response.body as unknown as AsyncIterable<Uint8Array>
  })
  yield* parseDocuments(body, mustContain, 'the dataset’s export')
}
