import {describe, expect, test} from 'vitest'
import {png} from '../../rigs/pictures.ts'
import {acfMeta} from '../../support/acf-meta.ts'
import {importSite, importToLake, objectsOf, startLake} from '../../support/imports.ts'
import {outline} from '../../support/outline.ts'
import {importRest, restMedia, restPost} from '../../support/rest-site.ts'
import {serveUploads} from '../../support/server.ts'
import {attachment, SITE, serialize, upload} from '../../support/wxr.ts'

const offline = {assets: false}
const picture = (name) => ({_type: 'externalImage', url: upload(name)})

describe('from an export', () => {
  /** Each is a type, or a field's settings. */
  const definitions = (fields) =>
    Object.entries(fields).map(([name, settings], index) => ({
      id: 100 + index,
      type: 'acf-field',
      slug: `field_${name}`,
      parent: 99,
      content: serialize(typeof settings === 'string' ? {type: settings} : settings),
    }))
  test('one id is a post, a term or a user, as its field says', async () => {
    const fields = definitions({sister: 'post_object', topic: 'taxonomy', skipper: 'user'})
    const items = [{id: 1}, {id: 2, meta: acfMeta({sister: 1, topic: 1, skipper: 1})}, ...fields]
    expect((await importSite({items})).documents['post-2']).toMatchObject({
      sister: {_ref: 'post-1'},
      topic: {_ref: 'category-1'},
      skipper: {_ref: 'author-1'},
    })
  })

  test('what was never filled in is left out, and a zero is kept', async () => {
    const fields = definitions({
      sail: 'select',
      photo: 'image',
      crew: 'relationship',
      engine: 'group',
      trips: 'repeater',
      flag: 'icon_picker',
      berths: 'number',
    })
    const meta = acfMeta({
      sail: '',
      photo: '',
      crew: '',
      engine: '',
      trips: '',
      flag: {type: '', value: ''},
      berths: '0',
    })
    const {documents} = await importSite({items: [{id: 1, meta}, ...fields]})
    const {sail, photo, crew, engine, trips = [], flag, berths} = documents['post-1']
    expect({sail, photo, crew, engine, trips, flag, berths}).toEqual({trips: [], berths: 0})
  })

  test('a value that its conditions hide is left out', async () => {
    const conditions = [[{field: 'field_reduced', operator: '==', value: '1'}]]
    const fields = definitions({reduced: 'true_false', offer: {type: 'text', conditional_logic: conditions}})
    const posts = [0, 1].map((reduced) => ({id: reduced + 1, meta: acfMeta({reduced, offer: 'Half price'})}))
    const {documents, codes} = await importSite({items: [...posts, ...fields]})
    expect([documents['post-1'].offer, documents['post-2'].offer]).toEqual([undefined, 'Half price'])
    expect(codes).toContain('hidden-field')
  })

  test('a block shows its fields, then its inner blocks', async () => {
    const block = (name, values) =>
      `wp:acf/${name} ${JSON.stringify({name: `acf/${name}`, data: acfMeta(values), mode: 'preview'})}`
    const content = `<!-- ${block('praise', {quote: 'A fine place to moor.', portrait: 50, text_color: 'red'})} /-->
<!-- ${block('box', {heading: 'Tide times'})} -->
<!-- wp:paragraph --><p>High water at six.</p><!-- /wp:paragraph -->
<!-- /wp:acf/box -->`
    const fields = definitions({quote: 'textarea', portrait: 'image', text_color: 'select', heading: 'text'})
    const {documents} = await importSite({items: [{id: 1, content}, attachment(50, 'ida.png'), ...fields]}, offline)
    expect(outline(documents['post-1'].content)).toEqual([
      'A fine place to moor.',
      `externalImage ${upload('ida.png')}`,
      'h2: Tide times',
      'High water at six.',
    ])
  })

  test('terms and menu items have their fields', async () => {
    const meta = {_menu_item_type: 'custom', _menu_item_url: '/join/', ...acfMeta({subtitle: 'From ten a year'})}
    const {documents} = await importSite({
      terms: [
        {id: 2, taxonomy: 'category', slug: 'racing', meta: acfMeta({rank: '3'})},
        {id: 9, taxonomy: 'nav_menu', slug: 'main'},
      ],
      items: [
        {id: 1, terms: [['category', 'racing']]},
        {id: 20, type: 'nav_menu_item', terms: [['nav_menu', 'main']], meta},
        ...definitions({subtitle: 'text', rank: 'number'}),
      ],
    })
    expect([documents['category-2'].rank, documents['menu-9'].items[0].subtitle]).toEqual([3, 'From ten a year'])
  })

  test('an attachment’s fields go on its asset, except private ones', async () => {
    const host = await serveUploads({'pier.png': png(1)})
    const meta = acfMeta({photographer: 'Ida Brun', contact: 'ida@mail.example'})
    const url = `${host.origin}/wp-content/uploads/pier.png`
    const items = [
      {id: 1, meta: {_thumbnail_id: 50}},
      {id: 50, type: 'attachment', url, meta},
      ...definitions({photographer: 'text', contact: 'email'}),
    ]
    const lake = await startLake()
    const {warnings} = await importToLake(lake, {site: host.origin, items})
    const assets = JSON.stringify(objectsOf(lake.documents(), 'sanity.imageAsset'))
    expect(assets).toContain('"photographer":"Ida Brun"')
    expect(assets).not.toContain('ida@mail.example')
    expect(warnings).toContainEqual(expect.objectContaining({code: 'private-field', name: 'contact'}))
    await importToLake(lake, {site: host.origin, items}, {allowField: 'contact'})
    expect(JSON.stringify(lake.documents())).toContain('ida@mail.example')
  })

  test('a group that is named like a secret does not go on an asset', async () => {
    const host = await serveUploads({'pier.png': png(1)})
    const meta = acfMeta({api_key: '', api_key_live: 'made-up-key', photographer: 'Ida Brun'})
    const [group, photographer] = definitions({api_key: 'group', photographer: 'text'})
    const live = {...photographer, id: 110, slug: 'field_api_key_live', excerpt: 'live', parent: group.id}
    const items = [
      {id: 1, meta: {_thumbnail_id: 50}},
      {id: 50, type: 'attachment', url: `${host.origin}/wp-content/uploads/pier.png`, meta},
      group,
      photographer,
      live,
    ]
    const lake = await startLake()
    const {warnings} = await importToLake(lake, {site: host.origin, items})
    expect(JSON.stringify(lake.documents())).toContain('Ida Brun')
    expect(JSON.stringify(lake.documents())).not.toContain('made-up-key')
    expect(warnings).toContainEqual(expect.objectContaining({code: 'private-field', name: 'api_key'}))
  })

  test('a type from its own screen is as public as that says', async () => {
    const {documents, summary} = await importSite({
      terms: [{id: 5, taxonomy: 'rig', slug: 'gaff'}],
      items: [
        {id: 1, type: 'boat', terms: [['rig', 'gaff']]},
        {id: 2, type: 'survey'},
        {id: 90, type: 'acf-post-type', content: serialize({post_type: 'boat', public: true})},
        {id: 91, type: 'acf-post-type', content: serialize({post_type: 'survey', public: false})},
        {id: 92, type: 'acf-taxonomy', content: serialize({taxonomy: 'rig', public: 1})},
      ],
    })
    expect(
      Object.keys(documents)
        .filter((id) => /boat|survey|rig/.test(id))
        .sort(),
    ).toEqual(['boat-1', 'drafts.survey-2', 'rig-5'])
    expect(JSON.stringify(summary.warnings)).not.toMatch(/--public-type=(boat|rig)|does not say/)
  })

  test.each([
    ['options_page', 'ACF options'],
    ['user_form', 'ACF users'],
  ])('a group on %s, whose values no export holds, is named', async (param, name) => {
    const content = serialize({location: [[{param, operator: '==', value: 'all'}]]})
    const {report, summary} = await importSite({
      items: [{id: 1}, {id: 99, type: 'acf-field-group', title: 'Small print', content}],
    })
    expect(summary.warnings).toMatchObject([{code: 'plugin-unread', name}])
    expect(JSON.stringify(report)).toContain('Small print')
  })
})

