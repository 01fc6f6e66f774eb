import {expect, test} from 'vitest'
import {danglingReferences, importSite, importToLake, objectsOf, readJson, startLake} from '../support/imports.ts'
import {SITE} from '../support/wxr.ts'

test('a post has the fields of the content model', async () => {
  const post = {
    id: 7,
    title: 'Salt &amp; <em>pepper</em> &amp;lt;',
    slug: 'caf%c3%a9',
    date: '2024-05-01 14:00:00',
    gmt: '2024-05-01 12:00:00',
  }
  const {documents} = await importSite({items: [{...post, content: 'Hello', terms: [['category', 'news']]}]})
  expect(documents['post-7']).toEqual({
    _id: 'post-7',
    _type: 'post',
    title: 'Salt & pepper &lt;',
    slug: {_type: 'slug', current: 'café'},
    date: '2024-05-01T12:00:00Z',
    modified: '2024-05-01T12:00:00Z',
    status: 'publish',
    sticky: false,
    content: [
      {
        _type: 'block',
        _key: 'k0',
        style: 'normal',
        markDefs: [],
        children: [{_type: 'span', _key: 'k1', text: 'Hello', marks: []}],
      },
    ],
    author: {_type: 'reference', _ref: 'author-1'},
    categories: [{_type: 'reference', _key: 'category-1', _ref: 'category-1'}],
    // Datasets hold such hashes. If this one changes, every imported document looks edited.
    imported: {
      reading: {name: 'export', modified: '2024-05-01T12:00:00Z', unseen: ['language']},
      source: SITE,
      id: '7',
      url: `${SITE}/caf%c3%a9/`,
      hash: '3b1b09caedc91cc859642e4f',
    },
  })
})

test('nothing private is published or stored', async () => {
  const items = [
    ...['draft', 'pending', 'future', 'private', 'wc-on-hold'].map((status, index) => ({id: index + 1, status})),
    {id: 6, password: 'hunter2', comments: [{id: 1, author: 'reader@mail.example'}]},
    {id: 7, status: 'trash'},
    {id: 8, status: 'draft', author: 'ghost@mail.example'},
    {id: 9},
  ]
  const {documents, report} = await importSite({items, users: ['ana', 'idle', 'ghost@mail.example']})
  expect(
    Object.keys(documents)
      .filter((id) => !id.startsWith('drafts.'))
      .sort(),
  ).toEqual(['author-1', 'category-1', 'post-9', 'siteSettings'])
  expect(Object.keys(documents).filter((id) => id.startsWith('drafts.'))).toHaveLength(9)
  expect(JSON.stringify([documents, report])).not.toMatch(/hunter2|mail\.example|203\.0\.113/i)
})

test('links to posts, pages and terms become internal links', async () => {
  const hrefs = [
    `${SITE}/about/#team`,
    'http://www.club.example/?p=3',
    '/category/news/',
    `${SITE}/2019/04/post-3?utm_source=x`,
    `${SITE}/shop/about/`,
    'https://other.example/about/',
  ]
  const content = hrefs.map((href, index) => `<a href="${href}">${index}</a>`).join(' ')
  const {documents} = await importSite({items: [{id: 1, content}, {id: 2, type: 'page', slug: 'about'}, {id: 3}]})
  const marks = documents['post-1'].content[0].markDefs
  expect(marks.map(({reference}) => reference?._ref)).toEqual([
    'page-2',
    'post-3',
    'category-1',
    'post-3',
    undefined,
    undefined,
  ])
  expect(marks[0]).toMatchObject({_type: 'internalLink', href: hrefs[0], reference: {_weak: true}})
  expect(objectsOf(marks, 'link')).toHaveLength(2)
})

// Bodies large enough that each page needs a request of its own.
const content = `<p>${'word '.repeat(110_000)}</p>`
const site = {
  terms: [
    {id: 2, taxonomy: 'category', slug: 'child', parent: 'news'},
    {id: 3, taxonomy: 'post_tag', slug: 'boats'},
  ],
  items: [
    {
      id: 1,
      terms: [
        ['category', 'child'],
        ['post_tag', 'boats'],
      ],
      comments: [{id: 2, parent: 1}, {id: 1}],
    },
    ...[2, 3, 4, 5].map((id) => ({id, type: 'page', parent: id === 5 ? 6 : id + 1, content})),
    {id: 6, type: 'page', status: 'draft'},
  ],
}

