import {writeFileSync} from 'node:fs'
import {dirname, join} from 'node:path'
import {defineRecordsImport, documentId, fileFrom, imageFrom, portableTextFrom, referenceTo} from 'sanity-replatform'
import initSqlJs from 'sql.js'
import {expect, test} from 'vitest'
import {runSanity} from '../rigs/commands.ts'
import {temporaryFolder} from '../rigs/folders.ts'
import {png} from '../rigs/pictures.ts'
import {danglingReferences, objectsOf, runInFolder, runInLake, startLake, textOf, writesTo} from '../support/imports.ts'
import {serve} from '../support/server.ts'
import {saved} from '../support/wxr.ts'

test('transform makes several documents; repeats merge; media and text are brought in', async () => {
  const source = saved('id,Country name,photo,notes\na,Wales,cat.png,<p>One</p>\nb,Wales,../secret.png,\nc,,,')
  writeFileSync(join(dirname(source), 'cat.png'), png(1))
  writeFileSync(join(dirname(source), '../secret.png'), png(2))
  const transform = (row) => [
    {
      _id: documentId('cat', row.id),
      _type: 'cat',
      country: referenceTo('country', row.countryName),
      photos: [imageFrom(row.photo, {alt: 'A cat'})],
      paper: fileFrom(row.paper),
      notes: portableTextFrom(row.notes),
    },
    row.countryName && {_id: documentId('country', row['Country name']), _type: 'country', name: row.countryName},
  ]
  const {documents, summary} = await runInFolder(defineRecordsImport({source, transform}))
  expect(documents['cat-a']).toMatchObject({
    country: {_ref: 'country-Wales'},
    photos: [{_key: 'i0', alt: 'A cat', _sanityAsset: expect.stringContaining('./images/')}],
  })
  expect([textOf(documents['cat-a'].notes), documents['cat-b'].photos]).toMatchObject([
    'One',
    [{_type: 'externalImage', url: '../secret.png'}],
  ])
  expect([summary.types.country, summary.assets]).toMatchObject([
    {seen: 2, written: 1, skipped: 1},
    {uploaded: 1, failed: 1},
  ])
})

test('references resolve in any order and in circles, across transactions', async () => {
  const source = Array.from({length: 8}, (_, id) => ({id}))
  const transform = ({id}) => ({
    _id: `node-${id}`,
    _type: 'node',
    next: referenceTo('node', (id + 1) % 8),
    self: referenceTo('node', id),
    filler: 'x'.repeat(300_000),
  })
  const lake = await startLake({commitDelay: [0, 200]})
  await runInLake(lake, defineRecordsImport, {source, transform})
  expect([
    danglingReferences(lake.documents()),
    objectsOf(lake.documents(), 'reference').filter(({_weak}) => !_weak).length,
  ]).toEqual([[], 16])
  await runInLake(lake, defineRecordsImport, {source, transform})
  expect(writesTo(lake)).toEqual([])
})

test.each([
  ['createOrReplace', 'New', 0],
  ['createIfNotExists', 'Old', 0],
  ['create', 'Old', 1],
])('the mode %s', async (mode, name, status) => {
  const lake = await startLake()
  await runInLake(lake, defineRecordsImport, {source: [{id: 1, name: 'Old'}], type: 'cat'})
  const report = await runInLake(lake, defineRecordsImport, {
    source: [{id: 1, name: 'New'}, {id: 2}],
    type: 'cat',
    mode,
  })
  expect([lake.get('cat-1').name, report.status, Object.keys(writesTo(lake).at(-1).mutations.at(-1))]).toEqual([
    name,
    status,
    [mode],
  ])
})

