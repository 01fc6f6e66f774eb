import {defineRecordsImport} from 'sanity-replatform'
import {expect, test} from 'vitest'
import {acfMeta} from '../support/acf-meta.ts'
import {importSite, runInFolder} from '../support/imports.ts'
import {saved} from '../support/wxr.ts'

/** Stored documents have these names, so where the sources differ, they must go on differing. */
const CASES = [
  // The key, and its name from WordPress, from JSON and from a table.
  ['hull_length', 'hullLength', 'hullLength', 'hullLength'],
  ['größe', 'grosse', 'grosse', 'grosse'],
  ['2nd_mate', 'field2ndMate', 'field2ndMate', 'field2ndMate'],
  ['imageURL', 'imageUrl', 'imageURL', 'imageUrl'],
  ['Price', 'price', 'price3', 'price'],
  ['price', 'price2', 'price', 'price2'],
  ['price2', 'price22', 'price2', 'price22'],
  ['imported', 'acfImported', 'imported2', 'imported2'],
]
const FIELDS = Object.fromEntries(CASES.map(([key]) => [key, `value of ${key}`]))
const importRecords = (source) => runInFolder(defineRecordsImport({source, type: 'post'}))

test.each([
  ['WordPress', 1, () => importSite({items: [{id: 1, meta: acfMeta(FIELDS)}]})],
  ['JSON', 2, () => importRecords([{id: 1, ...FIELDS}])],
  ['a table', 3, () => importRecords(saved(`id,${Object.keys(FIELDS)}\n1,${Object.values(FIELDS)}\n`, 'a.csv'))],
])('the names of fields from %s', async (_, column, run) => {
  const document = (await run()).documents['post-1']
  const nameOf = (key) => Object.keys(document).find((name) => document[name] === FIELDS[key])
  expect(CASES.map(([key]) => nameOf(key))).toEqual(CASES.map((names) => names[column]))
})

test('within a record, a list in a list gets an object around it, and Sanity’s own keys stay', async () => {
  const record = {id: {$oid: '1'}, _type: 'x', grid: [[1]], slug: {_type: 'slug', Current: 'a'}}
  expect((await importRecords([record])).documents['post-1']).toMatchObject({
    type: 'x',
    grid: [{items: [1]}],
    slug: {_type: 'slug', current: 'a'},
  })
})
