import {join} from 'node:path'
import {text} from 'node:stream/consumers'
import {defineCloudinarySync, runMigration} from 'sanity-replatform'
import {createCloudinarySyncHandler} from 'sanity-replatform/cron'
import {afterEach, expect, test, vi} from 'vitest'
import {resource, SECRET} from '../rigs/cloudinary.ts'
import {runNode, runReplatform} from '../rigs/commands.ts'
import {readNdjson, temporaryFolder} from '../rigs/folders.ts'
import {cloudinaryWith, exportFolder, runForReal, snapshot, transactionsIn} from '../support/cloudinary.ts'
import {folderDocuments, runInFolder, startLake, writesTo} from '../support/imports.ts'
import {serve} from '../support/server.ts'

afterEach(() => vi.unstubAllEnvs())

const holder = (_id, image) => ({_id, _type: 'page', image})

test('stale snapshots are patched through the Sanity CLI, and a second run writes nothing', async () => {
  const odd = 'a "b" (c)*'
  const fresh = resource(odd, {
    version: 200,
    tags: ['sea'],
    context: {alt: 'Theirs'},
    height: null,
    access_mode: 'public',
    etag: 'x',
  })
  const {url} = await cloudinaryWith(
    [
      fresh,
      resource('same', {tags: ['a', 'b'], metadata: {}, display_name: 'New'}),
      resource(odd, {resource_type: 'video'}),
    ],
    {pageSize: 1},
  )
  const lake = await startLake()
  const stale = snapshot(resource(odd), {_key: 'k', context: {custom: {alt: 'Ours'}}})
  lake.put({_id: 'drafts.a', _type: 'page', parts: [{_key: 'p', images: [stale]}]})
  lake.put(holder('b', snapshot(resource('same', {tags: ['b', 'a'], metadata: null}))))
  lake.put(holder('c', snapshot(resource('gone'))))
  const diff = join(temporaryFolder(), 'diff.ndjson')

  const {status, report} = await runForReal(lake, ['sync-cloudinary', `--diff-output=${diff}`], {CLOUDINARY_URL: url})
  expect([status, transactionsIn(lake)]).toEqual([0, [['drafts.a']]])
  expect(lake.get('drafts.a').parts[0].images).toEqual([
    {...stale, version: 200, tags: ['sea'], url: fresh.url, secure_url: fresh.secure_url, access_mode: 'public'},
  ])
  expect(report.details).toMatchObject({
    sync: {processed: 3, changed: 1, unchanged: 1, missing: 1, patched: 1, failed: 0},
    missing: [{document: 'c'}],
  })
  expect(readNdjson(diff)).toMatchObject([
    {
      document_id: 'drafts.a',
      path: 'parts[_key=="p"].images[_key=="k"]',
      changed_fields: ['version', 'tags', 'secure_url'],
    },
  ])

  await runForReal(lake, ['sync-cloudinary'], {CLOUDINARY_URL: url})
  expect(writesTo(lake)).toEqual([])
})

test('when the quota is spent, what was fetched is kept and the reset is named', async () => {
  const ids = Array.from({length: 250}, (_, index) => `p${index}`)
  const cloudinary = await cloudinaryWith(
    ids.map((id) => resource(id, {bytes: 5})),
    {quota: 1},
  )
  const out = exportFolder(ids.map((id) => holder(id, snapshot(resource(id)))))
  const result = await runReplatform(['cloudinary', 'sync', '--out', out], {env: {CLOUDINARY_URL: cloudinary.url}})
  expect(result).toMatchObject({status: 1, stdout: expect.stringContaining('resets on 2031-10-04 14:00:00 UTC')})
  expect(Object.values(folderDocuments(out)).filter(({image}) => image.bytes === 5)).toHaveLength(100)
  expect(result.stdout).toContain('0 missing')
})

test('it backs off, and does without metadata on a plan that lacks it', async () => {
  const faults = [429, 503]
  const cloudinary = await cloudinaryWith([resource('a', {bytes: 5})], {
    hasMetadataPlan: false,
    fault: () => faults.shift(),
  })
  vi.stubEnv('CLOUDINARY_URL', cloudinary.url)
  const {documents} = await runInFolder(
    defineCloudinarySync(),
    exportFolder([holder('a', snapshot(resource('a', {metadata: {kept: 1}})))]),
  )
  expect(documents.a.image).toMatchObject({bytes: 5, metadata: {kept: 1}})
})

