import {mkdirSync, writeFileSync} from 'node:fs'
import {join} from 'node:path'
import {expect, test} from 'vitest'
import {temporaryFolder} from '../rigs/folders.ts'
import {png} from '../rigs/pictures.ts'
import {importSite, importToLake, objectsOf, startLake, writesTo} from '../support/imports.ts'
import {serveUploads} from '../support/server.ts'

const PDF = Buffer.from('%PDF-1.4\n%%EOF\n')
const images = (...addresses) => addresses.map((src) => `<img src="${src}">`).join('\n\n')

test('each picture is uploaded once, at full size, with its metadata', async () => {
  const host = await serveUploads({
    '2024/05/pier.png': png(1, 90, 60),
    '2024/05/pier-scaled.png': png(2),
    '2024/05/pier-300x200.png': png(3),
    '2024/05/form.pdf': PDF,
  })
  const folder = `${host.origin}/wp-content/uploads/2024/05`
  const copies = ['pier-300x200.png', 'pier-scaled.png', 'pier.png?w=640'].map((name) => `${folder}/${name}`)
  const photon = `https://i0.wp.com/${folder.replace('http://', '')}/pier.png?resize=10,10`
  const meta = {
    _wp_attachment_image_alt: 'A pier',
    _wp_attachment_metadata: {original_image: 'pier.png', image_meta: {credit: 'R. Ferry'}},
  }
  const site = {
    site: host.origin,
    items: [
      {
        id: 1,
        content: `${images(...copies, photon)}\n\n<a href="${folder}/form.pdf#page=2">Form</a>`,
        meta: {_thumbnail_id: 9},
      },
      {id: 2, content: images(copies[0])},
      {id: 9, type: 'attachment', title: 'The pier', excerpt: 'At dusk', url: copies[1], meta},
    ],
  }
  const lake = await startLake()
  await importToLake(lake, site)
  expect(host.paths().sort()).toEqual(['/wp-content/uploads/2024/05/form.pdf', '/wp-content/uploads/2024/05/pier.png'])
  const [picture, ...others] = objectsOf(lake.documents(), 'sanity.imageAsset')
  expect(others).toEqual([])
  expect(picture).toMatchObject({
    originalFilename: 'pier.png',
    title: 'The pier',
    description: 'At dusk',
    creditLine: 'R. Ferry',
    altText: 'A pier',
    source: {name: 'WordPress', id: '9', url: `${folder}/pier.png`},
  })
  expect(objectsOf(lake.documents(), 'image').map(({asset}) => asset._ref)).toEqual(Array(6).fill(picture._id))
  const [file] = objectsOf(lake.documents(), 'sanity.fileAsset')
  expect(objectsOf(lake.get('post-1'), 'link')).toMatchObject([
    {href: `${file.url}#page=2`, linkedFile: {asset: {_ref: file._id}}},
  ])

  await importToLake(lake, site)
  expect([writesTo(lake), host.requests.length]).toEqual([[], 2])
})

test('a file that is really named like a resized copy is not taken for one', async () => {
  const host = await serveUploads({'map.png': png(1), 'map-800x600.png': png(2)})
  const [whole, named] = ['map.png', 'map-800x600.png'].map((name) => `${host.origin}/wp-content/uploads/${name}`)
  const attachments = [whole, named].map((url, index) => ({id: 8 + index, type: 'attachment', url}))
  await importSite({site: host.origin, items: [{id: 1, content: images(named)}, ...attachments]})
  expect(host.paths()).toEqual(['/wp-content/uploads/map-800x600.png'])
})

test('a dead image leaves an externalImage and a warning, and is tried again', async () => {
  const files = {}
  const host = await serveUploads(files)
  const src = `${host.origin}/wp-content/uploads/2024/05/gone-300x200.png`
  const site = {
    site: host.origin,
    items: [{id: 1, content: `<figure><img src="${src}" alt="Gone"><figcaption>Once</figcaption></figure>`}],
  }
  const first = await importSite(site)
  expect(first.documents['post-1'].content).toMatchObject([
    {_type: 'externalImage', url: src, alt: 'Gone', caption: [{children: [{text: 'Once'}]}]},
  ])
  expect(first.summary).toMatchObject({
    status: 0,
    warnings: [{code: 'image-failed', examples: [{id: 'post-1', detail: expect.stringContaining('404')}]}],
  })

  files['2024/05/gone-300x200.png'] = png(1)
  expect((await importSite(site, {}, first.out)).documents['post-1'].content[0]._sanityAsset).toMatch(
    /^image@file:\/\/\.\/images\/\w{40}-32x24\.png$/,
  )
})

test('--uploads comes before the network, and --no-assets downloads nothing', async () => {
  const host = await serveUploads({'2024/05/b.png': png(2)})
  const uploads = temporaryFolder()
  mkdirSync(join(uploads, '2024/05'), {recursive: true})
  writeFileSync(join(uploads, '2024/05/a.png'), png(1))
  const addresses = ['a.png', 'b.png'].map((name) => `${host.origin}/wp-content/uploads/2024/05/${name}`)
  const site = {site: host.origin, items: [{id: 1, content: images(...addresses)}]}

  expect((await importSite(site, {assets: false})).documents['post-1'].content).toMatchObject(
    addresses.map((url) => ({_type: 'externalImage', url})),
  )
  expect(host.requests).toEqual([])
  expect((await importSite(site, {uploads})).summary.assets).toMatchObject({uploaded: 2, failed: 0})
  expect(host.paths()).toEqual(['/wp-content/uploads/2024/05/b.png'])
})

test('the same bytes at two addresses are one asset, and neither is downloaded again', async () => {
  const host = await serveUploads({'a.png': png(1), 'b.png': png(1)})
  const site = {
    site: host.origin,
    items: [{id: 1, content: images('/wp-content/uploads/a.png', '/wp-content/uploads/b.png')}],
  }
  const lake = await startLake()
  await importToLake(lake, site)
  expect(lake.requests.filter(({kind}) => kind === 'upload')).toHaveLength(1)
  await importToLake(lake, site)
  expect([writesTo(lake), host.requests.length]).toEqual([[], 2])
})

test('without a library, resized copies lead to their original, and pictures that only look like copies stay apart', async () => {
  const host = await serveUploads({'ad-300x250.png': png(1), 'ad-728x90.png': png(2), 'pier.png': png(3)})
  const names = ['ad-300x250', 'ad-728x90', 'pier-10x10', 'pier-20x20']
  const site = {
    site: host.origin,
    items: [{id: 1, content: images(...names.map((name) => `/wp-content/uploads/${name}.png`))}],
  }
  const lake = await startLake()
  expect((await importToLake(lake, site)).assets).toMatchObject({seen: 3, uploaded: 3, failed: 0})
  expect(lake.get('post-1').content.map(({asset}) => lake.assetBytes(asset._ref))).toEqual(
    [1, 2, 3, 3].map((seed) => png(seed)),
  )
  await importToLake(lake, site)
  expect([writesTo(lake), host.requests.length]).toEqual([[], 4])
})

test('the whole library leaves out what is private or in the trash', async () => {
  const host = await serveUploads({'inherit.png': png(1), 'private.png': png(2), 'trash.png': png(3)})
  const items = ['inherit', 'private', 'trash'].map((status, index) => ({
    id: index + 1,
    type: 'attachment',
    status,
    url: `${host.origin}/wp-content/uploads/${status}.png`,
  }))
  const {summary} = await importSite({site: host.origin, items}, {type: 'media'})
  expect([host.paths(), summary.types.media.skipped]).toEqual([['/wp-content/uploads/inherit.png'], 2])
})