test('an API is paged by its Link header or by a function, and its key stays out of the report', async () => {
  let brokenPage
  const {origin, requests} = await serve((url, response) => {
    const page = Number(url.searchParams.get('page') ?? 1)
    if (page === brokenPage) return 404
    if (page < 3 && url.pathname === '/linked')
      response.setHeader('link', `</linked?page=1>; rel="first", </linked?page=${page + 1}>; rel="next"`)
    return {data: [{id: page}], after: page < 3 ? page + 1 : null}
  })
  const linked = {source: `${origin}/linked?key=SECRET`, type: 'cat', headers: {'x-key': 'SECRET'}}
  const first = await runInFolder(defineRecordsImport(linked))
  const second = await runInFolder(
    defineRecordsImport({source: `${origin}/cursor`, type: 'cat', nextPage: ({after}) => after && `?page=${after}`}),
  )
  for (const {documents} of [first, second]) expect(Object.keys(documents)).toEqual(['cat-1', 'cat-2', 'cat-3'])
  expect(requests[2].headers['x-key']).toBe('SECRET')

  brokenPage = 2
  const broken = await runInFolder(defineRecordsImport({...linked, prune: true}), first.out)
  expect([Object.keys(broken.documents).length, broken.summary.status]).toEqual([3, 1])
  expect(JSON.stringify([broken.report, broken.documents])).not.toContain('SECRET')
})

test.each([
  ['import-records', 'catBreed-quay'],
  ['import-files', 'tag-spring'],
])('%s runs its sample under the Sanity CLI', async (name, id) => {
  const lake = await startLake()
  const result = await runSanity(
    ['migration', 'run', name, '--no-dry-run', '--no-confirm', `--report=${temporaryFolder()}`],
    {env: lake.env},
  )
  expect([result.status, lake.get(id)?._id, danglingReferences(lake.documents())]).toEqual([0, id, []])
})

test('a database cursor is a source, and one that breaks off is named', async () => {
  const database = new (await initSqlJs()).Database()
  database.run(
    "CREATE TABLE boats (id, boat_name, length); INSERT INTO boats VALUES (1, 'Gull', 4.5), (2, '007', NULL)",
  )
  async function* source() {
    const cursor = database.prepare('SELECT * FROM boats')
    while (cursor.step()) yield cursor.getAsObject()
    database.run('SELECT * FROM lost')
  }
  const {documents, report} = await runInFolder(defineRecordsImport({source, type: 'boat'}))
  expect(Object.values(documents)).toMatchObject([{_id: 'boat-1', boatName: 'Gull', length: 4.5}, {boatName: '007'}])
  expect([report.status, report.documents[0]]).toMatchObject([
    1,
    {id: 'record 3 and what follows', reason: expect.stringContaining('no such table')},
  ])
})

test('a source without a name does not prune', async () => {
  const pets = (_type, more) =>
    defineRecordsImport({source: [{id: 1}], transform: () => ({_id: `${_type}-1`, _type}), ...more})
  const {out} = await runInFolder(pets('cat'))
  await expect(runInFolder(pets('dog', {prune: true}), out)).rejects.toThrow('sourceName')
  const {documents} = await runInFolder(pets('dog', {prune: true, sourceName: 'dogs'}), out)
  expect(Object.keys(documents).sort()).toEqual(['cat-1', 'dog-1'])
})

test('a reference to an asset that the dataset lacks fails that record alone', async () => {
  const photo = {_type: 'image', asset: {_type: 'reference', _ref: `image-${'a'.repeat(40)}-1x1-png`}}
  const lake = await startLake()
  const report = await runInLake(lake, defineRecordsImport, {source: [{id: 1, photo}, {id: 2}], type: 'cat'})
  expect(lake.documents().map(({_id}) => _id)).toEqual(['cat-2'])
  expect(report.documents.find(({id}) => id === 'cat-1').reason).toContain(photo.asset._ref)
})

test.each([
  [{meta: {pagination: {page: 1, total: 3}}}, 1],
  [{offset: 'itr1'}, 1],
  [{pageInfo: {hasNextPage: true}}, 1],
  [{meta: {page: 1, total: 1, next: null}}, 0],
  [{total: 99}, 0],
])('an answer with %j and no Link header ends with the status %i', async (more, status) => {
  const {origin} = await serve(() => ({data: [{id: 1, next: 2}], ...more}))
  expect((await runInFolder(defineRecordsImport({source: origin, type: 'boat'}))).summary.status).toBe(status)
})
