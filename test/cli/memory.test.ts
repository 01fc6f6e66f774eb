import {closeSync, openSync, readFileSync, writeFileSync, writeSync} from 'node:fs'
import {dirname, join} from 'node:path'
import {gzipSync} from 'node:zlib'
import {expect, test} from 'vitest'
import {runReplatform} from '../rigs/commands.ts'
import {temporaryFolder} from '../rigs/folders.ts'
import {folderDocuments, readJson} from '../support/imports.ts'
import {serve} from '../support/server.ts'
import {exportFile, saved, wxr} from '../support/wxr.ts'

const HUGE = '@HUGE@'
const MEGABYTE = Buffer.alloc(1_000_000, 'word ')
const MEGABYTES = 100
/** Smaller than the huge item. */
const env = {NODE_OPTIONS: '--max-old-space-size=88'}

function hugeFile(text, name) {
  const path = saved('', name)
  const [before, after] = text.split(HUGE)
  const descriptor = openSync(path, 'w')
  for (const part of [before, ...Array(MEGABYTES).fill(MEGABYTE), after]) writeSync(descriptor, part)
  closeSync(descriptor)
  return path
}

/** Gzip members can be joined. */
function hugeGzip(text) {
  const [before, after] = text.split(HUGE).map((part) => gzipSync(part))
  return Buffer.concat([before, ...Array(MEGABYTES).fill(gzipSync(MEGABYTE)), after])
}

async function run(args, out = temporaryFolder()) {
  const {status, output} = await runReplatform([...args, '--no-assets', '--out', out], {env})
  expect(output).toContain('over the size limit')
  expect(status).toBe(1)
  const failed = readJson(out, 'report.json').documents.filter(({outcome}) => outcome === 'failed')
  return {ids: Object.keys(folderDocuments(out)), failed: failed.map(({id}) => id)}
}

test.each([
  ['body', {content: HUGE}],
  ['custom field', {meta: {notes: HUGE}}],
  ['comment', {comments: [{id: 1, content: HUGE}]}],
])('an exported post with a huge %s fails by name, and the others arrive', async (_, huge) => {
  const source = saved(hugeGzip(wxr({items: [{id: 1}, {id: 2, ...huge}, {id: 3}]})), 'export.xml.gz')
  const {ids, failed} = await run(['wordpress', source])
  expect(failed).toEqual(['post-2 “Title 2”'])
  expect(ids.filter((id) => id.startsWith('post-'))).toEqual(['post-1', 'post-3'])
})

test('a huge post is not pruned, and is unpublished if it went private', async () => {
  const out = temporaryFolder()
  await runReplatform(['wordpress', exportFile({items: [{id: 1}, {id: 2}]}), '--out', out])
  const runWith = (status) =>
    run(['wordpress', saved(hugeGzip(wxr({items: [{id: 1}, {id: 2, content: HUGE, status}]})), 'a.gz'), '--prune'], out)
  expect((await runWith('publish')).ids).toContain('post-2')
  const {ids} = await runWith('private')
  expect(ids).toContain('drafts.post-2')
  expect(ids).not.toContain('post-2')
})

const RECORDS = ['{"id": 1}', `{"id": 2, "text": "${HUGE}"}`, '{"id": 3}']

test.each([
  ['boats.json', `[${RECORDS.join(',')}]`, /record 2/],
  ['boats.ndjson', RECORDS.join('\n'), /line 2/],
  ['boats.csv', `id,text\n1,a\n2,"${HUGE}"\n3,c\n`, /line 3/],
])('a huge record in %s fails by its place, and the others arrive', async (name, text, place) => {
  const {ids, failed} = await run(['records', hugeFile(text, name), '--type=boat'])
  expect(failed).toEqual([expect.stringMatching(place)])
  expect(ids).toEqual(['boat-1', 'boat-3'])
})

test.each(['big.md', 'big.html'])('the huge file %s fails by name, and the others arrive', async (name) => {
  const folder = dirname(hugeFile(HUGE, name))
  writeFileSync(join(folder, 'small.md'), 'Text')
  expect(await run(['files', folder])).toEqual({ids: ['post-small'], failed: [name]})
})

test('an answer that unpacks past the limit is refused', async () => {
  const {origin} = await serve(
    (_, response) => void response.writeHead(200, {'content-encoding': 'gzip'}).end(hugeGzip(HUGE)),
  )
  const {status, output} = await runReplatform(['wordpress', origin, '--out', temporaryFolder()], {env})
  expect([status, output]).toEqual([1, expect.stringContaining('over the size limit')])
})

test('convert refuses a huge input', async () => {
  const {status, output} = await runReplatform(['convert', hugeFile(HUGE, 'big.html')], {env})
  expect([status, output]).toEqual([1, expect.stringContaining('over the size limit')])
})

test.each([
  ['wordpress', () => exportFile({items: [{id: 1, content: '<p>Text</p>'}]})],
  ['files', () => dirname(saved('Text', 'page.md'))],
])('replatform %s does not load jsdom', async (command, source) => {
  const list = saved('', 'modules')
  const hook = `process.on('exit', () => require('fs').writeFileSync(${JSON.stringify(list)}, Object.keys(require.cache).join()))`
  const {status} = await runReplatform([command, source(), '--out', temporaryFolder()], {
    env: {NODE_OPTIONS: `--require=${saved(hook, 'hook.cjs')}`},
  })
  expect(status).toBe(0)
  expect(readFileSync(list, 'utf8')).toContain('iconv-lite')
  expect(readFileSync(list, 'utf8')).not.toContain('jsdom')
})
