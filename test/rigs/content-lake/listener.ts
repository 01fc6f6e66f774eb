import type {IncomingMessage, RequestListener, ServerResponse} from 'node:http'
import {buffer} from 'node:stream/consumers'
import type {Endpoints} from './endpoints.ts'
import {DATASET, TOKEN} from './project.ts'
import {httpRefusal, Refusal} from './refusals.ts'
import type {Intercept, LakeMutation, LoggedRequest, Reply, RequestKind} from './types.ts'

const MAX_MUTATION_BYTES = 4_000_000
const MAX_BODY_BYTES = 100_000_000
const MAX_WRITES_A_SECOND = 25

interface Observer {
  requests: LoggedRequest[]
  intercept?: Intercept
}

/** Does what is common to all endpoints: logging, interception, the token, and limits on size and rate. */
export function createListener(endpoints: Endpoints, observer: Observer): RequestListener {
  const rateLimits = {mutate: createRateLimit(), upload: createRateLimit()}

  async function answer(request: IncomingMessage, logged: LoggedRequest): Promise<Reply | 'reset'> {
    const {kind, method, path} = logged
    const {dataset, ...address} = parseAddress(path)
    const isWrite = kind === 'mutate' || kind === 'upload'
    // Counted on arrival, so that a slow body or hook does not move a request into another second.
    const isTooFast = isWrite && !rateLimits[kind]()
    const bytes = await buffer(request)
    const body = kind === 'upload' ? bytes : parseJson(bytes)
    if (kind === 'mutate') logged.mutations = (body as {mutations?: LakeMutation[]} | undefined)?.mutations

    const interception = await observer.intercept?.({kind, method, path, body})
    if (interception && interception !== 'commit-then-reset') return interception

    const token = request.headers.authorization?.replace(/^bearer /i, '')
    const maxBytes = kind === 'mutate' ? MAX_MUTATION_BYTES : MAX_BODY_BYTES
    if (token ? token !== TOKEN : isWrite) throw httpRefusal(401, 'Session not found')
    if (dataset && dataset !== DATASET) throw httpRefusal(404, `Dataset "${dataset}" not found`)
    if (isWrite && method !== 'POST') throw httpRefusal(405, 'Writes must be posted')
    if (isTooFast) throw httpRefusal(429, 'API rate limit exceeded')
    if (bytes.length > maxBytes) throw httpRefusal(413, `Request body exceeds limit of ${maxBytes} bytes`)

    const contentType = request.headers['content-type']
    const reply = await endpoints[kind]({...address, body, contentType, authorized: token === TOKEN})
    return interception ? 'reset' : reply
  }

  return async (request, response) => {
    const {url: path = '/', method = 'GET'} = request
    const logged: LoggedRequest = {kind: parseAddress(path).kind, method, path, status: 0}
    observer.requests.push(logged)
    const reply = await answer(request, logged).catch(
      (error) => (error instanceof Refusal ? error : httpRefusal(500, String(error))).reply,
    )
    if (reply === 'reset') {
      request.socket.destroy()
    } else {
      logged.status = reply.status
      send(response, reply)
    }
  }
}

function parseAddress(path: string) {
  // The migration runner starts its paths with two slashes.
  const {pathname, searchParams: params} = new URL(path.replace(/^\/+/, '/'), 'http://localhost')
  const [, apiVersion = '1', route = ''] = /^(?:\/v([\d-]+|X))?(.*)$/.exec(pathname) ?? []
  const [, action, dataset] =
    /^\/(?:data\/(mutate|query|doc|export)|assets\/(?:images|files))\/([^/]+)/.exec(route) ?? []
  const kind = (action ?? (dataset ? 'upload' : 'other')) as RequestKind
  return {kind, dataset, apiVersion, route, params}
}

function createRateLimit(): () => boolean {
  let second = 0
  let count = 0
  return () => {
    const now = Math.floor(Date.now() / 1000)
    count = now === second ? count + 1 : 1
    second = now
    // A real second holds that many seconds of the tests' fast clock.
    return count <= MAX_WRITES_A_SECOND * Number(process.env.TEST_CLOCK_SPEED ?? 1)
  }
}

function parseJson(bytes: Buffer): unknown {
  try {
    return bytes.length > 0 ? JSON.parse(bytes.toString()) : undefined
  } catch {
    throw httpRefusal(400, 'The body is not JSON')
  }
}

function send(response: ServerResponse, {status, body = '', headers}: Reply): void {
  const isJson = typeof body !== 'string' && !Buffer.isBuffer(body)
  response.writeHead(status, {...(isJson && {'content-type': 'application/json'}), ...headers})
  response.end(isJson ? JSON.stringify(body) : body)
}
