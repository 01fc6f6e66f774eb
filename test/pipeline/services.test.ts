import {setTimeout as sleep} from 'node:timers/promises'
import {collectMigrationMutations, run} from 'sanity/migrate'
import {defineCloudinarySync, defineRecordsImport, defineWordPressImport, runMigration} from 'sanity-replatform'
import {describe, expect, test} from 'vitest'
import {runSanity} from '../rigs/commands.ts'
import {temporaryFolder} from '../rigs/folders.ts'
import {png} from '../rigs/pictures.ts'
import {importToLake, readJson, runInLake, startLake, writesTo} from '../support/imports.ts'
import {serve} from '../support/server.ts'
import {exportFile} from '../support/wxr.ts'

const site = (...items) => ({items})
const posts = (count) => Array.from({length: count}, (_, index) => ({id: index + 1}))
const idsIn = (mutations) => mutations.flatMap((mutation) => Object.values(mutation).map(({id, _id}) => id ?? _id))
const committed = (lake) => lake.requests.filter(({kind, status}) => kind === 'mutate' && status === 200)
const rowOf = (report, id) => report.documents.find((row) => row.id === id)
const strong = (_ref) => ({_type: 'reference', _ref})
const schedule = (lake, state = 'scheduled') => lake.put({_id: '_.releases.spring', _type: 'system.release', state})

function refusing(isBad, status = 400) {
  const items = [{error: {type: 'validationError', description: 'Not to our taste'}}]
  const body = {error: {type: 'mutationError', description: 'Mutation(s) failed with 1 error(s)', items}}
  return ({kind, body: sent}) => (kind === 'mutate' && sent.mutations.some(isBad) ? {status, body} : undefined)
}
const writing = (id) => (mutation) => (mutation.createOrReplace ?? mutation.create)?._id === id

async function withClient(lake, items, options = {}) {
  const report = temporaryFolder()
  lake.requests.length = 0
  await runMigration(defineWordPressImport({source: exportFile(items), report, ...options}), {client: lake.client})
  return readJson(report, 'report.json')
}

async function withCli(lake, items, ...flags) {
  const report = temporaryFolder()
  const args = [`--source=${exportFile(items)}`, `--report=${report}`, '--no-dry-run', '--no-confirm', ...flags]
  lake.requests.length = 0
  const result = await runSanity(['migration', 'run', 'import-wp', ...args], {env: lake.env})
  return {...result, report: readJson(report, 'report.json')}
}

async function imported(...items) {
  const lake = await startLake()
  await importToLake(lake, site(...items))
  return lake
}

describe.each([
  ['Sanity’s runner', importToLake],
  ['runMigration', withClient],
])('under %s', (_, importTo) => {
  test.each([[{status: 429}], [{status: 503}], ['reset'], ['commit-then-reset']])(
    '%j is tried again, and nothing applies twice',
    async (fault) => {
      const lake = await imported({id: 1})
      const faults = [fault]
      lake.intercept = ({kind}) => (kind === 'mutate' ? faults.pop() : undefined)
      const report = await importTo(lake, site({id: 1, title: 'New'}, {id: 2}))
      expect([report.status, report.outcomes, faults]).toMatchObject([0, {created: 1, updated: 1}, []])
      expect([lake.get('post-1').title, lake.get('post-2').title]).toEqual(['New', 'Title 2'])
      expect(committed(lake)).toHaveLength(fault === 'commit-then-reset' ? 0 : 1)
    },
  )

  test('a refused document fails by name, and the others arrive, those that refer to it too', async () => {
    const lake = await startLake()
    lake.intercept = refusing((mutation) => writing('post-7')(mutation) || writing('author-1')(mutation))
    const report = await importTo(lake, site(...posts(40)))
    expect([report.status, report.outcomes]).toMatchObject([1, {created: 41, failed: 2}])
    expect(rowOf(report, 'post-7')).toMatchObject({
      outcome: 'failed',
      reason: expect.stringContaining('Not to our taste'),
    })
    expect(lake.get('post-8').author).toMatchObject({_ref: 'author-1', _weak: true})
    expect(writesTo(lake).length).toBeLessThan(25)

    lake.intercept = undefined
    expect((await importTo(lake, site(...posts(40)))).status).toBe(0)
    expect(lake.get('post-8').author).toEqual(strong('author-1'))
  })

  test('a change of type deletes, then creates, and leaves references as strong as they were', async () => {
    const items = site({id: 1, comments: [{id: 1}]}, {id: 2, status: 'draft'})
    const lake = await imported(...items.items)
    const home = {_id: 'home', _type: 'home', pick: strong('post-1'), hint: {...strong('post-1'), _weak: true}}
    lake.put(home)
    const options = {type: 'posts', transform: {post: (post) => ({...post, _type: 'article'})}}
    const report = await importTo(lake, items, options)
    expect([report.status, rowOf(report, 'post-1')]).toMatchObject([0, {outcome: 'updated', differences: ['_type']}])
    expect([lake.get('post-1')._type, lake.get('drafts.post-2')._type]).toEqual(['article', 'article'])
    expect([lake.get('home').pick, lake.get('home').hint, lake.get('comment-1').post]).toEqual([
      home.pick,
      home.hint,
      home.pick,
    ])
    await importTo(lake, items, options)
    expect(writesTo(lake)).toEqual([])
  })
})

