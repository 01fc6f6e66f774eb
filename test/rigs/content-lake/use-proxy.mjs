// Preloaded into child processes: on Node 20, neither fetch nor node:https reads HTTPS_PROXY.
import http from 'node:http'
import https from 'node:https'
import tls from 'node:tls'
import {EnvHttpProxyAgent, setGlobalDispatcher} from 'undici'

setGlobalDispatcher(new EnvHttpProxyAgent())

// @sanity/import asks the CDN whether an asset exists through the default agent.
https.globalAgent.createConnection = ({host, port}, done) => {
  http
    .request(process.env.HTTPS_PROXY, {method: 'CONNECT', path: `${host}:${port}`})
    .on('connect', (_response, socket) => done(null, tls.connect({socket, servername: host})))
    .on('error', done)
    .end()
}
