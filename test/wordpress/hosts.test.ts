import fc from 'fast-check'
import {defineWordPressImport, runMigration} from 'sanity-replatform'
import {expect, onTestFinished, test, vi} from 'vitest'
import {extractJson} from '../../src/sources/wordpress/rest/api.ts'
import {temporaryFolder} from '../rigs/folders.ts'
import {runInFolder, runInLake, startLake} from '../support/imports.ts'
import {restPost, serveRestSite} from '../support/rest-site.ts'
import {serve} from '../support/server.ts'

const POSTS = 'wp/v2/posts'
const posts = (length) => Array.from({length}, (_, index) => restPost(index + 1))
const importRest = async (script, options = {}) =>
  runInFolder(defineWordPressImport({source: (await serveRestSite(script)).source, ...options}))

test.each([
  ['a 429', () => ({status: 429, headers: {'retry-after': '1'}})],
  ['a 502', () => ({status: 502})],
  ['a reset', (response) => void response.destroy()],
  ['a stall', (response) => void response.write('[')],
])('outlasts %s', async (_, fault) => {
  let asked = 0
  const alter = (answer, {route, response}) => (route === POSTS && !asked++ ? fault(response) : answer)
  expect((await importRest({alter}, {timeout: 1})).summary).toMatchObject({status: 0, types: {post: {written: 1}}})
})

test('a poisoned item is named, the rest arrive, and nothing is pruned', async () => {
  let isPoisoned = false
  const {source} = await serveRestSite({
    posts: posts(3),
    alter: ({body}, {route}) =>
      isPoisoned && route === POSTS && body.some?.(({id, content}) => id === 2 && content)
        ? {body: 'Fatal'}
        : undefined,
  })
  const lake = await startLake()
  await runInLake(lake, defineWordPressImport, {source})
  isPoisoned = true
  await runInLake(lake, defineWordPressImport, {source, prune: true})
  expect(lake.get('post-2')).toBeDefined()
  const {summary, report} = await runInFolder(defineWordPressImport({source}))
  expect(summary).toMatchObject({status: 1, types: {post: {written: 2}}})
  expect(JSON.stringify(report)).toContain('item 2 ')
})

test('reads JSON among notices, past short and empty pages, without totals', async () => {
  const alter = ({status, body}, {route}) => {
    if (route === undefined) return undefined
    const shown = route === POSTS && status === 200 ? body.filter(({id}) => id <= 2 || id === 151) : body
    return {status, body: `\uFEFF<b>Notice</b>: key "a" in []<br>${JSON.stringify(shown)}<!-- cached [1] -->`}
  }
  expect((await importRest({posts: posts(151), alter})).summary).toMatchObject({status: 0, types: {post: {written: 3}}})
})

test('JSON that was cut off is never taken for an answer', () => {
  const lists = fc.array(fc.dictionary(fc.constantFrom('id', 'a[]'), fc.jsonValue({maxDepth: 2})), {maxLength: 3})
  const property = fc.property(lists, fc.constantFrom('', 'Notice: [] is empty\n'), (list, notice) => {
    const text = JSON.stringify(list.map((item) => ({x: 1, ...item})))
    for (let end = 1; end < text.length; end++) expect(extractJson(notice + text.slice(0, end))).toBeUndefined()
  })
  fc.assert(property, {seed: 1})
})

test('a blocked /users loses no post, and a firewall is called one', async () => {
  const page = {status: 403, body: '<html><title>Access denied</title></html>'}
  const {summary} = await importRest({alter: (answer, {route}) => (route === 'wp/v2/users' ? page : answer)})
  expect(summary).toMatchObject({status: 0, types: {post: {written: 1}}})
  const {source} = await serveRestSite({alter: () => page})
  await expect(runMigration(defineWordPressImport({source}), {out: temporaryFolder()})).rejects.toThrow(
    'firewall’s HTML page',
  )
})

test('secrets follow no redirect to another origin, and are in no report', async () => {
  vi.stubEnv('WP_HEADERS', 'X-Staging: hush-hush')
  vi.stubEnv('WP_USER', 'ada')
  vi.stubEnv('WP_APP_PASSWORD', 'hush-hush')
  onTestFinished(() => void vi.unstubAllEnvs())
  const other = await serve(() => [])
  const alter = (answer, {route, request: {headers}}) => {
    if (!headers['x-staging'] || !headers['user-agent'].startsWith('Mozilla')) return {status: 401}
    return route === 'wp/v2/categories' ? {status: 302, headers: {location: other.origin}} : answer
  }
  const {report, documents} = await importRest({alter}, {allowHost: other.host})
  expect(documents['post-1']).toBeDefined()
  expect(other.requests).not.toEqual([])
  expect(JSON.stringify([other.requests, report])).not.toMatch(/hush-hush|Basic /)
})