test('a document that always gets a 500 fails alone', async () => {
  const lake = await startLake()
  lake.intercept = refusing(writing('post-3'), 500)
  expect((await withClient(lake, site(...posts(4)))).outcomes).toMatchObject({created: 6, failed: 1})
})

test('an overwrite that never commits is not taken for done', async () => {
  const lake = await imported({id: 1})
  lake.put({...lake.get('post-1'), title: 'Ours'})
  const faults = ['reset']
  lake.intercept = (request) => (request.kind === 'mutate' && faults.pop()) || refusing(writing('post-1'))(request)
  expect((await withClient(lake, site({id: 1}), {overwrite: true})).outcomes.failed).toBe(1)
})

test('references in a circle, or given as waiting for their target, end strong, as the dry run counted', async () => {
  const lake = await startLake()
  const waiting = {...strong('a'), _weak: true, _strengthenOnPublish: {type: 'row'}}
  const source = [
    {_id: 'a', next: strong('b')},
    {_id: 'b', next: strong('a')},
    {_id: 'c', next: waiting},
  ]
  const migration = defineRecordsImport({source, type: 'row', transform: (row) => row})
  const run = (dryRun) => runMigration(migration, {client: lake.client, dryRun})
  expect([(await run(true)).datasetDocuments, (await run(false)).datasetDocuments]).toEqual([3, 3])
  expect(['a', 'b', 'c'].map((id) => lake.get(id).next)).toEqual(['b', 'a', 'a'].map(strong))
  lake.requests.length = 0
  await run(false)
  expect(writesTo(lake)).toEqual([])
})

test('a transaction holds at most 500 mutations, in a prune too', async () => {
  const lake = await startLake()
  const rows = (count) => ({source: posts(count), type: 'row', prune: true})
  for (const count of [1200, 1]) {
    await runInLake(lake, defineRecordsImport, rows(count))
    expect(Math.max(...committed(lake).map(({mutations}) => mutations.length))).toBe(500)
    expect(lake.documents()).toHaveLength(count)
  }
})

test('a program that commits the yielded mutations itself still can', async () => {
  const lake = await startLake()
  const report = temporaryFolder()
  const migration = defineWordPressImport({source: exportFile(site({id: 1})), report})
  const kinds = new Set()
  for await (const batch of collectMigrationMutations(migration, async function* () {}, {client: lake.client})) {
    const [{mutations}] = [batch].flat()
    for (const {type} of mutations) kinds.add(type)
    await lake.client.mutate(mutations.map(({type, document}) => ({[type]: document})))
  }
  expect([[...kinds], readJson(report, 'report.json').outcomes.created]).toEqual([['createOrReplace'], 4])
})

test.each([false, true])('a job waits for its runner, and ends when that stops (dry run: %s)', async (dryRun) => {
  const lake = await startLake()
  const report = temporaryFolder()
  const {fetch} = globalThis
  const migration = defineRecordsImport({source: posts(1200), type: 'row', report})
  for await (const _ of collectMigrationMutations(migration, async function* () {}, {client: lake.client, dryRun})) {
    const requests = lake.requests.length
    await sleep(200)
    expect(lake.requests).toHaveLength(requests)
    break
  }
  expect([lake.documents(), globalThis.fetch]).toEqual([[], fetch])
})

