export interface LakeDocument {
  _id: string
  _type: string
  _rev?: string
  _createdAt?: string
  _updatedAt?: string
  [field: string]: unknown
}

type Selection = {id?: string; query?: string; params?: Record<string, unknown>}

export interface LakeMutation {
  create?: LakeDocument
  createIfNotExists?: LakeDocument
  createOrReplace?: LakeDocument
  patch?: Selection & {ifRevisionID?: string; [operation: string]: unknown}
  delete?: Selection
}

export type RequestKind = 'mutate' | 'upload' | 'query' | 'doc' | 'export' | 'other'

export interface LoggedRequest {
  kind: RequestKind
  method: string
  /** With the query string. */
  path: string
  /** 0 while unanswered, and after a reset. */
  status: number
  mutations?: LakeMutation[]
}

export interface Reply {
  status: number
  /** A string or a Buffer is sent as it is, anything else as JSON. */
  body?: unknown
  headers?: Record<string, string>
}

export interface InterceptedRequest {
  kind: RequestKind
  method: string
  path: string
  /** The bytes of an upload, otherwise the parsed JSON. */
  body: unknown
}

/** `commit-then-reset` handles the request and loses the answer. */
type Interception = undefined | Reply | 'reset' | 'commit-then-reset'

// biome-ignore lint/suspicious/noConfusingVoidType: a hook that only observes returns nothing
export type Intercept = (request: InterceptedRequest) => Interception | void | Promise<Interception | void>

export interface ContentLakeOptions {
  /** Seeds the commit delays. */
  seed?: number
  /** A transaction commits after a random number of milliseconds in this range. */
  commitDelay?: [min: number, max: number]
  /** Milliseconds added to every mutation request. */
  mutationDelay?: number
  /** Milliseconds added to every upload. */
  uploadDelay?: number
  /** Milliseconds before queries see a write made with `visibility=async`. */
  queryLag?: number
}
