import {expect, test} from 'vitest'
import {importSite} from '../support/imports.ts'

const fields = (prefix, length) => Object.fromEntries(Array.from({length}, (_, index) => [prefix + index, 1]))
const nested = (depth) => (depth ? {inner: nested(depth - 1)} : 1)
const items = [{id: 1}, {id: 2}]

test.each([
  ['too large', {text: 'x'.repeat(4e6)}],
  ['too deep', nested(21)],
  ['distinct attributes', fields('a', 1001)],
])('a document is named as "%s", and the rest are written', async (words, extra) => {
  const post = (document) => (document._id === 'post-1' ? {...document, ...extra} : document)
  const {summary, report} = await importSite({items}, {transform: {post}})
  expect(summary).toMatchObject({status: 1, types: {post: {written: 1}}})
  expect(JSON.stringify(report)).toContain(words)
})

test('warns when the dataset nears its attribute limit', async () => {
  const post = (document) => ({...document, ...fields(document._id.replace('-', '_'), 850)})
  expect((await importSite({items}, {transform: {post}})).codes).toContain('attribute-limit')
})