describe('a change of type', () => {
  const map = {post: {type: 'article'}}

  test('that is killed between its two halves is mended by the next run', async () => {
    const lake = await imported({id: 1})
    lake.put({_id: 'home', _type: 'home', pick: strong('post-1')})
    lake.intercept = refusing(writing('post-1'), 401)
    await expect(importToLake(lake, site({id: 1}), {map})).rejects.toThrow('refused the token')
    expect([lake.get('post-1'), lake.get('home').pick._weak]).toEqual([undefined, true])
    lake.intercept = undefined
    await importToLake(lake, site({id: 1}), {map})
    expect([lake.get('post-1')._type, lake.get('home').pick]).toEqual(['article', strong('post-1')])
  })

  test('that an editor’s new draft holds up leaves the document published', async () => {
    const lake = await imported({id: 1})
    lake.intercept = ({kind, body}) => {
      if (kind === 'mutate' && body.mutations.some((mutation) => mutation.delete))
        lake.put({...lake.get('post-1'), _id: 'drafts.post-1', title: 'Ours'})
    }
    expect((await importToLake(lake, site({id: 1}), {map})).outcomes.conflict).toBe(1)
    expect([lake.get('post-1')?._type, lake.get('drafts.post-1').title]).toEqual(['post', 'Ours'])
  })

  test('that Sanity refuses leaves the document as it was', async () => {
    const lake = await imported({id: 1, comments: [{id: 1}]})
    const {_rev, _updatedAt, ...before} = lake.get('post-1')
    lake.intercept = refusing(({createOrReplace}) => createOrReplace?._type === 'article')
    expect((await importToLake(lake, site({id: 1, comments: [{id: 1}]}), {map})).outcomes.failed).toBe(1)
    expect([lake.get('post-1'), lake.get('comment-1').post]).toEqual([
      expect.objectContaining(before),
      strong('post-1'),
    ])
  })
})

describe('what is no longer public', () => {
  const hidden = {id: 1, status: 'private'}

  test('is unpublished before anything else is written, though Sanity refuses its draft', async () => {
    const lake = await imported({id: 1}, {id: 2})
    lake.intercept = refusing(writing('drafts.post-1'))
    const report = await importToLake(lake, site({id: 2, title: 'New'}, hidden, {id: 3}))
    expect(idsIn(committed(lake)[0].mutations)).toEqual(['post-1', 'post-1'])
    expect([lake.get('post-1'), lake.get('post-2').title, report.stillPublic]).toEqual([undefined, 'New', 0])
  })

  test('is reported when a document without the marker has its id, and --overwrite unpublishes that', async () => {
    const lake = await startLake()
    lake.put({_id: 'post-1', _type: 'post', title: 'From an earlier script'})
    expect(await importToLake(lake, site(hidden))).toMatchObject({status: 1, stillPublic: 1})
    expect((await importToLake(lake, site(hidden), {overwrite: true})).status).toBe(0)
    expect([lake.get('post-1'), lake.get('drafts.post-1').title]).toEqual([undefined, 'Title 1'])
  })

  test('is published again when it comes back, in the mode createIfNotExists too', async () => {
    const lake = await startLake()
    for (const _id of ['a', 'drafts.a', 'a']) {
      await runInLake(lake, defineRecordsImport, {
        source: [{}],
        mode: 'createIfNotExists',
        transform: () => ({_id, _type: 'row'}),
      })
      expect(lake.documents().map((document) => document._id)).toEqual([_id])
    }
  })

  test('is unpublished though `transform` throws for it', async () => {
    const lake = await imported({id: 1})
    const transform = {post: () => JSON.parse('{')}
    await importToLake(lake, site({id: 1, password: 'secret'}), {transform})
    expect([lake.get('post-1'), lake.get('drafts.post-1').title]).toEqual([undefined, 'Title 1'])
  })

  test('is unpublished though the quota is spent', async () => {
    const {origin} = await serve(() => png(1))
    const lake = await startLake()
    const later = posts(150).map(({id}) => ({id: id + 1, content: '<img src="/a.png">'}))
    await importToLake(lake, {site: origin, items: [{id: 1}]})
    const isCreation = (mutation) => mutation.create || mutation.createOrReplace
    lake.intercept = (request) => (request.kind === 'upload' ? {status: 402} : refusing(isCreation, 402)(request))
    await expect(importToLake(lake, {site: origin, items: [...later, hidden]})).rejects.toThrow('quota is spent')
    expect(lake.get('post-1')).toBeUndefined()
  })

  test('is unpublished though an editor linked to it during the run', async () => {
    const lake = await imported({id: 1})
    const transform = {post: () => lake.put({_id: 'home', _type: 'home', pick: strong('post-1')})}
    expect((await importToLake(lake, site(hidden), {transform})).status).toBe(0)
    expect(lake.get('post-1')).toBeUndefined()
  })
})

