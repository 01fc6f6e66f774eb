import type {SanityClient} from '@sanity/client'
import {fromExportEndpoint} from 'sanity/migrate'
import {FatalProblem} from '../common/errors.ts'
import {asFields, parseJson} from '../common/values.ts'
import {splitLines} from '../io/files.ts'
import type {Document} from './dataset.ts'

/** Streams the dataset from Sanity's export endpoint. */
export async function* exportDocuments(client: SanityClient): AsyncGenerator<Document> {
  const {projectId = '', dataset = '', token = '', apiHost, apiVersion} = client.config()
  const stream = await fromExportEndpoint({projectId, dataset, token, apiHost, apiVersion: `v${apiVersion}` as 'vX'})
  for await (const {bytes} of splitLines(stream as unknown as AsyncIterable<Uint8Array>)) {
    const document = asFields(parseJson(bytes.toString()))
    if (typeof document._id === 'string') yield document as Document
    // An error can arrive in mid-stream. With part of the dataset unknown, nothing could be compared safely.
    else if (bytes.length) throw new FatalProblem('Sanity’s export of the dataset broke off.', 'Run the command again.')
  }
}
