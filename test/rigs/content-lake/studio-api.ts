import {createSecureServer, type Http2ServerRequest, type Http2ServerResponse} from 'node:http2'
import {text} from 'node:stream/consumers'
import {createCertificate} from './child-processes.ts'
import type {ContentLake} from './index.ts'
import {listen} from './listen.ts'
import {DATASET, PROJECT_ID} from './project.ts'
import {runQuery} from './query.ts'
import type {LakeDocument, LakeMutation} from './types.ts'

const ROLES = [{name: 'administrator', title: 'Administrator'}]
const USER = {id: 'tester', name: 'Tester', displayName: 'Tester', email: 'tester@example.com', roles: ROLES}
const PROJECT = {id: PROJECT_ID, displayName: 'Stand-in', organizationId: 'club', members: [USER], metadata: {}}

/** What a Studio asks about its user and project, by route. */
const ANSWERS: [RegExp, unknown][] = [
  [/^\/users\/me\/keyvalue/, []],
  [/^\/users\/|^\/projects\/\w+\/users\//, USER],
  [/^\/auth\/id/, {id: USER.id, expiry: 4_000_000_000}],
  [/^\/check\/cors/, {result: {allowed: true, withCredentials: true}}],
  [/\/acl$/, [{filter: '_id in path("**")', permissions: ['read', 'update', 'create', 'history']}]],
  [/\/grants$/, {}],
  [/\/datasets$/, [{name: DATASET, aclMode: 'public'}]],
  [/^\/projects\/\w+$/, PROJECT],
  [/^\/projects$/, [PROJECT]],
  [/\/features$|\/user-applications$/, []],
  [/^\/data\/history\/\w+\/events/, {events: {}}],
  [/^\/data\/history\/\w+\/documents/, {documents: []}],
  [/^\/data\/history\//, ''],
  [/^\/journey\//, null],
  [/^\/intake\/telemetry-status/, {status: 'denied'}],
]

interface Action {
  actionType: string
  draftId: string
  publishedId: string
  attributes: LakeDocument
  patch: object
}

/**
 * What a Studio in a browser needs on top of the stand-in: a signed-in user, CORS, listeners and the edit actions.
 * It speaks HTTP/2, as a Studio holds more listeners open than HTTP/1 allows.
 */
export async function serveStudioApi(lake: ContentLake) {
  const listeners = new Map<Http2ServerResponse, URLSearchParams>()
  const headers = {authorization: `Bearer ${lake.token}`, 'content-type': 'application/json'}

  function mutationsOf({actionType, draftId, publishedId, attributes, patch}: Action): LakeMutation[] {
    if (actionType === 'sanity.action.document.create') return [{createIfNotExists: attributes}]
    if (actionType !== 'sanity.action.document.edit') throw new Error(`The stand-in lacks ${actionType}`)
    const published = lake.get(publishedId)
    return [...(published ? [{createIfNotExists: {...published, _id: draftId}}] : []), {patch: {...patch, id: draftId}}]
  }

  async function announce(before: LakeDocument | undefined, after: LakeDocument): Promise<void> {
    const event = {
      documentId: after._id,
      transactionId: after._rev,
      previousRev: before?._rev,
      resultRev: after._rev,
      transition: before ? 'update' : 'appear',
      identity: USER.id,
      timestamp: after._updatedAt,
      visibility: 'query',
      transactionCurrentEvent: 1,
      transactionTotalEvents: 1,
      mutations: [{createOrReplace: after}],
      // Mendoza patches that replace the whole document.
      effects: {apply: [0, after], revert: [0, before ?? null]},
    }
    for (const [response, params] of listeners) {
      const variables = [...params].filter(([name]) => name.startsWith('$'))
      const matches = await runQuery(
        new Map([[after._id, after]]),
        params.get('query') ?? '*',
        Object.fromEntries(variables.map(([name, value]) => [name.slice(1), JSON.parse(value)])),
      ).catch(() => [])
      if (Array.isArray(matches) && matches.length)
        response.write(`event: mutation\ndata: ${JSON.stringify(event)}\n\n`)
    }
  }

  async function mutate(mutations: LakeMutation[], transactionId?: string): Promise<Response> {
    const before = new Map(lake.documents().map((document) => [document._id, document]))
    const body = JSON.stringify({mutations, transactionId})
    const reply = await fetch(`${lake.url}/v1/data/mutate/${DATASET}?returnIds=true`, {method: 'POST', headers, body})
    for (const document of lake.documents()) {
      if (document._rev !== before.get(document._id)?._rev) await announce(before.get(document._id), document)
    }
    return reply
  }

  async function answer(request: Http2ServerRequest, route: string, url: URL): Promise<Response> {
    const body = (await text(request)) || undefined
    if (/^\/data\/(actions|mutate)\//.test(route)) {
      const {actions, mutations, transactionId} = JSON.parse(body ?? '{}')
      return mutate(mutations ?? actions.flatMap(mutationsOf), transactionId)
    }
    if (/^\/(data\/(query|doc)|images|files)\//.test(route)) {
      // groq-js has no text::query, with which lists filter by an empty search.
      const query = url.searchParams.get('query')
      if (query) url.searchParams.set('query', query.replaceAll(/\[@, _id\] match text::query\(\$__query\)/g, 'true'))
      return fetch(lake.url + url.pathname + url.search, {method: request.method, headers, body})
    }
    if (/\.(js|css|woff2)$/.test(route)) {
      return new Response('', {headers: {'content-type': route.endsWith('.css') ? 'text/css' : 'text/javascript'}})
    }
    // No dataset for comments and tasks.
    if (url.searchParams.has('addonFor')) return Response.json([])
    const [, known = {}] = ANSWERS.find(([pattern]) => pattern.test(route)) ?? []
    return known === '' ? new Response('') : Response.json(known)
  }

  const {cert, private: key} = await createCertificate()
  const server = createSecureServer({cert, key}, async (request, response) => {
    const url = new URL(request.url, 'https://api.sanity.io')
    const route = url.pathname.replace(/^\/v([\d-]+|X)/, '')
    response.setHeader('access-control-allow-origin', request.headers.origin ?? '*')
    response.setHeader('access-control-allow-credentials', 'true')
    response.setHeader('access-control-allow-methods', 'GET, POST, PUT, PATCH, DELETE')
    response.setHeader('access-control-allow-headers', request.headers['access-control-request-headers'] ?? '')
    if (request.method === 'OPTIONS') return void response.writeHead(204).end()
    if (/^\/data\/(listen|live)\/|\/listen$/.test(route)) {
      response.writeHead(200, {'content-type': 'text/event-stream'})
      response.write('event: welcome\ndata: {"listenerName":"stand-in"}\n\n')
      if (route.startsWith('/data/listen/')) listeners.set(response, url.searchParams)
      return void response.on('close', () => listeners.delete(response))
    }
    const reply = await answer(request, route, url).catch((error) => new Response(String(error), {status: 500}))
    const bytes = Buffer.from(await reply.arrayBuffer())
    response.writeHead(reply.status, {'content-type': reply.headers.get('content-type') ?? 'application/octet-stream'})
    response.end(bytes)
  })
  return listen(server)
}
