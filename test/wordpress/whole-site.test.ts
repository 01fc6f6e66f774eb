import {mkdirSync, readFileSync, symlinkSync, writeFileSync} from 'node:fs'
import {join} from 'node:path'
import {expect, test} from 'vitest'
import {schemaTypes} from '../../src/model/index.ts'
import {repositoryRoot, runReplatform} from '../rigs/commands.ts'
import {temporaryFolder} from '../rigs/folders.ts'
import {png} from '../rigs/pictures.ts'
import {
  danglingReferences,
  importSite,
  importToLake,
  objectsOf,
  readJson,
  startLake,
  textOf,
  writesTo,
} from '../support/imports.ts'
import {serveUploads} from '../support/server.ts'
import {validationErrors} from '../support/validation.ts'
import {bookSite} from '../support/whole-site.ts'
import {exportFile, SITE, serialize} from '../support/wxr.ts'

const offline = {assets: false}

test('a custom type arrives as drafts until it is named, and every item is accounted for', async () => {
  const first = await importSite(bookSite, offline)
  expect(
    Object.keys(first.documents)
      .filter((id) => id.startsWith('drafts.'))
      .sort(),
  ).toEqual(['drafts.bookGenre-7', 'drafts.caseStudy-2'])
  expect(first.summary.warnings).toContainEqual(
    expect.objectContaining({code: 'type-as-drafts', advice: expect.stringContaining('--public-type=case_study')}),
  )
  expect(first.summary.warnings).toContainEqual(
    expect.objectContaining({name: 'caseStudy', advice: expect.stringContaining('replatform schema')}),
  )
  expect(first.summary.types).toMatchObject({
    wp_template: {seen: 1, skipped: 1},
    shop_order: {seen: 1, skipped: 1},
    'acf-field': {skipped: 18},
    comment: {skippedBecause: {'of the type order_note': 1}},
  })
  for (const {seen, written, unchanged, skipped, failed} of Object.values(first.summary.types))
    expect(seen).toBe(written + unchanged + skipped + failed)

  const second = await importSite(bookSite, {...offline, publicType: 'case_study'}, first.out)
  expect(Object.keys(second.documents).filter((id) => id.startsWith('drafts.'))).toEqual([])
  expect(second.documents['caseStudy-2'].bookGenre).toMatchObject([{_ref: 'bookGenre-7'}])
})

test('ACF fields are typed; other meta is stored only when named', async () => {
  const {documents, summary, codes} = await importSite(bookSite, {...offline, type: 'case_study', meta: 'isbn'})
  const cover = {_type: 'externalImage', url: `${SITE}/wp-content/uploads/cover.png`}
  expect(documents['caseStudy-2']).toMatchObject({
    title: 'Title 2',
    acfTitle: 'Second title',
    pages: 212,
    signed: false,
    issued: '2024-03-01',
    launch: '2024-05-01T18:00:00Z',
    cover,
    sample: {_type: 'file'},
    related: [{_ref: 'post-1'}],
    size: {width: 12.5},
    sizeNote: 'Pocket',
    shops: [{_type: 'shopsItem', town: 'Saltwick'}, {town: 'Wick'}],
    parts: [
      {_type: 'textLayout', words: 'Hello'},
      {_type: 'photoStrip', photos: [cover]},
    ],
    meta: {isbn: '00420'},
  })
  expect(textOf(documents['caseStudy-2'].blurb)).toBe('A fine book')
  expect([documents['post-1']._type, documents['caseStudy-2'].contact, summary.details.metaLeftBehind]).toEqual([
    'post',
    undefined,
    {_views: 1},
  ])
  expect(codes).toContain('private-field')
})

test('replatform schema writes types with which every document is valid', async () => {
  const cwd = temporaryFolder()
  mkdirSync(join(cwd, 'node_modules'))
  symlinkSync(repositoryRoot, join(cwd, 'node_modules/sanity-replatform'))
  symlinkSync(join(repositoryRoot, 'node_modules/sanity'), join(cwd, 'node_modules/sanity'))
  const site = {...bookSite, items: [...bookSite.items, {id: 8, meta: {mood: 'calm', _mood: 'field_x'}}]}
  const result = await runReplatform(['schema', exportFile(site)], {cwd})
  expect(result.stdout).toMatch(/Wrote +schemaTypes\/imported\/caseStudy.ts/)
  const file = join(cwd, 'schemaTypes/imported/caseStudy.ts')
  expect(readFileSync(file, 'utf8')).toContain("    defineField({name: 'issued', type: 'date'}),\n")

  const {importedTypes} = await import(join(cwd, 'schemaTypes/imported/index.ts'))
  const types = [...importedTypes, ...schemaTypes.filter(({name}) => !importedTypes.some((type) => type.name === name))]
  const {documents, codes, summary} = await importSite(site, {...offline, schema: importedTypes})
  expect([summary.status, Object.keys(documents).length]).toEqual([0, 7])
  expect(codes.filter((code) => code.includes('not-in-schema'))).toEqual([])
  expect(await validationErrors(Object.values(documents), types)).toEqual([])

  writeFileSync(file, '// mine')
  expect((await runReplatform(['schema', exportFile(site)], {cwd})).stdout).toContain('Kept')
  expect(readFileSync(file, 'utf8')).toBe('// mine')
})

