import {createServer} from 'node:http'
import {onTestFinished} from 'vitest'

/** A server on loopback for one test. `handle` returns a body, a status, or nothing when it has answered itself. */
export async function serve(handle) {
  const requests = []
  const server = createServer(async (request, response) => {
    const url = new URL(request.url, origin)
    requests.push({path: request.url, headers: request.headers})
    const answer = await handle(url, response, request)
    if (typeof answer === 'number') response.writeHead(answer).end()
    else if (answer !== undefined)
      response.end(typeof answer === 'string' || Buffer.isBuffer(answer) ? answer : JSON.stringify(answer))
  })
  await new Promise((resolve) => server.listen(0, '127.0.0.1', resolve))
  const origin = `http://127.0.0.1:${server.address().port}`
  onTestFinished(() => {
    server.closeAllConnections()
    server.close()
  })
  return {origin, host: new URL(origin).host, requests, paths: () => requests.map(({path}) => path)}
}

/** Serves `files`, by their decoded path below the uploads folder. */
export function serveUploads(files) {
  return serve((url) => {
    try {
      return files[decodeURIComponent(url.pathname).replace('/wp-content/uploads/', '')] ?? 404
    } catch {
      return 400
    }
  })
}
