import {readFileSync} from 'node:fs'
import {join} from 'node:path'
import fc from 'fast-check'
import {defineWordPressImport} from 'sanity-replatform'
import {expect, test} from 'vitest'
import {schemaTypes} from '../../src/model/index.ts'
import {runCommand} from '../rigs/commands.ts'
import {bodies} from '../support/bodies.ts'
import {importSite, runInFolder} from '../support/imports.ts'
import {validationErrors} from '../support/validation.ts'

const content =
  '<p>Kept</p><aside>Gone for <a href="https://x.example/a">good</a><img src="https://x.example/b.png"><table><td>cell</table></aside>'

test('the loss check catches a rule that drops content', async () => {
  const site = {items: [{id: 1, content}]}
  expect((await importSite(site, {assets: false})).summary).toMatchObject({
    warnings: [],
    lossCheck: {checked: 1, intact: 1},
  })
  const {summary} = await importSite(site, {
    assets: false,
    rules: [{deserialize: (node) => (node.nodeName === 'ASIDE' ? [] : undefined)}],
  })
  expect(summary).toMatchObject({
    lossCheck: {checked: 1, intact: 0},
    warnings: [
      {
        code: 'content-lost',
        examples: [{id: 'post-1', detail: '4 words (gone, for, good, cell), 1 link, 1 image, 1 table'}],
      },
    ],
  })
})

test('it raises no false alarm on random bodies', async () => {
  const shallow = bodies.filter(
    (html) => !/<table>.*<table>.*<table>|<details>.*<table>.*<table>|column.*<table>.*<table>/s.test(html),
  )
  const items = fc.sample(shallow, {seed: 5, numRuns: 80}).map((html, index) => ({id: index + 1, content: html}))
  const {summary} = await importSite({items}, {assets: false})
  expect([summary.lossCheck.checked, summary.warnings.find(({code}) => code === 'content-lost')]).toEqual([
    80,
    undefined,
  ])
})

test('every document of the sample is valid, and its report stays out of git', async () => {
  const {documents, out} = await runInFolder(
    defineWordPressImport({source: 'sample/wordpress/export.xml', uploads: 'sample/wordpress/uploads'}),
  )
  expect(await validationErrors(Object.values(documents), schemaTypes)).toEqual([])
  expect(readFileSync(join(out, 'report.html'), 'utf8')).toContain('can hold unpublished content')
  await runCommand('git', ['init'], {cwd: out})
  expect((await runCommand('git', ['status', '--short'], {cwd: out})).stdout).toMatch(/^(?!.*report).*assets\.json/s)
})

test('the report says which field the schema lacks', async () => {
  const schema = [{name: 'post', type: 'document', fields: [{name: 'title', type: 'string'}]}]
  const {summary} = await importSite({items: [{id: 1, content: 'a'}]}, {schema})
  expect(summary.warnings).toContainEqual(expect.objectContaining({code: 'field-not-in-schema', name: 'post.content'}))
})

test('a large run, which compares on a second thread, finds just the bodies that lost something', async () => {
  const items = Array.from({length: 300}, (_, index) => ({
    id: index + 1,
    content: `<p>${'tide '.repeat(3000)}</p><p>Last</p>`,
  }))
  const post = (document) => (/0$/.test(document._id) ? {...document, content: document.content.slice(0, 1)} : document)
  const {summary, report} = await importSite({items}, {transform: {post}})
  expect(summary.lossCheck).toEqual({checked: 300, intact: 270})
  const lost = report.documents.filter(({warnings}) => warnings?.some(({detail}) => detail === '1 word (last)'))
  expect(lost.map(({id}) => id)).toEqual(items.filter(({id}) => id % 10 === 0).map(({id}) => `post-${id}`))
})

test('a large run writes the documents of which `map` leaves out a value that cannot cross threads', async () => {
  const items = [1, 2, 3, 4].map((id) => ({id, content: `<p>${'tide '.repeat(250_000)}</p>`}))
  const post = (document) => ({...document, helper: {format() {}}})
  const {summary} = await importSite({items}, {transform: {post}, map: {post: {fields: {helper: false}}}})
  expect(summary.types.post).toMatchObject({written: 4, failed: 0})
  expect(summary.lossCheck).toEqual({checked: 4, intact: 4})
})
