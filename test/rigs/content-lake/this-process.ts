import https from 'node:https'
import {connect} from 'node:net'
import {PROJECT_ID} from './project.ts'

const ports: number[] = []
let isInstalled = false

/**
 * Two callers ignore a client's `apiHost` or its scheme. The migration runner fetches
 * `https://<project>.<apiHost>`, and @sanity/import asks cdn.sanity.io whether an asset exists.
 * Sends both to the stand-in, until the returned function is called.
 */
export function serveThisProcess(port: number): () => void {
  if (!isInstalled) {
    redirectRunner()
    redirectCdn()
    isInstalled = true
  }
  ports.push(port)
  return () => {
    if (ports.includes(port)) ports.splice(ports.indexOf(port), 1)
  }
}

function redirectRunner(): void {
  const {fetch} = globalThis
  const origin = `https://${PROJECT_ID}.localhost:`
  globalThis.fetch = (input, init) =>
    fetch(
      typeof input === 'string' && input.startsWith(origin) ? input.replace(origin, 'http://127.0.0.1:') : input,
      init,
    )
}

function redirectCdn(): void {
  const agent = https.globalAgent
  const createConnection = agent.createConnection.bind(agent)
  agent.createConnection = (options, done) => {
    if (options.host !== 'cdn.sanity.io') return createConnection(options, done)
    const newest = ports.at(-1)
    if (!newest) throw new Error('No Content Lake stand-in is running')
    return connect(newest, '127.0.0.1')
  }
}
