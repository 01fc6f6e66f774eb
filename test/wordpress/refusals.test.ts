import {defineWordPressImport} from 'sanity-replatform'
import {describe, expect, onTestFinished, test, vi} from 'vitest'
import {temporaryFolder} from '../rigs/folders.ts'
import {png} from '../rigs/pictures.ts'
import {contentOf, importSite, objectsOf, readJson, runInFolder, textOf} from '../support/imports.ts'
import {restPost, serveRestSite} from '../support/rest-site.ts'

const FIREWALL = {status: 403, body: '<html><title>Access denied</title></html>'}
const REFUSALS = {
  firewall: FIREWALL,
  'firewall with 200': {...FIREWALL, status: 200},
  'web server’s 401': {status: 401, body: 'Unauthorized'},
  'plugin’s 401': {status: 401, body: {code: 'rest_forbidden'}},
  404: {status: 404, body: {code: 'rest_no_route'}},
}
const LATER = {modified: '2024-06-01T09:30:00', modified_gmt: '2024-06-01T09:30:00'}
const onRoute = (name) => (route) => route.startsWith(`wp/v2/${name}`)
const LOOKUPS = {
  media: onRoute('media'),
  users: onRoute('users'),
  categories: onRoute('categories'),
  getHead: (route) => route.endsWith('getHead'),
  'ACF’s formats': (_, query) => query.has('acf_format'),
  'posts by slug and id': (route, query) => route === 'wp/v2/posts' && query.get('_fields')?.includes('link'),
}

function signIn() {
  vi.stubEnv('WP_USER', 'ada')
  vi.stubEnv('WP_APP_PASSWORD', 'made up')
  onTestFinished(() => vi.unstubAllEnvs())
}

async function setUp(options = {}) {
  const state = {isRefused: () => false, refusal: FIREWALL, changes: {}, others: [restPost(2)]}
  const upload = (id) => `${site.origin}/wp-content/uploads/2024/05/${id}.png`
  const first = (query) =>
    restPost(1, {
      featured_media: 8,
      categories: [4],
      content: {rendered: `<p>See <a href="${site.origin}/?p=2">this</a>.</p>`},
      acf: query.has('acf_format')
        ? {hero: {mime_type: 'image/png'}, blurb: '<p>Fine.</p>', related: [{post_type: 'post'}]}
        : {hero: 9, blurb: 'Fine.', related: [2]},
      ...state.changes,
    })
  const site = await serveRestSite({
    namespaces: ['rankmath/v1'],
    posts: (query) => [first(query), ...state.others],
    categories: [{id: 4, name: 'News', slug: 'news'}],
    comments: [{id: 6, post: 1, content: {rendered: 'Fair winds.'}}],
    media: () => [8, 9].map((id) => ({id, source_url: upload(id), alt_text: `Alt ${id}`, title: `Picture ${id}`})),
    alter(answer, {route, query, url, request}) {
      if (url.pathname.endsWith('.png')) return {body: png(url.pathname)}
      if (route && state.isRefused(route, query, request)) return state.refusal
      if (route === 'wp/v2/users/me') return {body: {capabilities: {edit_others_posts: true}}}
      if (route === 'wp/v2/types') return {body: {...answer.body, ...state.types}}
      if (route === 'wp/v2/boat') return {headers: {'x-wp-total': 1}, body: [restPost(30, {author: 7})]}
      if (route === 'wp/v2/blocks') return {headers: {'x-wp-total': 1}, body: [{id: 5, content: {raw: 'Reused.'}}]}
      return route?.endsWith('getHead') ? {body: {head: '<title>Rope</title>'}} : answer
    },
  })
  const out = temporaryFolder()
  const run = (more = {}, folder = out) =>
    runInFolder(defineWordPressImport({source: site.source, prune: true, ...options, ...more}), folder)
  return {state, run, out, upload}
}

const renamed = {
  map: {post: {type: 'article', fields: {content: 'body', 'seo.title': 'page.title', modified: false}}},
  transform: {post: ({featuredMedia, hero, ...post}) => ({...post, cover: featuredMedia, banner: hero})},
}