describe('a version in a release', () => {
  const version = (lake, id, fields = {}) =>
    lake.put({...lake.get(id), _id: `versions.spring.${id}`, title: 'Ours', ...fields})

  test('is an edit: the CLI neither replaces nor prunes its document, and says that it may become public', async () => {
    const lake = await imported(...posts(3))
    for (const id of ['post-1', 'post-2', 'post-3']) version(lake, id)
    const {report} = await withCli(lake, site({id: 1, title: 'Theirs'}, {id: 2, status: 'private'}), '--prune')
    expect(['post-1', 'drafts.post-2', 'post-3'].map((id) => rowOf(report, id).reason)).toEqual([
      'edited in a release and changed at the source',
      'not public at the source, and publishing its release would make it public',
      'gone at the source; edited in a release, so it is kept',
    ])
    expect(['post-1', 'post-2', 'post-3'].map((id) => lake.get(id)?.title)).toEqual(['Title 1', undefined, 'Title 3'])
  })

  test('is seen by a runner with an earlier API version', async () => {
    const lake = await imported({id: 1})
    version(lake, 'post-1')
    const migration = defineWordPressImport({
      source: exportFile(site({id: 1, title: 'Theirs'})),
      report: temporaryFolder(),
    })
    await run({api: {...lake.api, apiVersion: 'v2024-01-29'}}, migration)
    expect(lake.get('post-1').title).toBe('Title 1')
  })

  test('that is locked holds up only what it refers to, which the CLI says first, with status 1', async () => {
    const lake = await imported(...posts(3))
    lake.put({...lake.get('post-3'), title: 'Ours'})
    lake.put({_id: 'versions.spring.home', _type: 'home', pick: strong('post-1')})
    schedule(lake)
    const hidden = site(...posts(3).map(({id}) => ({id, status: 'private'})), {id: 4})
    const {status, stdout, report} = await withCli(lake, hidden)
    expect([status, ...['post-1', 'post-2', 'post-3', 'post-4'].map((id) => Boolean(lake.get(id)))]).toEqual([
      1,
      true,
      false,
      true,
      true,
    ])
    expect(stdout).toMatch(
      /still published\n +post-1: versions\.spring\.home .*Unschedule.*\n +post-3: It was edited.*\n\nhttps:/,
    )
    expect(report.verdict).toMatch(/^2 private documents stayed public\./)
    expect(lake.requests.filter(({status}) => status >= 400)).toEqual([])

    schedule(lake, 'active')
    expect(await importToLake(lake, hidden, {overwrite: true})).toMatchObject({status: 0, stillPublic: 0})
  })

  test('that is locked is passed over by a Cloudinary job, which goes on, below any key', async () => {
    const lake = await startLake()
    const snapshot = {_type: 'cloudinary.asset', public_id: 'a', resource_type: 'image', type: 'upload', version: 1}
    for (const _id of ['versions.spring.a', 'b'])
      lake.put({_id, _type: 'note', body: {'de-DE': snapshot, 'og:image': snapshot}})
    schedule(lake)
    const search = async () => ({resources: [{...snapshot, version: 2}]})
    const report = await runInLake(lake, defineCloudinarySync, {search})
    expect(lake.get('b').body).toMatchObject({'de-DE': {version: 2}, 'og:image': {version: 2}})
    expect([report.status, rowOf(report, 'versions.spring.a')]).toMatchObject([
      0,
      {outcome: 'skipped', warnings: [{code: 'version-locked'}]},
    ])
  })
})

test('the Sanity CLI gets past a 503 and a refusal, and ends with status 1 and the reason', async () => {
  const lake = await startLake()
  const faults = [{status: 429}, {status: 503}]
  lake.intercept = (request) => (request.kind === 'mutate' && faults.pop()) || refusing(writing('post-2'))(request)
  const {status, stdout} = await withCli(lake, site(...posts(3)))
  expect([status, ...['post-1', 'post-2', 'post-3'].map((id) => Boolean(lake.get(id)))]).toEqual([1, true, false, true])
  expect(stdout).toMatch(/Failed\n +post-2 “Title 2”: Sanity refused it: .*Not to our taste/)
})

test('a dry run gives the resulting number of documents, and warns near the Free plan’s cap', async () => {
  const lake = await startLake()
  await runInLake(lake, defineRecordsImport, {source: posts(3), type: 'row'})
  const dryRun = (source) =>
    runMigration(defineRecordsImport({source, type: 'row', prune: true}), {client: lake.client, dryRun: true})
  const codes = ({warnings}) => warnings.map(({code}) => code)
  const [few, many] = [await dryRun([{id: 1}, {id: 9}]), await dryRun(posts(8000))]
  expect([few.datasetDocuments, codes(few).includes('document-limit')]).toEqual([2, false])
  expect([many.datasetDocuments, codes(many).includes('document-limit')]).toEqual([8000, true])
})
