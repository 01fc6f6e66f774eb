import {readFileSync, rmSync, writeFileSync} from 'node:fs'
import {join} from 'node:path'
import {gzipSync} from 'node:zlib'
import {parse} from 'csv-parse/sync'
import {expect, test} from 'vitest'
import {runReplatform} from '../rigs/commands.ts'
import {temporaryFolder} from '../rigs/folders.ts'
import {importSite} from '../support/imports.ts'
import {importRest} from '../support/rest-site.ts'
import {serve} from '../support/server.ts'
import {SITE, saved} from '../support/wxr.ts'

const NAMES = ['sound', 'gone', 'circle', 'homeward', 'hidden', 'header', 'short', 'other', 'away', 'broken']
const paragraphsOf = (name) =>
  [1, 2, 3, 4].map((n) => `<p>The ${name} boat’s leg ${n}: “${name}” in race ${n} of the year.</p>`)
const item = (name, id, more = {}) => ({
  id,
  slug: name,
  title: `=On ${name}`,
  content: paragraphsOf(name).join(''),
  ...more,
})
const pageOf = (name, count = 4, head = '') =>
  `<head>${head}</head><h1>=ON ${name}</h1>${paragraphsOf(name).slice(0, count).join('\n').replace(/[“”’]/g, "'")}<script>${paragraphsOf(name)}</script>`

const report = (items, options = {}) =>
  importSite({terms: [], items}, {type: 'posts', routes: {post: '/blog/:slug'}, map: {author: false}, ...options})

/** A new site. `special` has the answers that are not the right page. */
async function newSite(special = {}) {
  let [open, most] = [0, 0]
  const server = await serve(async ({pathname}, response) => {
    most = Math.max(most, ++open)
    await new Promise((resolve) => setTimeout(resolve, 10))
    open--
    const name = pathname.split('/').filter(Boolean).at(-1)
    const usual = pathname.startsWith('/blog/') ? [200, {}, pageOf(name)] : [301, {location: `/blog/${name}`}]
    const [status, headers, body = ''] = special[pathname] ?? (name ? usual : [200, {}, '<h1>Welcome</h1>'])
    response.writeHead(status, headers)
    return body
  })
  return {...server, most: () => most}
}

async function verify(site, out, ...flags) {
  const result = await runReplatform(['verify', site.origin, '--report', out, ...flags])
  const rows = parse(readFileSync(join(out, 'verify.csv')), {columns: true, bom: true})
  return {...result, rows, results: Object.fromEntries(rows.map(({address, result}) => [address, result]))}
}

test('each spoiled address is named with its fault, gently, and no other site is asked', async () => {
  const other = await serve(() => 'Another site')
  const excerpt = 'An excerpt that is longer than the body, and that no page shows. '.repeat(9)
  const {out} = await report(NAMES.map((name, index) => item(name, index + 1, {excerpt})))
  const site = await newSite({
    '/blog/gone': [404, {}],
    '/blog/circle': [302, {location: '/circle/'}],
    '/homeward/': [301, {location: '/'}],
    '/blog/hidden': [200, {}, pageOf('hidden', 4, '<meta name="ROBOTS" content="follow, noindex">')],
    '/blog/header': [200, {'x-robots-tag': 'googlebot: noindex'}, pageOf('header')],
    '/blog/short': [200, {}, pageOf('short', 2)],
    '/blog/other': [200, {}, pageOf('sound')],
    '/away/': [301, {location: `${other.origin}/away`}],
    '/blog/broken': [500, {}],
  })
  const {status, results, stdout, rows} = await verify(site, out)
  expect(NAMES.map((name) => results[`/${name}/`])).toEqual([
    'ok',
    'missing',
    'loop',
    'home',
    'noindex',
    'noindex',
    'text-missing',
    'wrong-page',
    'elsewhere',
    'error',
  ])
  expect([status, other.paths(), site.most() <= 4]).toEqual([1, [], true])
  expect(stdout).toContain('1 of 10 old URLs lead to their page.')
  expect([stdout.includes('/sound/'), rows[0].title[0]]).toEqual([false, "'"])
  expect(readFileSync(join(out, 'verify.html'), 'utf8')).toContain('9 URLs need attention')
})

test('a page that the old site hid from search engines may stay hidden, and the front page may be the home page', async () => {
  const hidden = item('hidden', 1, {meta: {'_yoast_wpseo_meta-robots-noindex': '1'}})
  const {out} = await report([hidden, {id: 2, title: 'Home', link: `${SITE}/`}])
  const site = await newSite({'/blog/hidden': [200, {'x-robots-tag': 'noindex'}, pageOf('hidden')]})
  expect(await verify(site, out)).toMatchObject({status: 0, results: {'/hidden/': 'ok', '/': 'ok'}})
})

test('a draft is found where its neighbours are, also without a route', async () => {
  const draft = (name, id) => item(name, id, {status: 'draft', link: `${SITE}/?p=${id}`})
  const {out} = await report([item('sound', 1), draft('leaked', 2), draft('safe', 3)], {routes: undefined})
  const {status, results} = await verify(await newSite({'/blog/safe': [404, {}]}), out)
  expect([status, results]).toEqual([1, {'/sound/': 'ok', '/blog/leaked': 'draft-served', '/?p=3': 'not-served'}])
})

test('the addresses of a sitemap that no document covers are listed', async () => {
  const {out} = await report([item('sound', 1)])
  const pages = `<urlset>${['/', '/sound', '/archive/?a=1&amp;b=2'].map((path) => `<url><loc>${SITE}${path}</loc></url>`).join('')}</urlset>`
  const old = await serve(({pathname, origin}) =>
    pathname === '/pages.xml.gz'
      ? gzipSync(pages)
      : `<sitemapindex><sitemap><loc>${origin}/pages.xml.gz</loc></sitemap></sitemapindex>`,
  )
  const site = await newSite({'/archive/': [404, {}]})
  for (const sitemap of [`${old.origin}/sitemap.xml`, saved(pages, 'sitemap.xml')]) {
    const {status, results} = await verify(site, out, '--sitemap', sitemap)
    expect([status, results]).toEqual([0, {'/sound/': 'ok', '/archive/?a=1&b=2': 'uncovered'}])
  }
  expect((await verify(site, out, '--sitemap', saved(pages, 'sitemap.xml'), '--strict')).status).toBe(1)
})

test('an import keeps the site’s sitemap', async () => {
  const alter = (answer, {url}) =>
    url.pathname === '/wp-sitemap.xml' ? {body: `<urlset><url><loc>${url.origin}/shop/</loc></url></urlset>`} : answer
  const {out} = await importRest({alter})
  expect((await verify(await newSite(), out)).results['/shop/']).toBe('uncovered')
})

test('a report that is missing or too old, and a site that cannot be checked, get a clear message', async () => {
  const site = await newSite({'/': [401, {}]})
  const run = async (folder) => {
    const {status, stderr} = await runReplatform(['verify', site.origin, '--report', folder])
    return `${status} ${stderr}`
  }
  const {out} = await report([item('sound', 1)])
  expect(await run(out)).toMatch(/^1 .*answered 401.*VERIFY_HEADERS/s)
  expect(await run(temporaryFolder())).toMatch(/^2 .*There is no report/s)
  writeFileSync(join(out, 'report.json'), '{"startedAt": "2026-01-01T00:00:00.000Z"}')
  expect(await run(out)).toMatch(/^2 .*too old.*Run the import again/s)
  rmSync(join(out, 'pages.jsonl'))
  expect(await run(out)).toMatch(/^2 .*too old/s)
})