test.each([
  ['posts', ['author-1', 'category-1', 'category-2', 'post-1', 'tag-3']],
  ['pages', ['author-1', 'drafts.page-6', 'page-2', 'page-3', 'page-4', 'page-5']],
  ['categories', ['category-1', 'category-2']],
  ['tags', ['tag-3']],
  ['users', ['author-1']],
  ['comments', ['author-1', 'category-1', 'category-2', 'comment-1', 'comment-2', 'post-1', 'tag-3']],
])('--type=%s works on an empty dataset, whatever order the requests commit in', async (type, ids) => {
  const lake = await startLake({seed: type.length, commitDelay: [0, 400]})
  await importToLake(lake, site, {type})
  expect(
    lake
      .documents()
      .map(({_id}) => _id)
      .sort(),
  ).toEqual(ids)
  expect(lake.requests.filter(({status}) => status >= 400)).toEqual([])
  expect(danglingReferences(lake.documents())).toEqual([])
  const weak = objectsOf(lake.documents(), 'reference').filter(({_weak}) => _weak)
  expect(weak).toEqual(
    type === 'pages' ? [{_type: 'reference', _ref: 'page-6', _weak: true, _strengthenOnPublish: {type: 'page'}}] : [],
  )
})

test('`?p=` names a post only at the site’s own root', async () => {
  const content = '<a href="/forum/viewtopic.php?p=2">a</a> <a href="/index.php?p=2">b</a>'
  const {documents} = await importSite({items: [{id: 1, content}, {id: 2}]})
  expect(documents['post-1'].content[0].markDefs.map(({_type}) => _type)).toEqual(['link', 'internalLink'])
})

test('with plain permalinks, a canonical address that is another post’s is kept', async () => {
  const meta = {_yoast_wpseo_canonical: `${SITE}/?p=1`}
  const {documents} = await importSite({items: [1, 2].map((id) => ({id, link: `${SITE}/?p=${id}`, meta}))})
  expect([documents['post-1'].seo, documents['post-2'].seo]).toEqual([undefined, {canonical: `${SITE}/?p=1`}])
})

test('the links that a description loses are reported', async () => {
  const description = 'See <a href="https://x.example/guide">the guide</a>'
  const {documents, summary} = await importSite({terms: [{id: 2, taxonomy: 'category', slug: 'tips', description}]})
  expect(documents['category-2'].description).toBe('See the guide')
  expect(summary.warnings).toMatchObject([{code: 'description-markup', examples: [{detail: description}]}])
})

test.each([['/:slug'], [({slug}) => `/${slug.current}`]])(
  'the home page is not redirected by the route %s',
  async (page) => {
    const {out} = await importSite({items: [{id: 1, type: 'page', slug: 'home', link: `${SITE}/`}]}, {routes: {page}})
    expect(readJson(out, 'redirects.json').filter(({source, has}) => source === '/' && !has)).toEqual([])
  },
)

test('routes and transform take a type as --type spells it, and a name that matches none is reported', async () => {
  const {out, documents, summary} = await importSite(
    {items: [{id: 1}, {id: 2, type: 'case_study'}, {id: 3, type: 'page'}]},
    {
      publicType: 'case_study,boat',
      routes: {posts: '/blog/:slug', case_study: '/work/:slug', page: () => 'relative', pots: '/x'},
      transform: {posts: (post) => ({...post, title: 'Ours'}), psot: () => null},
    },
  )
  expect([...new Set(readJson(out, 'redirects.json').map(({destination}) => destination))]).toEqual([
    '/blog/post-1',
    '/work/case_study-2',
  ])
  expect(documents['post-1'].title).toBe('Ours')
  expect(
    summary.warnings
      .filter(({code}) => code.startsWith('no-'))
      .map(({code, name}) => name ?? code)
      .sort(),
  ).toEqual(['boat', 'no-route', 'pots', 'psot'])
})

test('the report lists the documents that refer to a draft', async () => {
  const {summary} = await importSite({
    items: [
      {id: 1, type: 'page', status: 'draft'},
      {id: 2, type: 'page', parent: 1},
    ],
  })
  expect(summary.details.referToDrafts).toEqual(['page-2'])
})