describe.each(Object.entries(LOOKUPS))('with %s refused', (_, isRefused) => {
  test.each([
    ['as they are', {}],
    ['renamed', renamed],
  ])('stored fields stay, %s, and a change arrives', async (_, options) => {
    const {state, run, out} = await setUp(options)
    await run()
    const before = contentOf(out)
    state.isRefused = isRefused
    for (state.refusal of Object.values(REFUSALS)) {
      expect((await run()).summary.status).toBe(0)
      expect(contentOf(out)).toEqual(before)
    }
    state.changes = {...LATER, title: {rendered: 'New'}}
    await run()
    const {imported, modified, ...fields} = before['post-1']
    expect(contentOf(out)['post-1']).toMatchObject({...fields, title: 'New'})
  })

  test('a first import arrives with a warning, and the next run completes it', async () => {
    const {state, run, out} = await setUp()
    state.isRefused = isRefused
    const {summary, documents} = await run()
    expect([summary.status, documents['post-1'].title, documents['comment-6']?._type]).toEqual([0, 'Post 1', 'comment'])
    expect(JSON.stringify(summary.warnings)).toContain('firewall’s HTML page')
    state.isRefused = () => false
    await run()
    const clean = await run({}, temporaryFolder())
    expect(contentOf(out)).toEqual(contentOf(clean.out))
    expect(clean.codes).not.toContain('lookup-refused')
  })
})

test('a featured image that is really removed goes, while /media is refused', async () => {
  const {state, run} = await setUp()
  await run()
  Object.assign(state, {isRefused: LOOKUPS.media, changes: {featured_media: 0}})
  const {'post-1': post} = (await run()).documents
  expect([post.featuredMedia, post.hero._type]).toEqual([undefined, 'image'])
})

test('Jetpack’s address stands in for /media, and the library’s texts follow later', async () => {
  const {state, run, out, upload} = await setUp()
  state.isRefused = LOOKUPS.media
  state.changes = {jetpack_featured_media_url: upload(8)}
  expect((await run()).documents['post-1'].featuredMedia._type).toBe('image')
  state.isRefused = () => false
  await run()
  expect(Object.values(readJson(out, 'assets.json'))).toContainEqual(
    expect.objectContaining({title: 'Picture 8', source: expect.objectContaining({id: '8'})}),
  )
  state.isRefused = LOOKUPS.media
  expect((await run()).documents['post-1'].featuredMedia.alt).toBe('Alt 8')
})

test('a refused reusable block stays in the text', async () => {
  signIn()
  const {state, run} = await setUp()
  state.changes = {content: {raw: '<!-- wp:block {"ref":5} /-->'}}
  await run()
  state.isRefused = onRoute('blocks')
  const {documents, codes} = await run()
  expect([textOf(documents['post-1'].content), objectsOf(documents['post-1'], 'html')]).toEqual(['Reused.', []])
  expect(codes).toContain('lookup-refused')
})

test.each(Object.keys(REFUSALS))('a post that cannot be asked for (%s) stays, and the run says so', async (name) => {
  const {state, run} = await setUp()
  await run()
  Object.assign(state, {others: [], refusal: REFUSALS[name]})
  state.isRefused = (route, query) => route === 'wp/v2/posts/2' || query.get('_fields') === 'id'
  const {documents, summary} = await run()
  expect(documents).toHaveProperty('post-2')
  expect(summary.warnings).toContainEqual(
    expect.objectContaining({code: 'status-unknown', examples: [{detail: expect.stringContaining('post-2')}]}),
  )
})

test.each([
  ['to the public', (route, _, {headers}) => route === 'wp/v2/boat' && !headers.authorization],
  ['to everyone', onRoute('boat')],
])('a type that a firewall closes %s is neither unpublished nor pruned, nor is its author', async (_, isRefused) => {
  signIn()
  const {state, run, out} = await setUp()
  state.types = {boat: {}}
  await run()
  const before = contentOf(out)
  state.isRefused = isRefused
  const {summary, codes} = await run()
  expect([contentOf(out), summary.outcomes.gone]).toEqual([before, undefined])
  expect(codes).toContain('type-closed')
})

