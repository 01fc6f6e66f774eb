import {cpSync, readFileSync, writeFileSync} from 'node:fs'
import {join} from 'node:path'
import {defineFilesImport, defineRecordsImport, defineWordPressImport, runMigration} from 'sanity-replatform'
import {expect, test} from 'vitest'
import {readNdjson, temporaryFolder} from '../rigs/folders.ts'
import {FORMAT_2, format2Migrations} from '../support/format-2.ts'
import {folderDocuments, readJson, runInFolder, startLake, writesTo} from '../support/imports.ts'

// In each fixture, `dataset.ndjson` and `folder/` are what a release made of `source/`. They are never written again.
const FORMAT_1 = 'test/fixtures/format-1'

async function lakeOf(fixture) {
  const lake = await startLake()
  await lake.client.mutate(readNdjson(join(fixture, 'dataset.ndjson')).map((document) => ({create: document})))
  lake.requests.length = 0
  return lake
}

function copyOf(...path) {
  const copy = temporaryFolder()
  cpSync(join(...path), copy, {recursive: true})
  return copy
}

/** For each migration: its outcomes, and how many assets it uploaded and reused. */
async function runAll(migrations, target) {
  const results = []
  for (const migration of migrations) {
    const {
      outcomes: {skipped, ...outcomes},
      assets,
    } = await runMigration(migration, target)
    results.push([outcomes, assets.uploaded, assets.reused])
  }
  return results
}

async function expectFormat1Unchanged(target) {
  const source = join(FORMAT_1, 'source')
  const options = {report: temporaryFolder(), prune: true}
  const migrations = [
    defineWordPressImport({...options, source: join(source, 'export.xml'), uploads: join(source, 'uploads')}),
    defineFilesImport({...options, source: join(source, 'files')}),
    defineRecordsImport({...options, source: join(source, 'boats.csv'), type: 'boat'}),
  ]
  expect(await runAll(migrations, target)).toEqual([
    // Format 1 has no `siteSettings`.
    [{unchanged: 9, created: 1}, 0, 1],
    [{unchanged: 2}, 0, 1],
    [{unchanged: 2}, 0, 0],
  ])
}

test('a dataset of format 1 opens with nothing edited, written or uploaded again', async () => {
  const lake = await lakeOf(FORMAT_1)
  await expectFormat1Unchanged({client: lake.client})
  expect([writesTo(lake).length, lake.get('siteSettings')?._type]).toEqual([1, 'siteSettings'])
})

test('so does an --out folder of format 1', async () => {
  const out = copyOf(FORMAT_1, 'folder')
  await expectFormat1Unchanged({out})
  const linesOf = (...path) =>
    readFileSync(join(...path), 'utf8')
      .split('\n')
      .filter((line) => !line.includes('"_id":"siteSettings"'))
  for (const name of ['data.ndjson', 'assets.json'])
    expect(linesOf(out, name)).toEqual(linesOf(FORMAT_1, 'folder', name))
})

async function expectFormat2Unchanged(target) {
  const migrations = Object.values(format2Migrations({report: temporaryFolder(), prune: true}))
  expect(await runAll(migrations, target)).toEqual([
    [{unchanged: 18}, 0, 3],
    [{unchanged: 9}, 0, 1],
    [{unchanged: 3}, 0, 0],
    [{unchanged: 3}, 0, 1],
  ])
}

test('a dataset of format 2 opens with nothing edited, written or uploaded again', async () => {
  const lake = await lakeOf(FORMAT_2)
  await expectFormat2Unchanged({client: lake.client})
  expect(writesTo(lake)).toEqual([])
})

test('so does an --out folder of format 2', async () => {
  const out = copyOf(FORMAT_2, 'folder')
  await expectFormat2Unchanged({out})
  for (const name of ['data.ndjson', 'assets.json'])
    expect(readFileSync(join(out, name), 'utf8')).toBe(readFileSync(join(FORMAT_2, 'folder', name), 'utf8'))
})

test('in format 2, an edit is still an edit, and what `transform` added still follows its source item', async () => {
  const lake = await lakeOf(FORMAT_2)
  lake.put({...lake.get('post-2'), title: 'Edited'})
  const source = copyOf(FORMAT_2, 'source')
  const items = readFileSync(join(source, 'export.xml'), 'utf8').split('<item>')
  const change = (item) => (item.includes('Stir well.') ? item.replace('[publish]', '[private]') : item)
  writeFileSync(join(source, 'export.xml'), items.map(change).join('<item>').replace('Dix bateaux', 'Onze bateaux'))

  const {wordpress} = format2Migrations({report: temporaryFolder()}, source)
  const {outcomes} = await runMigration(wordpress, {client: lake.client})
  expect([outcomes.conflict, lake.get('post-2').title]).toEqual([1, 'Edited'])
  const ids = lake.documents().map(({_id}) => _id)
  expect(ids.filter((id) => id.endsWith('-7')).sort()).toEqual(['drafts.facts-7', 'drafts.recipe-7'])
})

const hashesIn = (out) =>
  Object.fromEntries(Object.values(folderDocuments(out)).map(({_id, imported}) => [_id, imported.hash]))

test('a first import gives the ids and hashes of format 2', async () => {
  const out = temporaryFolder()
  await runAll(Object.values(format2Migrations({})), {out})
  expect(hashesIn(out)).toEqual(hashesIn(join(FORMAT_2, 'folder')))
})

// A hash that changes here means that every user's next run rewrites such documents.
test.each([
  ['wordpress', defineWordPressImport({source: 'sample/wordpress/export.xml', uploads: 'sample/wordpress/uploads'})],
  ['files', defineFilesImport({source: 'sample/files'})],
  ['records', defineRecordsImport({source: 'sample/records/cats.csv', type: 'catBreed'})],
])('the %s sample gives the ids and hashes that the release of format 2 gave', async (name, migration) => {
  const {out} = await runInFolder(migration)
  expect(hashesIn(out)).toEqual(readJson(FORMAT_2, 'sample-hashes.json')[name])
})