describe('over REST', () => {
  const links = (relations) =>
    Object.fromEntries(
      Object.entries(relations).map(([kind, paths]) => [
        `acf:${kind}`,
        paths.map((path) => ({href: `${SITE}/wp-json/wp/v2/${path}`})),
      ]),
    )
  const users = [1, 2, 3].map((id) => ({id, name: `Member ${id}`, slug: `member-${id}`}))
  const categories = [{id: 3, name: 'Gaff', slug: 'gaff'}]

  test('an id is a term, though a user of another field has the same', async () => {
    const post = restPost(1, {
      acf: {rig: 3, crew: [2, 3], sister: 4},
      _links: links({term: ['categories/3'], user: ['users/2', 'users/3'], post: ['posts/4']}),
    })
    const {documents} = await importRest({users, categories, posts: [post, restPost(4)]})
    expect(documents['post-1']).toMatchObject({
      rig: {_ref: 'category-3'},
      crew: [{_ref: 'author-2'}, {_ref: 'author-3'}],
      sister: {_ref: 'post-4'},
    })
  })

  test('ids whose kind nothing tells stay numbers, until their types are named', async () => {
    const posts = [
      restPost(1, {acf: {first: 3, second: 3}, _links: links({term: ['categories/3'], user: ['users/3']})}),
    ]
    const {documents, codes} = await importRest({users, categories, posts})
    expect(documents['post-1']).toMatchObject({first: 3, second: 3})
    expect(codes).toContain('field-type-unclear')
    const named = await importRest({users, categories, posts}, {fieldTypes: {first: 'user', second: 'taxonomy'}})
    expect(named.documents['post-1']).toMatchObject({first: {_ref: 'author-3'}, second: {_ref: 'category-3'}})
  })

  test('a picture or a file that returns its id arrives, and a number stays one', async () => {
    // The standard format gives a number field as text.
    const posts = (query) => [restPost(1, {acf: {badge: 50, survey: 51, length: query.has('acf_format') ? '50' : 50}})]
    const {documents} = await importRest({posts, media: [restMedia(50, 'badge.png'), restMedia(51, 'survey.pdf')]})
    expect(documents['post-1']).toMatchObject({badge: picture('badge.png'), survey: {_type: 'file'}, length: 50})
  })

  test('what was never filled in is left out, and a switch that is off is kept', async () => {
    const acf = {
      sail: false,
      insured: false,
      note: '',
      photo: null,
      engine: {make: '', power: ''},
      flag: {type: null, value: null},
    }
    const properties = {sail: {type: ['string', 'array', 'int', 'null']}, insured: {type: ['boolean', 'null']}}
    const {documents} = await importRest({
      posts: [restPost(1, {acf})],
      alter: (answer, {query}) =>
        query.get('_method') === 'OPTIONS' ? {body: {schema: {properties: {acf: {properties}}}}} : answer,
    })
    expect(Object.entries(documents['post-1']).filter(([name]) => name in acf)).toEqual([['insured', false]])
  })

  test('a user has their fields', async () => {
    const {documents} = await importRest({
      users: [{...users[0], acf: {job_title: 'Bosun', headshot: 50}}],
      media: [restMedia(50, 'ida.png')],
    })
    expect(documents['author-1']).toMatchObject({jobTitle: 'Bosun', headshot: picture('ida.png')})
  })

  test('the run says that options pages are missing', async () => {
    const {summary} = await importRest({posts: [restPost(1, {acf: []})]})
    expect(JSON.stringify(summary)).toContain('options pages')
  })
})
