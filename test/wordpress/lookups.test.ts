import {expect, test} from 'vitest'
import {importSite, objectsOf} from '../support/imports.ts'
import {importRest, restMedia, restPost} from '../support/rest-site.ts'
import {attachment, upload} from '../support/wxr.ts'

const reuse = (id) => `<!-- wp:block {"ref":${id}} /-->`
const shortcode = (text) => `<!-- wp:shortcode -->${text}<!-- /wp:shortcode -->`
const BODY = [
  shortcode('[count]'),
  shortcode('[gallery ids="21,22"]'),
  shortcode('[x_card title="Rigging" text="Ropes and wires." image="23"]'),
  '<!-- wp:x/teaser {"title":"Sails","mediaId":24} /-->',
  reuse(10),
].join('\n')
const BLOCKS = {10: reuse(11), 11: shortcode('[gallery ids="25"]')}
const IDS = [21, 22, 23, 24, 25]

function counting() {
  const counter = {conversions: 0}
  const count = () => `<p>${++counter.conversions}</p>`
  return {counter, options: {assets: false, shortcodes: {count}}}
}
const imagesIn = (post) => objectsOf(post, 'externalImage').map(({url}) => url)

test('a post from an export is converted once, whatever it refers to', async () => {
  const {counter, options} = counting()
  const items = [
    {id: 1, content: BODY + shortcode('[gallery]')},
    ...Object.entries(BLOCKS).map(([id, content]) => ({id, type: 'wp_block', content})),
    ...IDS.map((id) => attachment(id, `${id}.png`)),
    attachment(26, '26.png', {parent: 1}),
  ]
  const {documents} = await importSite({items}, options)
  expect(imagesIn(documents['post-1'])).toEqual([...IDS, 26].map((id) => upload(`${id}.png`)))
  expect(counter.conversions).toBe(1)
})

test('so is a post from the API', async () => {
  const {counter, options} = counting()
  const site = {
    capabilities: {edit_others_posts: true},
    posts: [restPost(1, {content: {raw: BODY}})],
    media: IDS.map((id) => restMedia(id, `${id}.png`)),
    lists: {'wp/v2/blocks': Object.entries(BLOCKS).map(([id, raw]) => ({id: Number(id), content: {raw}}))},
  }
  const {documents} = await importRest(site, options)
  expect(imagesIn(documents['post-1'])).toEqual(IDS.map((id) => upload(`${id}.png`)))
  expect(counter.conversions).toBe(1)
})

test('an image that only a handler names arrives too', async () => {
  const items = [{id: 1, content: '[crew]'}, attachment(21, 'crew.png')]
  const shortcodes = {crew: (_, next) => next('[gallery ids="21"]')}
  const {documents} = await importSite({items}, {assets: false, shortcodes})
  expect(imagesIn(documents['post-1'])).toEqual([upload('crew.png')])
})

test('a handler that names another image each time cannot hold up the run', async () => {
  let calls = 0
  const shortcodes = {crew: (_, next) => next(`[gallery ids="${Math.min(++calls, 200)}"]`)}
  const {documents} = await importSite({items: [{id: 1, content: '[crew]'}]}, {assets: false, shortcodes})
  expect(documents).toHaveProperty('post-1')
  expect(calls).toBeLessThanOrEqual(30)
})

test('a post whose body cannot be read fails alone', async () => {
  const layout = `[{"type":"text","settings":{"rows":${'['.repeat(20_000)}${']'.repeat(20_000)}}}]`
  const {documents} = await importSite({items: [{id: 1, meta: {builder_data: layout}}, {id: 2}]})
  expect(objectsOf(documents, 'post')).toMatchObject([{_id: 'post-2'}])
})

test('a look-up that fails once is made again', async () => {
  let firstPages = 0
  const site = {
    posts: [restPost(1, {featured_media: 8})],
    media: [restMedia(8, 'pier.png')],
    alter(answer, {route, query}) {
      if (route !== 'wp/v2/media' || !query.has('include')) return answer
      // The first try asks for its full page four times, and then for smaller ones.
      if (query.get('per_page') === '100') firstPages++
      return firstPages <= 4 ? {status: 500, body: 'Down'} : answer
    },
  }
  expect(imagesIn((await importRest(site)).documents['post-1'])).toEqual([upload('pier.png')])
})

test('a broken media library does not fail a post whose number was only taken for an image’s id', async () => {
  const {documents} = await importRest({
    posts: [restPost(1, {content: {rendered: '<p id="12">Rule 12.</p>'}})],
    alter: (answer, {route}) => (route === 'wp/v2/media' ? {status: 500, body: 'Down'} : answer),
  })
  expect(documents).toHaveProperty('post-1')
})
