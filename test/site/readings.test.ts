import {readFileSync, writeFileSync} from 'node:fs'
import {join} from 'node:path'
import {defineWordPressImport} from 'sanity-replatform'
import {describe, expect, test} from 'vitest'
import {temporaryFolder} from '../rigs/folders.ts'
import {importSite, objectsOf, runInFolder, textOf} from '../support/imports.ts'
import {restPost, serveRestSite} from '../support/rest-site.ts'

const DATE = '2024-05-01 09:30:00'
const LATER = {modified: '2024-06-01T09:30:00', modified_gmt: '2024-06-01T09:30:00'}
const WITH_FOOTNOTE = {
  content: `<!-- wp:paragraph --><p>Tides<sup data-fn="a" class="fn"><a href="#a" id="a-link">1</a></sup></p><!-- /wp:paragraph --><!-- wp:footnotes /-->`,
  meta: {footnotes: '[{"id":"a","content":"Springs."}]', berth: 'B7', _yoast_wpseo_metadesc: 'About tides.'},
}

/** One post, which an export shows with more than the API does. */
async function setUp(options = {}) {
  const changes = {}
  const posts = () => [restPost(1, {content: {rendered: '<p>Tides</p>'}, acf: {mood: 'Calm'}, ...changes})]
  const site = await serveRestSite({posts})
  const out = temporaryFolder()
  const all = (more) => ({meta: 'berth', ...options, ...more})
  const items = (post) => [{id: 1, slug: 'post-1', date: DATE, ...WITH_FOOTNOTE, ...post}]
  const withPost = async (run) => ({...(await run), post: (await run).documents['post-1']})
  return {
    changes,
    fromExport: (more = {}, post = {}) => withPost(importSite({site: site.origin, items: items(post)}, all(more), out)),
    fromApi: (more = {}) => withPost(runInFolder(defineWordPressImport({source: site.source, ...all(more)}), out)),
    /** Leaves the documents as a release before `imported.reading` stored them. */
    forgetReadings() {
      const path = join(out, 'data.ndjson')
      const lines = readFileSync(path, 'utf8').trim().split('\n')
      const withoutReading = (line) =>
        JSON.stringify(JSON.parse(line), (key, value) => (key === 'reading' ? undefined : value))
      writeFileSync(path, `${lines.map(withoutReading).join('\n')}\n`)
    },
  }
}

test('the marker says how a document was read, and which fields that reading could not see', async () => {
  const {post} = await (await setUp()).fromApi()
  expect(post.imported.reading).toEqual({
    name: 'anonymous',
    modified: '2024-05-01T09:30:00Z',
    unseen: ['language', 'meta.berth', 'primaryCategory', 'seo'],
  })
})

const RENAMED = {
  map: {post: {fields: {'seo.description': 'teaser', meta: 'extra'}}},
  transform: {post: ({content, ...post}, {meta}) => ({...post, body: content, mooring: meta.berth})},
}

describe.each([
  ['says how it was read', false],
  ['does not say how it was read', true],
])('a document that %s', (_, isFromEarlierRelease) => {
  test('keeps what only the export saw, run after run, and its body until the post changes', async () => {
    const {fromExport, fromApi, forgetReadings, changes} = await setUp()
    await fromExport()
    if (isFromEarlierRelease) forgetReadings()
    const kept = {meta: {berth: 'B7'}, seo: {description: 'About tides.'}}
    for (const outcome of ['updated', 'unchanged']) {
      const {post, codes, report} = await fromApi()
      expect([post, objectsOf(post, 'footnote').length]).toMatchObject([{...kept, mood: 'Calm'}, 1])
      expect(report.documents.find(({id}) => id === 'post-1').outcome).toBe(outcome)
      expect(codes).toContain('kept-unseen')
    }
    Object.assign(changes, LATER, {content: {rendered: '<p>Rewritten.</p>'}})
    const {post} = await fromApi()
    expect([post, textOf(post.content)]).toMatchObject([kept, 'Rewritten.'])
  })

  test('keeps it under the names that `map` and `transform` give it', async () => {
    const {fromExport, fromApi, forgetReadings} = await setUp(RENAMED)
    await fromExport()
    if (isFromEarlierRelease) forgetReadings()
    const {post} = await fromApi()
    expect(post).toMatchObject({teaser: 'About tides.', extra: {berth: 'B7'}, mooring: 'B7'})
    expect(objectsOf(post.body, 'footnote')).toHaveLength(1)
  })

  test.each([
    ['keeps a plugin’s markup that renders as nothing', '', 1],
    ['takes a plugin’s output in place of its markup', '<p>Open from nine.</p>', 0],
  ])('%s', async (_, output, kept) => {
    const {fromExport, fromApi, forgetReadings, changes} = await setUp()
    await fromExport({}, {content: '<p>Tides</p>\n\n<!-- wp:x/hours {"zoom":3} /-->', meta: {}})
    if (isFromEarlierRelease) forgetReadings()
    changes.content = {rendered: `<p>Tides</p>${output}`}
    expect(objectsOf((await fromApi()).post, 'html')).toHaveLength(kept)
  })

  test('holds only what was read after --overwrite, and says so', async () => {
    const {fromExport, fromApi, forgetReadings} = await setUp()
    await fromExport()
    if (isFromEarlierRelease) forgetReadings()
    const {post} = await fromApi({overwrite: true})
    expect([post.meta, post.seo, post.imported.reading.name]).toEqual([undefined, undefined, 'anonymous'])
  })

  test('takes a new handler’s output from the same export, though another shortcode stays unknown', async () => {
    const {fromExport, forgetReadings} = await setUp()
    const post = {content: '[tide]\n\n[moon phase="full" /]', meta: {}}
    await fromExport({transform: {post: (made) => ({...made, extra: 1})}}, post)
    if (isFromEarlierRelease) forgetReadings()
    const {post: updated, codes} = await fromExport({shortcodes: {tide: () => '<p>High.</p>'}}, post)
    expect(objectsOf(updated, 'html')).toHaveLength(1)
    expect([textOf(updated.content), updated.extra, codes.includes('kept-unseen')]).toEqual(['High.', undefined, false])
  })
})

test('in the same reading, a field that `transform` or the site no longer has is removed', async () => {
  const {fromApi, changes} = await setUp()
  await fromApi({transform: {post: (post, {meta}) => ({...post, extra: meta.hidden ?? 'Ours'})}})
  changes.acf = {}
  const {post, codes} = await fromApi()
  expect([post.extra, post.mood, codes.includes('kept-unseen')]).toEqual([undefined, undefined, false])
})

test('`transform` gets plain objects', async () => {
  const prototypes = []
  const post = (document, item) => void prototypes.push(...[document, item].map(Object.getPrototypeOf))
  await (await setUp({transform: {post}})).fromApi()
  expect(prototypes.map((prototype) => prototype === Object.prototype)).toEqual([true, true])
})
