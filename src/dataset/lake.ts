import {setTimeout as sleep} from 'node:timers/promises'
import type {SanityClient} from '@sanity/client'
import {FatalProblem, messageOf, Problem} from '../common/errors.ts'
import {asFields, withoutEmpty} from '../common/values.ts'
import {backOff, createPacer, mapAhead} from '../io/throttle.ts'
import {type Dataset, type Document, RefusedImage, type Upload} from './dataset.ts'

/** Sanity takes 25 uploads and 25 mutation requests a second. */
const UPLOADS_PER_SECOND = 24
/** The runner sends an empty request before each transaction. */
const TRANSACTIONS_PER_SECOND = 10
const RETRIES = 6
/** All headers together, the address among them, may take 15 KB. */
const ID_BYTES_PER_REQUEST = 7000
const SCAN_PAGE = 500

export function statusOf(error: unknown): number | undefined {
  const {statusCode} = asFields(error)
  return typeof statusCode === 'number' ? statusCode : undefined
}

function explain(error: unknown): Problem {
  const status = statusOf(error)
  // Other refusals quote ids and file names, which may hold these words.
  if (status === 402 || (status === 403 && /quota|plan limit/i.test(messageOf(error)))) {
    return new FatalProblem(
      `The Sanity project’s quota is spent (${messageOf(error)}).`,
      'Free some room or change the plan at sanity.io/manage, then run the command again.',
    )
  }
  if (status === 401 || status === 403) {
    return new FatalProblem(
      `Sanity refused the token (status ${status}).`,
      'Run `sanity login`, or set SANITY_AUTH_TOKEN to a token with the Editor role.',
    )
  }
  return new Problem(`Sanity answered: ${messageOf(error).replace(/\.$/, '')}.`, 'Run the command again.')
}

/** The client retries neither uploads nor mutations. */
export async function withRetries<T>(
  request: () => Promise<T>,
  isExpected: (error: unknown) => boolean = () => false,
): Promise<T> {
  for (let attempt = 0; ; attempt++) {
    try {
      return await request()
    } catch (error) {
      if (isExpected(error)) throw error
      const status = statusOf(error) ?? 500
      const problem = explain(error)
      if (problem instanceof FatalProblem || (status < 500 && status !== 429) || attempt === RETRIES) throw problem
      await sleep(status === 429 ? Math.max(1000, backOff(attempt)) : backOff(attempt))
    }
  }
}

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

async function* queryAll(client: SanityClient): AsyncGenerator<Document> {
  for (let after: string | undefined = ''; after !== undefined; ) {
    const parameters: {after: string} = {after}
    const page = await withRetries(() =>
      client.fetch<Document[]>(`*[_id > $after] | order(_id) [0...${SCAN_PAGE}]`, parameters, {
        perspective: 'raw',
        useCdn: false,
      }),
    )
    yield* page
    after = page.length === SCAN_PAGE ? page.at(-1)?._id : undefined
  }
}

/** `exported` is the export that the migration runner has made anyway. */
export function lakeDataset(client: SanityClient, exported?: () => AsyncIterable<Document>): Dataset {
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
    for await (const documents of mapAhead(idGroups(ids), 4, (group) =>
      withRetries(() => client.getDocuments<Document>(group)),
    )) {
      for (const document of documents) if (document) found.set(document._id, document)
    }
    return found
  }

  return {
    label: `${projectId}/${dataset}`,
    assetFolder: () => `https://cdn.sanity.io/{kind}/${projectId}/${dataset}/`,
    scan: exported ?? (() => queryAll(client)),
    read,
    upload,
    pace: createPacer(TRANSACTIONS_PER_SECOND),
  }
}