test('a changed map or transform applies when the reading is the same', async () => {
  const {state, run, out} = await setUp()
  const marked = {post: (post) => ({...post, extra: 'Ours', content: [...post.content, {_type: 'advert'}]})}
  const plans = [{}, renamed, {map: {post: {fields: {featuredMedia: false, seo: false, blurb: 'intro'}}}}, {}]
  const expectApplied = async (options) => {
    const {codes} = await run(options)
    expect(contentOf(out)).toEqual(contentOf((await run(options, temporaryFolder())).out))
    expect(codes).not.toContain('kept-unseen')
  }
  for (const options of plans) await expectApplied(options)
  state.changes = {acf: undefined}
  for (const options of [{overwrite: true}, {transform: marked}, {}]) await expectApplied(options)
})

test('no link or relation is kept to a post that is gone', async () => {
  const {state, run} = await setUp()
  expect(JSON.stringify((await run()).documents['post-1'])).toContain('"_ref":"post-2"')
  state.others = []
  state.refusal = {status: 404, body: {code: 'rest_post_invalid_id'}}
  state.isRefused = (route) => route === 'wp/v2/posts/2'
  expect(JSON.stringify((await run()).documents['post-1'])).not.toContain('"_ref":"post-2"')
})

test('an export after REST keeps the author’s details and the SEO defaults, under any name', async () => {
  const users = [{id: 1, name: 'ANA', slug: 'ana', description: 'Sails.'}]
  const site = await serveRestSite({users, posts: [restPost(1, {yoast_head_json: {title: 'Post 1 - Club'}})]})
  const options = {
    map: {post: {fields: {'seo.title': 'pageTitle'}}},
    transform: {author: ({description, ...author}) => ({...author, bio: description})},
  }
  const {out} = await runInFolder(defineWordPressImport({source: site.source, ...options}))
  const exported = (post) =>
    importSite({site: site.origin, items: [{id: 1, date: '2024-05-01 09:30:00', ...post}]}, options, out)
  const {documents, codes} = await exported({})
  expect([documents['author-1'].bio, documents['post-1'].pageTitle]).toEqual(['Sails.', 'Post 1 - Club'])
  expect(codes).toContain('kept-unseen')
  expect((await exported({modified: '2024-06-01 09:30:00'})).documents['post-1']).not.toHaveProperty('pageTitle')
})

test('the site’s icon keeps its alternative text when the media library is refused', async () => {
  let isRefused = false
  const index = {site_icon: 8, site_icon_url: ''}
  const site = await serveRestSite({
    index,
    media: () => [{id: 8, source_url: index.site_icon_url, alt_text: 'Anchor'}],
    alter(answer, {route, url}) {
      if (url.pathname.endsWith('.png')) return {body: png('icon')}
      return isRefused && route === 'wp/v2/media' ? FIREWALL : answer
    },
  })
  index.site_icon_url = `${site.origin}/wp-content/uploads/2024/05/icon.png`
  const {out} = await runInFolder(defineWordPressImport({source: site.source}))
  isRefused = true
  const {documents} = await runInFolder(defineWordPressImport({source: site.source}), out)
  expect(documents.siteSettings.icon.alt).toBe('Anchor')
})

test('a closed list does not end a run whose earlier items were all skipped', async () => {
  const site = await serveRestSite({
    alter: (answer, {route}) => (route === 'wp/v2/comments' ? REFUSALS['plugin’s 401'] : answer),
  })
  const options = {source: site.source, type: 'posts,comments', transform: {post: () => null}}
  const {report} = await runInFolder(defineWordPressImport(options))
  expect(report.documents).toContainEqual(expect.objectContaining({type: 'comment', outcome: 'failed'}))
})