test('SEO templates are resolved', async () => {
  const yoast = {
    _yoast_wpseo_title: '%%title%% %%page%% %%sep%% %%sitename%%',
    _yoast_wpseo_metadesc: '50% off, in %%primary_category%%',
    _yoast_wpseo_canonical: `${SITE}/post-1/`,
    '_yoast_wpseo_meta-robots-noindex': '2',
  }
  const rankMath = {
    rank_math_title: '%title% %sep% %org_name%',
    rank_math_robots: ['noindex'],
    rank_math_canonical_url: 'https://first.example/a',
  }
  const {documents, codes} = await importSite({
    items: [
      {id: 1, meta: yoast, terms: [['category', 'news']]},
      {id: 2, meta: rankMath},
    ],
  })
  expect(documents['post-1'].seo).toEqual({title: 'Title 1 - The Club', description: '50% off, in news'})
  expect([documents['post-2'].seo, codes]).toEqual([
    {title: 'Title 2', canonical: 'https://first.example/a', noIndex: true},
    ['seo-variable'],
  ])
})

test('comments are threaded, and as private as their post', async () => {
  const comments = [
    {id: 1, content: 'One\n\n[gallery]'},
    {id: 2, parent: 1},
    {id: 3, approved: 0},
    {id: 4, parent: 3},
  ]
  const {documents} = await importSite({
    items: [
      {id: 1, comments},
      {id: 2, status: 'private', comments: [{id: 5}]},
    ],
  })
  expect(
    objectsOf(documents, 'comment')
      .map(({_id, parent}) => [_id, parent?._ref])
      .sort(),
  ).toEqual([
    ['comment-1', undefined],
    ['comment-2', 'comment-1'],
    ['comment-4', undefined],
    ['drafts.comment-5', undefined],
  ])
  expect(textOf(documents['comment-1'].content)).toBe('One\n[gallery]')
})

test('classic and block menus nest, and bring their targets along', async () => {
  const entry = (id, parent, meta, title = '') => ({
    id,
    type: 'nav_menu_item',
    title,
    order: id,
    terms: [['nav_menu', 'main']],
    meta: {_menu_item_menu_item_parent: parent, ...meta},
  })
  const to = (id) => ({_menu_item_type: 'post_type', _menu_item_object_id: id})
  const navigation =
    '<!-- wp:navigation-submenu {"label":"News","kind":"taxonomy","id":1} --><!-- wp:page-list /--><!-- /wp:navigation-submenu -->'
  const deep = Array.from({length: 12}, (_, level) =>
    entry(40 + level, level ? 39 + level : 0, {_menu_item_type: 'custom', _menu_item_url: '#'}, `Level ${level}`),
  )
  const items = [
    {id: 1, type: 'page'},
    {id: 2, type: 'page', status: 'draft', title: 'Secret'},
    entry(20, 0, to(1)),
    entry(21, 20, to(2)),
    ...deep,
    {id: 9, type: 'wp_navigation', content: navigation},
  ]
  const {documents} = await importSite({terms: [{id: 9, taxonomy: 'nav_menu', slug: 'main'}], items}, {type: 'menus'})
  expect(documents['menu-9'].items[0]).toMatchObject({
    title: 'Title 1',
    reference: {_ref: 'page-1'},
    items: [{reference: {_ref: 'page-2'}}],
  })
  expect(JSON.stringify(documents['menu-9'])).not.toContain('Secret')
  expect(objectsOf(documents['menu-9'], 'menuItem')).toHaveLength(14)
  expect(documents['menu-navigation-9'].items).toMatchObject([
    {title: 'News', reference: {_ref: 'category-1'}, items: [{reference: {_ref: 'page-1'}}]},
  ])
  expect(danglingReferences(Object.values(documents))).toEqual([])
})

