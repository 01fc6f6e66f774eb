import type {SanityClient} from '@sanity/client'
import {messageOf} from '../../lib/errors.ts'
import {createPacer, mapAhead} from '../../lib/io/throttle.ts'
import {withoutEmpty} from '../../lib/values.ts'
import type {Document} from '../../model/document.ts'
import {commitWithClient} from './commit.ts'
import {type Dataset, RefusedImage, type Upload} from './dataset.ts'
import {exportDocuments} from './export.ts'
import {RELEASES_API_VERSION} from './releases.ts'
import {statusOf, withRetries} from './requests.ts'

/** Sanity takes 25 uploads and 25 mutation requests a second. */
const UPLOADS_PER_SECOND = 25
const COMMITS_PER_SECOND = 20
/** All headers together, the URL among them, may take 15 KB. */
const ID_BYTES_PER_REQUEST = 7000

function* idGroups(ids: string[]): Generator<string[]> {
  let group: string[] = []
  let size = 0
  for (const id of ids) {
    group.push(id)
    size += id.length + 3
    if (size < ID_BYTES_PER_REQUEST) continue
    yield group
    group = []
    size = 0
  }
  if (group.length) yield group
}

export const showsReleases = (client: Pick<SanityClient, 'config'>): boolean =>
  String(client.config().apiVersion) >= RELEASES_API_VERSION

/** `exported` stands in for the export endpoint. */
export function lakeDataset(given: SanityClient, exported?: () => AsyncIterable<Document>): Dataset {
  const client = showsReleases(given) ? given : given.withConfig({apiVersion: RELEASES_API_VERSION})
  const paceCommit = createPacer(COMMITS_PER_SECOND)
  const paceUpload = createPacer(UPLOADS_PER_SECOND)
  const {projectId, dataset} = client.config()

  async function upload({kind, bytes, extension, dimensions, altText, ...metadata}: Upload): Promise<Document> {
    const isRefusal = (error: unknown): boolean => kind === 'image' && [400, 415, 422].includes(statusOf(error) ?? 0)
    const send = async (): Promise<Document> => {
      await paceUpload()
      const body = bytes.size === bytes.head.length ? bytes.head : bytes.stream()
      return {...(await client.assets.upload(kind, body, {...withoutEmpty(metadata), timeout: 300_000}))}
    }
    return withRetries(send, isRefusal).catch((error) => {
      throw isRefusal(error) ? new RefusedImage(messageOf(error)) : error
    })
  }

  async function read(ids: string[]): Promise<Map<string, Document>> {
    const found = new Map<string, Document>()
    // Unlike a query, this endpoint shows a write as soon as it is committed.
    const readGroup = (group: string[]): Promise<(Document | null)[]> => withRetries(() => client.getDocuments(group))
    for await (const documents of mapAhead(idGroups(ids), 4, readGroup))
      for (const document of documents) if (document) found.set(document._id, document)
    return found
  }

  async function findReferrers(ids: string[]): Promise<string[]> {
    const found: string[] = []
    const options = {perspective: 'raw', useCdn: false} as const
    for (const group of idGroups(ids))
      found.push(...(await client.fetch<string[]>('*[references($ids)]._id', {ids: group}, options)))
    return found
  }

  return {
    label: `${projectId}/${dataset}`,
    assetFolder: () => `https://cdn.sanity.io/{kind}/${projectId}/${dataset}/`,
    scan: exported ?? ((mustContain) => exportDocuments(client, mustContain)),
    hasCdn: true,
    read,
    findReferrers,
    commit: (mutations, transactionId, retries) =>
      commitWithClient(client, paceCommit, mutations, transactionId, retries),
    upload,
  }
}
