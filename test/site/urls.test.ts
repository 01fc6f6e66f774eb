import {readdirSync, readFileSync} from 'node:fs'
import {join} from 'node:path'
import {expect, test} from 'vitest'
import {runReplatform} from '../rigs/commands.ts'
import {temporaryFolder} from '../rigs/folders.ts'
import {folderOf, importFiles} from '../support/files.ts'
import {importSite, objectsOf, readJson} from '../support/imports.ts'
import {SITE} from '../support/wxr.ts'

const SAME_PAGE = [
  `${SITE}/news/café/`,
  `${SITE}/news/caf%C3%A9`,
  `${SITE}/news/caf%c3%a9/#menu`,
  `${SITE}/news/cafe\u0301/`,
  `${SITE}/News/CAFÉ/`,
  `${SITE}/news/café/index.html`,
  `${SITE}/index.php/news/café/`,
  'http://www.club.example/news/café/',
]
const OTHER_PAGES = ['https://other.example/news/café/', `${SITE}/news/cafe/`, `${SITE}/news/café/menu/`]
const LINKS = [...SAME_PAGE, ...OTHER_PAGES].map((href, index) => `<p><a href="${href}">${index}</a></p>`).join('\n')

const resolvedIn = ({content}) => content.map((block) => objectsOf(block, 'internalLink').length > 0)
const EXPECTED = [...SAME_PAGE.map(() => true), ...OTHER_PAGES.map(() => false)]

test('WordPress takes these spellings of a URL for one page, and no others', async () => {
  const items = [
    {id: 1, slug: 'caf%c3%a9', link: `${SITE}/news/caf%c3%a9/`},
    {id: 2, content: LINKS},
  ]
  expect(resolvedIn((await importSite({items})).documents['post-2'])).toEqual(EXPECTED)
})

test('so does a folder of files', async () => {
  const files = {'a.md': '---\npermalink: /news/café/\n---\nOpen.', 'b.md': LINKS}
  expect(resolvedIn((await importFiles(files, {baseUrl: SITE})).at('b.md'))).toEqual(EXPECTED)
})

const BLOG = {
  'posts/tides.md': '---\ndate: 2024-03-04\npermalink: /2024/03/tides/\naliases: [/old-tides.html]\n---\nHigh water.',
  'posts/knots.md': '---\ndate: 2023-01-02\nredirect_from: /rope/\n---\nA bowline.',
  'posts/plans.md': '---\ndraft: true\npermalink: /plans/\n---\nNot yet.',
  'posts/quiet.md': '---\ndate: 2022-05-06\n---\nNo URL.',
}
const rulesIn = (out) => readJson(out, 'redirects.json').map(({source, destination}) => `${source} ${destination}`)

test('files take --route, and redirect each URL that a public page states', async () => {
  const out = temporaryFolder()
  const {status, stdout} = await runReplatform([
    'files',
    folderOf(BLOG),
    '--route',
    'post=/blog/:year/:slug',
    '--out',
    out,
  ])
  expect(status).toBe(0)
  expect(rulesIn(out)).toEqual([
    '/rope{/}? /blog/2023/knots',
    '/2024/03/tides{/}? /blog/2024/tides',
    '/old-tides.html{/}? /blog/2024/tides',
  ])
  expect(readFileSync(join(out, '_redirects'), 'utf8')).toContain('/2024/03/tides/ /blog/2024/tides 301')
  expect(readFileSync(join(out, 'pages.jsonl'), 'utf8')).toContain('"path":"/blog/2024/tides"')
  expect(stdout).toContain('No old URL is known for 1 page')
})

test(':path is a page’s permalink, or else its file’s path, and never an alias', async () => {
  const {out} = await importFiles(BLOG, {routes: {post: '/:path'}})
  expect(rulesIn(out)).toEqual(['/rope{/}? /posts/knots', '/old-tides.html{/}? /2024/03/tides'])
})

test('saved HTML is redirected from its own path, by a function that sees what `transform` made', async () => {
  const files = {'crew/ada.html': '<h1>Ada</h1><p>Bosun.</p>', 'crew/index.html': '<h1>Crew</h1><p>All hands.</p>'}
  const {out} = await importFiles(files, {
    baseUrl: SITE,
    transform: (page) => ({...page, _type: 'person', title: page.title.toLowerCase()}),
    routes: {person: ({title}) => `/people/${title}`},
  })
  expect(rulesIn(out)).toEqual(['/crew/ada.html{/}? /people/ada', '/crew{/}? /people/crew'])
})

test.each([
  ['without a route', {}],
  ['in a trial', {routes: {post: '/blog/:slug'}, limit: 4}],
])('files write no redirects %s', async (_, options) => {
  const {out} = await importFiles(BLOG, options)
  expect(readdirSync(out).filter((name) => name.includes('redirects'))).toEqual([])
})

test('a route for a type that the files lack is named', async () => {
  const {summary} = await importFiles(BLOG, {routes: {page: '/:slug'}})
  expect(summary.warnings).toMatchObject([{code: 'no-such-type', name: 'page', advice: 'Its types are: post.'}])
})