test('with --ndjson, a document that has changed since the export is judged as it is now', async () => {
  const lake = await startLake()
  lake.put(holder('a', snapshot(resource('other'))))
  const ndjson = join(exportFolder([holder('a', snapshot(resource('a')))]), 'data.ndjson')
  const summary = await runMigration(
    defineCloudinarySync({ndjson, search: async () => ({resources: [resource('a', {bytes: 5})]})}),
    {client: lake.client},
  )
  expect([summary.details.sync.changed, writesTo(lake)]).toEqual([1, []])
})

test('the secret appears in no error', async () => {
  const cloudinary = await cloudinaryWith([])
  const out = exportFolder([holder('a', snapshot(resource('a')))])
  const refused = await runReplatform(['cloudinary', 'sync', '--out', out], {
    env: {CLOUDINARY_URL: cloudinary.url.replace(SECRET, `${SECRET}x`)},
  })
  expect(refused).toMatchObject({status: 1, stderr: expect.stringContaining('refused the credentials')})
  vi.stubEnv('CLOUDINARY_URL', cloudinary.url)
  const search = () =>
    Promise.reject({error: {http_code: 400, message: `bad ${SECRET}`}, request_options: {auth: `1234:${SECRET}`}})
  const {report} = await runInFolder(defineCloudinarySync({search}), out)
  expect([report.status, JSON.stringify([refused.output, report]).includes(SECRET)]).toEqual([1, false])
})

test('the handler wants the secret, runs the sync, and tells Slack', async () => {
  const lake = await startLake()
  lake.put(holder('a', snapshot(resource('a'))))
  const messages = []
  const slack = await serve(
    async (_url, _response, request) => messages.push(JSON.parse(await text(request)).text) && 'ok',
  )
  const logger = {info: vi.fn(), error: vi.fn()}
  const handler = createCloudinarySyncHandler({
    client: lake.client,
    search: async () => ({resources: [resource('a', {bytes: 5})]}),
    logger,
    slackWebhookUrl: slack.origin,
  })
  const call = (authorization) => handler(new Request('http://localhost/', {headers: {authorization}}))

  vi.stubEnv('CRON_SECRET', '')
  expect([(await call('Bearer ')).status, (await call('Bearer undefined')).status]).toEqual([401, 401])
  vi.stubEnv('CRON_SECRET', 'open')
  expect([(await call('Bearer shut')).status, lake.requests]).toEqual([401, []])
  expect(await (await call('Bearer open')).json()).toEqual({
    processed: 1,
    changed: 1,
    unchanged: 0,
    missing: 0,
    patched: 1,
    failed: 0,
    duration: expect.any(Number),
  })
  expect([lake.get('a').image.bytes, messages]).toEqual([5, [expect.stringContaining('patched 1')]])
  expect(logger.info).toHaveBeenCalledOnce()
})

test('the handler loads neither jsdom nor the Studio', async () => {
  const hook =
    'export const resolve = (name, context, next) => { if (/^(react|sanity|jsdom|@portabletext.block-tools)$/.test(name)) throw new Error(name); return next(name, context) }'
  const script = `(await import('node:module')).register('data:text/javascript,' + encodeURIComponent(${JSON.stringify(hook)}))
    await Promise.all([import('sanity-replatform/cron'), import('./dist/src/commands/cloudinary/sync.js')])
    console.log(await import('jsdom').catch(() => 'refused'))`
  expect((await runNode(['--input-type=module', '-e', script])).output.trim()).toBe('refused')
})

test('an injected search does not overwrite another cloud’s snapshot of the same name', async () => {
  const ours = resource('logo')
  const theirs = snapshot(ours, {secure_url: ours.secure_url.replace('/club/', '/partner/')})
  const out = exportFolder([{_id: 'a', _type: 'page', ours: snapshot(ours), theirs}])
  const search = async () => ({resources: [{...ours, version: 99}]})
  const {documents} = await runInFolder(defineCloudinarySync({search}), out)
  expect([documents.a.ours.version, documents.a.theirs]).toEqual([99, theirs])
})
