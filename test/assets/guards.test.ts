import {symlinkSync} from 'node:fs'
import {basename, dirname, join} from 'node:path'
import {expect, onTestFinished, test, vi} from 'vitest'
import {Http} from '../../src/lib/io/http.ts'
import {temporaryFolder} from '../rigs/folders.ts'
import {png} from '../rigs/pictures.ts'
import {importSite, importToLake, objectsOf, startLake, writesTo} from '../support/imports.ts'
import {useRealClock} from '../support/real-clock.ts'
import {serve, serveUploads} from '../support/server.ts'
import {saved} from '../support/wxr.ts'

const showing = (site, addresses) => ({
  site,
  items: [{id: 1, content: addresses.map((src) => `<img src="${src}">`).join('\n\n')}],
})

test('odd names arrive, an error page does not, and AVIF is a file that is downloaded once', async () => {
  const names = ['é.png', '100%.png', 'a b.png', 'bare', 'a/x.png', 'b/x.png']
  const avif = Buffer.concat([Buffer.from('\0\0\0\x18ftypavif\0\0\0\0avifmif1'), Buffer.alloc(6e6, 'abc')])
  const files = {...Object.fromEntries(names.map((name) => [name, png(name)])), 'e.jpg': '<html>', 'c.avif': avif}
  const host = await serveUploads(files)
  const site = showing(
    host.origin,
    Object.keys(files).map((name) => `${host.origin}/wp-content/uploads/${name.replace(' ', '%20')}`),
  )
  const lake = await startLake()
  await importToLake(lake, site)
  await importToLake(lake, site)
  expect(objectsOf(lake.documents(), 'sanity.imageAsset')).toHaveLength(names.length)
  expect(objectsOf(lake.documents(), 'sanity.fileAsset').map(({_id}) => lake.assetBytes(_id).equals(avif))).toEqual([
    true,
  ])
  expect(host.paths().filter((path) => path.endsWith('.avif'))).toHaveLength(1)
})

test('a proxy that is no URL stops the run, rather than failing each image', async () => {
  const host = await serve(() => png(1))
  vi.stubEnv('https_proxy', 'not a URL')
  onTestFinished(() => void vi.unstubAllEnvs())
  await expect(importSite(showing(host.origin, [`${host.origin}/a.png`]))).rejects.toThrow(
    /The proxy in .*https_proxy.* is not a valid URL/,
  )
  expect(host.requests).toEqual([])
})

test('a private host is reached only when allowed, redirects included', async () => {
  const hidden = await serve(() => png(1))
  const host = await serve((_, response) => void response.writeHead(302, {location: `${hidden.origin}/b.png`}).end())
  const site = showing(host.origin, [`${hidden.origin}/a.png`, `${host.origin}/b.png`])
  expect((await importSite(site)).summary.assets.failed).toBe(2)
  const http = new Http({resolver: async () => [{address: '127.0.0.1', family: 4}]})
  onTestFinished(() => http.close())
  await expect(
    http.get(hidden.origin.replace('127.0.0.1', 'localhost'), (response) => response.text()),
  ).rejects.toThrow('private')
  expect(hidden.requests).toEqual([])
  expect((await importSite(site, {allowHost: hidden.host})).summary.assets.failed).toBe(0)
})

test('no file outside --uploads is read', async () => {
  const secret = saved(png(1), 'secret.png')
  const uploads = temporaryFolder()
  symlinkSync(secret, join(uploads, 'link.png'))
  const {origin} = await serveUploads({})
  const below = ['link.png', `..%2F${basename(dirname(secret))}%2Fsecret.png`].map(
    (name) => `${origin}/wp-content/uploads/${name}`,
  )
  const {summary} = await importSite(showing(origin, [...below, `file://${secret}`]), {uploads})
  expect(summary).toMatchObject({types: {post: {written: 1}}, assets: {uploaded: 0}})
})

test('uploads are retried, and stay under the rate limit', async () => {
  useRealClock()
  const host = await serve((url) => png(url.pathname))
  const lake = await startLake()
  const faults = ['reset', {status: 503}]
  lake.intercept = ({kind}) => (kind === 'upload' ? faults.pop() : undefined)
  await importToLake(
    lake,
    showing(
      host.origin,
      Array.from({length: 55}, (_, n) => `${host.origin}/${n}.png`),
    ),
  )
  expect(objectsOf(lake.documents(), 'sanity.imageAsset')).toHaveLength(55)
  expect(lake.requests.filter(({status}) => status === 429)).toEqual([])
})

test.each([
  [401, /refused the token/],
  [402, /quota is spent/],
])('status %i stops the run', async (status, words) => {
  const host = await serve(() => png(1))
  const lake = await startLake()
  lake.intercept = ({kind}) => (kind === 'upload' ? {status} : undefined)
  await expect(importToLake(lake, showing(host.origin, [`${host.origin}/a.png`]))).rejects.toThrow(words)
  expect(lake.requests.filter(({kind}) => kind === 'upload')).toHaveLength(1)
})

test('a refusal that quotes the word "quota" does not stop the run', async () => {
  const host = await serve(() => png(1))
  const lake = await startLake()
  const body = {error: 'Bad Request', message: 'Cannot take quota.png'}
  lake.intercept = ({kind}) => (kind === 'upload' ? {status: 400, body} : undefined)
  await importToLake(lake, showing(host.origin, [`${host.origin}/quota.png`]))
  expect(lake.get('post-1')).toBeDefined()
})

test('a picture that Sanity refused is not offered again', async () => {
  const host = await serve(() => png(1))
  const lake = await startLake()
  lake.intercept = ({path}) => (path.includes('/assets/images/') ? {status: 422} : undefined)
  const site = showing(host.origin, [`${host.origin}/a.png`])
  await importToLake(lake, site)
  await importToLake(lake, site)
  expect([lake.get('post-1').content[0]._type, writesTo(lake), host.requests.length]).toEqual(['file', [], 1])
})

test('an SVG under a long licence header arrives', async () => {
  const host = await serve(
    () => `${'<!-- terms -->\n'.repeat(60)}<svg xmlns="http://www.w3.org/2000/svg" width="4" height="4"/>`,
  )
  expect((await importSite(showing(host.origin, [`${host.origin}/a.svg`]))).summary.assets.uploaded).toBe(1)
})

test('a host that has fallen silent is not waited for once a picture', async () => {
  const host = await serve(() => undefined)
  const addresses = Array.from({length: 40}, (_, n) => `${host.origin}/${n}.png`)
  const {summary} = await importSite(showing(host.origin, addresses), {timeout: 0.5})
  expect(summary.assets.failed).toBe(40)
  expect(host.requests.length).toBeLessThan(40)
})
