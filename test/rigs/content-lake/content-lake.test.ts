import {afterEach, beforeEach, expect, test} from 'vitest'
import {useRealClock} from '../../support/real-clock.ts'
import {png} from '../pictures.ts'
import {type ContentLake, startContentLake} from './index.ts'

let lake: ContentLake
beforeEach(async () => {
  lake = await startContentLake()
})
afterEach(() => lake.close())

const author = {_id: 'author-1', _type: 'author'}
const reference = {_type: 'reference', _ref: author._id}
const post = {_id: 'post-1', _type: 'post', author: reference}
const nested = (depth: number): unknown => (depth ? {inner: nested(depth - 1)} : 'leaf')
const refused = (request: Promise<unknown>, statusCode: number) => expect(request).rejects.toMatchObject({statusCode})

test('checks strong references at the end of a transaction, and applies all of it or none', async () => {
  await refused(lake.client.transaction().create({_id: 'tag-1', _type: 'tag'}).create(post).commit(), 409)
  expect(lake.documents()).toEqual([])
  await lake.client.create({...post, _id: 'weak', author: {...reference, _weak: true}})
  await lake.client.transaction().create(post).create(author).commit()

  await refused(lake.client.delete(author._id), 409)
  await refused(lake.client.createOrReplace({...author, _type: 'person'}), 400)
  await lake.client.transaction().delete(author._id).delete(post._id).commit()
  expect(lake.documents().map(({_id}) => _id)).toEqual(['weak'])
})

test.each([
  ['a bad id', {_id: 'drafts.-a'}, 400],
  ['a long id', {_id: 'a'.repeat(129)}, 400],
  ['a field in a reference', {link: {...reference, _weak: true, href: '/'}}, 400],
  ['deep nesting', {tree: nested(20)}, 400],
  ['too many attributes', Object.fromEntries(Array.from({length: 1000}, (_, n) => [`field${n}`, n])), 400],
  ['a body over 4 MB', {text: 'a'.repeat(4_000_000)}, 413],
])('refuses %s', (_name, fields, status) => refused(lake.client.create({_type: 'post', ...fields}), status))

test('refuses writes that rest on a stale view', async () => {
  await lake.client.transaction().transactionId('once').create(author).commit()
  lake.put({...author, name: 'Edited'})
  await refused(lake.client.patch(author._id).ifRevisionId('once').set({name: 'Stale'}).commit(), 409)
  await refused(lake.client.patch('missing').set({name: 'Nobody'}).commit(), 404)
  await refused(lake.client.create(author), 409)
  await refused(lake.client.transaction().transactionId('once').create(post).commit(), 409)
})

test('needs the token for writes and for drafts', async () => {
  lake.put({...author, _id: 'drafts.author-1'})
  const anonymous = lake.client.withConfig({token: undefined})
  await refused(anonymous.create(author), 401)
  await refused(lake.client.withConfig({token: 'wrong'}).fetch('*'), 401)
  expect(await anonymous.fetch('*._id')).toEqual([])
  expect(await lake.client.fetch('*._id')).toEqual(['drafts.author-1'])
  expect(await lake.client.fetch('*._id', {}, {perspective: 'published'})).toEqual([])
  expect(await lake.client.fetch('*._id', {}, {perspective: 'drafts'})).toEqual(['author-1'])
})

test('refuses headers over 15 KB', () => refused(lake.client.getDocuments(Array(200).fill('a'.repeat(100))), 431))

test('limits the rate of mutations, and commits them out of order', async () => {
  useRealClock()
  const ids = Array.from({length: 100}, (_, n) => `tag-${n}`)
  await Promise.allSettled(ids.map((_id) => lake.client.create({_id, _type: 'tag'})))
  expect(new Set(lake.requests.map(({status}) => status))).toEqual(new Set([200, 429]))
  const accepted = lake.requests.filter(({status}) => status === 200).map(({mutations}) => mutations?.[0]?.create?._id)
  expect(lake.documents().map(({_id}) => _id)).not.toEqual(accepted)
})

test('shows an asynchronous write to queries later than to the document endpoint', async () => {
  await lake.close()
  lake = await startContentLake({queryLag: 1500})
  await lake.client.create(author, {visibility: 'async'})
  expect(await lake.client.fetch('count(*)')).toBe(0)
  expect(await lake.client.getDocument(author._id)).toMatchObject(author)
  await expect.poll(() => lake.client.fetch('count(*)'), {timeout: 5000}).toBe(1)
})

test('keeps one asset for the same bytes, and refuses what is no image', async () => {
  const source = {name: 'WordPress', id: '7', url: 'https://example.com/a.png'}
  const asset = await lake.client.assets.upload('image', png(1), {filename: 'a.png', source})
  await lake.client.assets.upload('image', png(1), {filename: 'b.png'})
  expect(lake.documents()).toMatchObject([{_id: `image-${asset.sha1hash}-32x24-png`, source}])
  expect(lake.assetBytes(asset._id)).toEqual(png(1))
  await refused(lake.client.assets.upload('image', Buffer.from('<html>Not found</html>')), 422)
})

test('lets a test inject faults', async () => {
  lake.intercept = () => ({status: 503})
  await refused(lake.client.create(author), 503)
  lake.intercept = () => 'reset'
  await expect(lake.client.create(author)).rejects.toThrow()
  expect(lake.get(author._id)).toBeUndefined()
  lake.intercept = () => 'commit-then-reset'
  await expect(lake.client.create(author)).rejects.toThrow()
  expect(lake.get(author._id)).toMatchObject(author)
})
