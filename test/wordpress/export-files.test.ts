import {gzipSync} from 'node:zlib'
import fc from 'fast-check'
import {zipSync} from 'fflate'
import {defineWordPressImport} from 'sanity-replatform'
import {expect, test} from 'vitest'
import {danglingReferences, importSite, runInFolder, textOf} from '../support/imports.ts'
import {saved, serialize, wxr} from '../support/wxr.ts'

const items = [
  {
    id: 1,
    title: 'Café ]]> “menu”',
    content: 'One\nline\n\n<pre>a\\b\n  c</pre>',
    terms: [['category', 'news']],
    meta: {notes: {text: 'é\n"x";', list: [1]}},
  },
  {id: 2, type: 'page', parent: 3},
  {id: 3, type: 'page'},
]
const clean = wxr({items})
const read = (...source) => runInFolder(defineWordPressImport({source, meta: 'notes'}))
const utf16 = (text) => Buffer.from(`\ufeff${text}`, 'utf16le')

test.each([
  ['a byte-order mark', () => [saved(`\ufeff${clean}`)]],
  ['UTF-16', () => [saved(utf16(clean))]],
  ['big-endian UTF-16', () => [saved(utf16(clean).swap16())]],
  ['Windows-1252', () => [saved(Buffer.from(clean.replace('“', '\x93').replace('”', '\x94'), 'latin1'))]],
  [
    'a stray Windows-1252 byte',
    () => [saved(Buffer.from(Buffer.from(clean).toString('latin1').replace('\xc3\xa9', '\xe9'), 'latin1'))],
  ],
  ['CRLF', () => [saved(clean.replaceAll('\n', '\r\n'))]],
  ['PHP notices around it', () => [saved(`<br />\n<b>Warning</b>: x in <b>a.php</b>\n${clean}<!-- cached -->junk`)]],
  ['control characters', () => [saved(clean.replace('One', 'O\x00n\x0be\x1f'))]],
  ['wrong serialized lengths', () => [saved(clean.replace('s:7:', 's:9:').replace('s:4:"text', 's:2:"text'))]],
  [
    'other prefixes and https namespaces',
    () => [saved(clean.replace(/\bwp(?=[:=])/g, 'x').replaceAll('http://wordpress', 'https://wordpress'))],
  ],
  ['gzip', () => [saved(gzipSync(clean), 'export.xml.gz')]],
  [
    'a zip of parts',
    () => [
      saved(
        zipSync({
          'b.xml': Buffer.from(wxr({items: items.slice(1)})),
          'a/a.xml': Buffer.from(wxr({items: items.slice(0, 2)})),
          '__MACOSX/._b.xml': Buffer.from('x'),
        }),
        'export.zip',
      ),
    ],
  ],
  ['parts in reverse order', () => items.toReversed().map((item) => saved(wxr({items: [item]})))],
])('%s gives the same documents as a clean file', async (_, files) => {
  const expected = (await read(saved(clean))).documents
  expect(expected['post-1']).toMatchObject({title: 'Café ]]> “menu”', meta: {notes: {text: 'é\n"x";', list: [1]}}})
  expect((await read(...files())).documents).toEqual(expected)
})

test('WXR 1.0, which has no ids for authors and terms', async () => {
  const old = wxr({
    items: [
      {
        id: 1,
        terms: [
          ['tag', 'gulls'],
          ['category', 'news'],
        ],
      },
    ],
    users: [],
  })
    .replace(/<wp:term_id>.*\n/g, '')
    .replace('[1.2]', '[1.0]')
  const {documents} = await read(saved(old))
  expect(documents['post-1']).toMatchObject({tags: [{_ref: 'tag-gulls'}], categories: [{_ref: 'category-news'}]})
  expect(danglingReferences(Object.values(documents))).toEqual([])
})

test('zero dates, empty slugs and titles, and missing authors and parents all import', async () => {
  const zero = '0000-00-00 00:00:00'
  const {documents, summary} = await importSite({
    items: [
      {id: 1, date: '2024-05-01 14:00:00', gmt: '2024-05-01 12:00:00', author: 'stranger'},
      {id: 2, status: 'draft', slug: '', title: 'Ünder way', date: '2024-05-02 10:00:00', gmt: zero, author: ''},
      {id: 3, type: 'page', slug: '', title: '', date: zero, parent: 99},
    ],
  })
  expect(documents['drafts.post-2']).toMatchObject({date: '2024-05-02T08:00:00Z', slug: {current: 'under-way'}})
  expect(Object.keys(documents['page-3'])).not.toEqual(
    expect.arrayContaining([expect.stringMatching(/^(date|parent|title)$/)]),
  )
  expect([summary.status, danglingReferences(Object.values(documents))]).toEqual([0, []])
})

test.each([
  ['plain', (text) => text],
  ['gzipped', (text) => gzipSync(text).subarray(0, -12)],
])('a cut-off %s file gives its whole items and names the place', async (_, pack) => {
  const {documents, summary, report} = await read(saved(pack(clean.slice(0, clean.lastIndexOf('<wp:status>')))))
  expect([summary.status, 'page-2' in documents, 'page-3' in documents]).toEqual([1, true, false])
  expect(report.documents.find(({outcome}) => outcome === 'failed').reason).toMatch(
    /cut off at line \d+, after item 2 “Title 2”, inside item 3/,
  )
})

test('entities are not expanded', async () => {
  const text = clean
    .replace('<rss', '<!DOCTYPE rss [<!ENTITY big "EXPANDED">]><rss')
    .replace('<![CDATA[One', '&big;<![CDATA[One')
  expect(textOf((await read(saved(text))).documents['post-1'].content)).toBe('&big;One\nline')
})

test('any serialized value comes back as it was', async () => {
  const text = fc.string({unit: fc.constantFrom('a', 'é', '"', ';', '}', 's:1:', '😀', '\n'), minLength: 1})
  const values = fc.sample(
    fc.record({a: text, b: fc.array(fc.record({c: text, d: fc.integer(), e: fc.boolean()}), {minLength: 1})}),
    {seed: 3, numRuns: 80},
  )
  const {documents} = await importSite(
    {items: values.map((value, index) => ({id: index + 1, meta: {notes: serialize(value)}}))},
    {meta: 'notes'},
  )
  expect(values.map((_, index) => documents[`post-${index + 1}`].meta.notes)).toMatchObject(values)
})

test.each([
  ['plain', '?p=2', '?cat=1', '?author=1'],
  ['pretty', 'hello/', 'category/news/', 'author/ana/'],
])('a site in a folder, with a front page and %s permalinks, keeps their form', async (_, post, category, author) => {
  const site = 'https://club.example/blog'
  const items = [
    {id: 1, type: 'page', link: `${site}/`},
    {id: 2, link: `${site}/${post}`},
  ]
  const {documents} = await importSite({site, items})
  expect(documents['category-1'].imported.url).toBe(`${site}/${category}`)
  expect(documents['author-1'].imported.url).toBe(`${site}/${author}`)
})
