import {createServer} from 'node:http'
import {createClient, type SanityClient} from '@sanity/client'
import {serveChildProcesses} from './child-processes.ts'
import {createEndpoints} from './endpoints.ts'
import {listen} from './listen.ts'
import {createListener} from './listener.ts'
import {API_VERSION, DATASET, PROJECT_ID, TOKEN} from './project.ts'
import {Store} from './store.ts'
import {serveThisProcess} from './this-process.ts'
import {transact} from './transaction.ts'
import type {ContentLakeOptions, Intercept, LakeDocument, LoggedRequest} from './types.ts'

export type {ContentLakeOptions, Intercept, LakeDocument, LoggedRequest} from './types.ts'

const SERVER_OPTIONS = {maxHeaderSize: 15_000, keepAliveTimeout: 120_000}

export interface ContentLake {
  projectId: string
  dataset: string
  token: string
  url: string
  /** Holds the token and reads the raw perspective. */
  client: SanityClient
  /** For `run` and `dryRun` of `sanity/migrate` in this process. */
  api: ReturnType<typeof apiConfig>
  /** Makes the Sanity CLI in a child process reach the stand-in. */
  env: Record<string, string>
  requests: LoggedRequest[]
  /** Runs before each request is handled, and may answer in its place. */
  intercept?: Intercept
  documents(): LakeDocument[]
  get(id: string): LakeDocument | undefined
  /** Saves a document as an editor would. Throws where the API would refuse. */
  put(document: LakeDocument): void
  remove(id: string): void
  assetBytes(id: string): Buffer | undefined
  close(): Promise<void>
}

/** Starts an empty stand-in for Sanity's Content Lake that refuses what the real one refuses. */
export async function startContentLake(options: ContentLakeOptions = {}): Promise<ContentLake> {
  const store = new Store()
  const blobs = new Map<string, Buffer>()
  const observer: Pick<ContentLake, 'requests' | 'intercept'> = {requests: []}
  const listener = createListener(createEndpoints(store, blobs, options), observer)
  const server = await listen(createServer(SERVER_OPTIONS, listener))
  const children = await serveChildProcesses(listener, SERVER_OPTIONS)
  const stopRedirecting = serveThisProcess(server.port)
  const url = `http://127.0.0.1:${server.port}`
  const api = apiConfig(server.port)

  // The same object as the listener's, so that it sees `intercept` being set.
  return Object.assign(observer, {
    projectId: PROJECT_ID,
    dataset: DATASET,
    token: TOKEN,
    url,
    api,
    client: createClient({...api, apiHost: url, useCdn: false, perspective: 'raw'}),
    env: children.env,
    documents: () => structuredClone([...store.documents.values()]),
    get: (id: string) => structuredClone(store.documents.get(id)),
    put: (document: LakeDocument) => void transact(store, [{createOrReplace: document}]),
    remove: (id: string) => void transact(store, [{delete: {id}}]),
    assetBytes: (id: string) => blobs.get(String(store.documents.get(id)?.path)),
    async close() {
      stopRedirecting()
      await Promise.all([server.close(), children.close()])
    },
  })
}

function apiConfig(port: number) {
  return {
    projectId: PROJECT_ID,
    dataset: DATASET,
    token: TOKEN,
    apiVersion: API_VERSION,
    // A name, because the runner puts the project id in front of it.
    apiHost: `http://localhost:${port}`,
    useProjectHostname: false,
  } as const
}