test('translations of Polylang and WPML are linked, and stay apart when they share a slug', async () => {
  const group = [['post_translations', 'pll_a']]
  const wpml = (code) => ({_wpml_import_language_code: code, _wpml_import_translation_group: '5'})
  const {documents} = await importSite({
    terms: [{id: 30, taxonomy: 'post_translations', slug: 'pll_a', description: serialize({en: 1, fr: 2})}],
    items: [
      {id: 1, slug: 'port', terms: [['language', 'en'], ...group]},
      {id: 2, slug: 'port', terms: [['language', 'fr'], ...group]},
      {id: 3, meta: wpml('en')},
      {id: 4, meta: wpml('de')},
    ],
  })
  expect([1, 2, 3, 4].map((id) => documents[`post-${id}`].language)).toEqual(['en', 'fr', 'en', 'de'])
  const entry = (language, id) => ({
    _key: language,
    _type: 'internationalizedArrayReferenceValue',
    language,
    value: {_type: 'reference', _ref: `post-${id}`},
  })
  expect(objectsOf(documents, 'translation.metadata')).toMatchObject([
    {schemaTypes: ['post'], translations: [entry('en', 1), entry('fr', 2)]},
    {translations: [entry('de', 4), entry('en', 3)]},
  ])
})

test('only --type=media brings unused media', async () => {
  const host = await serveUploads({'a.png': png(1)})
  const site = {
    site: host.origin,
    items: [{id: 1}, {id: 2, type: 'attachment', url: `${host.origin}/wp-content/uploads/a.png`}],
  }
  expect((await importSite(site)).summary).toMatchObject({assets: {uploaded: 0}, types: {media: {skipped: 1}}})
  expect((await importSite(site, {type: 'media'})).summary.assets.uploaded).toBe(1)
})

test('redirects cover every old address, with no loop or chain', async () => {
  const items = [
    {id: 1, slug: 'tides', link: `${SITE}/2024/05/tides/`, meta: {_wp_old_slug: 'tide(s)'}},
    {id: 2, type: 'page', slug: 'about'},
    {id: 3, slug: 'about', link: `${SITE}/blog/tides/`},
    {id: 4, status: 'draft'},
  ]
  const routes = {
    post: '/blog/:slug',
    page: '/:path',
    category: ({slug}) => `/topics/${slug.current}`,
    author: '/team/:slug',
  }
  const {out, codes} = await importSite({items}, {routes})
  const redirects = readJson(out, 'redirects.json')
  expect(
    redirects
      .map(
        ({source, has, destination}) =>
          `${source.replace('{/}?', '')}${has ? `?${has[0].key}=${has[0].value}` : ''} ${destination}`,
      )
      .sort(),
  ).toEqual([
    '/2024/05/tide\\(s\\) /blog/tides',
    '/2024/05/tides /blog/tides',
    '/?author=1 /team/ana',
    '/?cat=1 /topics/news',
    '/?p=1 /blog/tides',
    '/?p=2 /about',
    '/?p=3 /blog/about',
    '/?page_id=2 /about',
    '/author/ana /team/ana',
    '/category/news /topics/news',
  ])
  expect(codes).toEqual(['redirect-shadowed'])
  expect(readFileSync(join(out, '_redirects'), 'utf8')).toContain('/ p=1 /blog/tides 301!\n')
})

test('references follow what transform renames, adds and skips', async () => {
  const site = {
    items: [
      {
        id: 1,
        content: '<a href="/post-2/">a</a> <a href="/post-3/">b</a>',
        terms: [['category', 'news']],
        comments: [{id: 1}],
        meta: {isbn: '7'},
      },
      {id: 2},
      {id: 3, comments: [{id: 2}]},
      {id: 4, status: 'draft'},
    ],
  }
  const post = (document, item) => {
    const series = {_id: 'series-a', _type: 'series'}
    return item.id === '3'
      ? null
      : [
          {
            ...document,
            _id: `article-${item.id}`,
            _type: 'article',
            isbn: item.meta.isbn,
            series: {_type: 'reference', _ref: series._id},
          },
          series,
        ]
  }
  const options = {transform: {post, category: () => null}}
  const lake = await startLake({commitDelay: [0, 200]})
  await importToLake(lake, site, options)
  expect(
    lake
      .documents()
      .map(({_id}) => _id)
      .sort(),
  ).toEqual(['article-1', 'article-2', 'author-1', 'comment-1', 'drafts.article-4', 'series-a', 'siteSettings'])
  expect(danglingReferences(lake.documents())).toEqual([])
  expect(lake.get('article-1')).toMatchObject({
    isbn: '7',
    categories: [],
    content: [{markDefs: [{reference: {_ref: 'article-2'}}, {_type: 'link', href: `${SITE}/post-3/`}]}],
  })
  await importToLake(lake, site, options)
  expect(writesTo(lake)).toEqual([])
})

test('a type can be renamed after an import, though comments refer to it', async () => {
  const site = {items: [{id: 1, comments: [{id: 1}]}]}
  const lake = await startLake()
  await importToLake(lake, site)
  await importToLake(lake, site, {transform: {post: (document) => ({...document, _type: 'article'})}})
  expect([lake.get('post-1')._type, lake.get('comment-1').post]).toEqual([
    'article',
    {_type: 'reference', _ref: 'post-1'},
  ])
})
