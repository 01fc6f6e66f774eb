import {writeFileSync} from 'node:fs'
import http from 'node:http'
import https from 'node:https'
import {join} from 'node:path'
import {generate} from 'selfsigned'
import {removeFolder, temporaryFolder} from '../folders.ts'
import {listen} from './listen.ts'
import {DATASET, PROJECT_ID, TOKEN} from './project.ts'

const DNS_NAME = 2
const HOSTS = ['*.sanity.io', '*.api.sanity.io', '*.apicdn.sanity.io']

/**
 * The Sanity CLI cannot be given another API host. So its environment names a proxy that hands connections
 * for sanity.io to the stand-in and drops all others.
 */
export async function serveChildProcesses(listener: http.RequestListener, serverOptions: http.ServerOptions) {
  const {cert, private: key} = await createCertificate()
  const api = https.createServer({...serverOptions, cert, key}, listener)
  const proxy = await listen(
    http
      .createServer((request) => request.socket.destroy())
      .on('connect', (request, socket) => {
        socket.on('error', () => {})
        if (!request.url?.endsWith('.sanity.io:443')) return socket.destroy()
        socket.write('HTTP/1.1 200 Connection Established\r\n\r\n')
        return api.emit('connection', socket)
      }),
  )

  const home = temporaryFolder()
  const certificateFile = join(home, 'certificate.pem')
  writeFileSync(certificateFile, cert)

  const env = {
    HTTPS_PROXY: `http://127.0.0.1:${proxy.port}`,
    NO_PROXY: '127.0.0.1,localhost',
    NODE_EXTRA_CA_CERTS: certificateFile,
    NODE_OPTIONS: `--import=${new URL('./use-proxy.mjs', import.meta.url)}`,
    SANITY_AUTH_TOKEN: TOKEN,
    SANITY_STUDIO_PROJECT_ID: PROJECT_ID,
    SANITY_STUDIO_DATASET: DATASET,
    DO_NOT_TRACK: '1',
    NO_UPDATE_NOTIFIER: '1',
    HOME: home,
    XDG_CONFIG_HOME: join(home, 'config'),
    XDG_CACHE_HOME: join(home, 'cache'),
    XDG_DATA_HOME: join(home, 'data'),
  }
  return {env, close: () => proxy.close().then(() => removeFolder(home))}
}

export function createCertificate() {
  return generate([{name: 'commonName', value: 'Content Lake stand-in'}], {
    keyType: 'ec',
    algorithm: 'sha256',
    extensions: [
      {name: 'basicConstraints', cA: true},
      {name: 'subjectAltName', altNames: HOSTS.map((value) => ({type: DNS_NAME, value}))},
    ],
  })
}
