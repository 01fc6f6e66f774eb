import {readFileSync} from 'node:fs'
import {fileURLToPath} from 'node:url'
import {defineWordPressImport} from 'sanity-replatform'
import {afterAll, beforeAll, describe, expect, test, vi} from 'vitest'
import {startWordPress, type WordPressSite} from '../rigs/wordpress/index.ts'
import {danglingReferences, objectsOf, runInFolder, textOf} from '../support/imports.ts'

type Run = Awaited<ReturnType<typeof runInFolder>>

const beside = (name: string): string => fileURLToPath(new URL(name, import.meta.url))

let site: WordPressSite
let ids: Record<string, number>
const runs = {} as Record<'rest' | 'export' | 'anonymous' | 'media', Run>

beforeAll(async () => {
  site = await startWordPress({timezone: 'Europe/Oslo', plugin: readFileSync(beside('whole-site.plugin.php'), 'utf8')})
  ids = await site.php(`return require '${beside('whole-site.seed.php')}';`)
  const read = (options: object) => runInFolder(defineWordPressImport({source: site.url, ...options}))
  runs.export = await read({source: await site.exportFile(), publicType: ['book', 'genre']})
  runs.anonymous = await read({})
  vi.stubEnv('WP_USER', site.user)
  vi.stubEnv('WP_APP_PASSWORD', site.applicationPassword)
  runs.rest = await read({})
  runs.media = await read({type: 'media'})
})
afterAll(() => {
  vi.unstubAllEnvs()
  return site?.close()
})

/** The paths at which two values differ, such as `post-1.title`. */
function differences(a: unknown, b: unknown, path: string[] = []): string[] {
  if (!a || !b || typeof a !== 'object' || typeof b !== 'object') return a === b ? [] : [path.join('.')]
  return [...new Set([...Object.keys(a), ...Object.keys(b)])].flatMap((key) =>
    differences(Reflect.get(a, key), Reflect.get(b, key), [...path, key]),
  )
}

test('REST and the export give the same documents, but for what only one of them holds', () => {
  const [rest, exported] = [runs.rest.documents, runs.export.documents]
  // The hash follows from the other fields, and `reading` says which of the two a document is.
  const paths = differences(rest, exported).filter((path) => !/\.imported\.(hash|reading)/.test(path))
  expect(paths.sort()).toEqual(
    [
      // An export has no user's biography or website.
      `${rest[`post-${ids.post}`].author._ref}.description`,
      'author-1.url',
      // Only the site can run a plugin's shortcode.
      ...['_type', 'style', 'markDefs', 'children', 'html', 'name', 'purpose'].map(
        (name) => `page-${ids.hours}.content.1.${name}`,
      ),
      // This type is not in REST.
      `drafts.recipe-${ids.recipe}`,
    ].sort(),
  )
  expect(textOf(rest[`page-${ids.hours}`].content)).toBe('Visit us.\nOpen from nine.')
  expect(exported[`page-${ids.hours}`].content[1]).toMatchObject({_type: 'html', html: '[opening_hours]'})
})

describe.each(['rest', 'export'] as const)('from %s', (name) => {
  const get = (id: string) => runs[name].documents[id]

  test('a custom type has its terms and typed fields', () => {
    const book = get(`book-${ids.book}`)
    expect(book).toMatchObject({
      genre: [{_ref: `genre-${ids.sea}`}],
      subtitle: 'A life below',
      copies: ids.jacket,
      inPrint: true,
      signed: false,
      released: '2024-02-29',
      launch: expect.stringContaining('2024-07-02T16:00:00'),
      jacket: {_type: 'image', alt: 'Alt text of picture 3'},
      seeAlso: [{_ref: `post-${ids.post}`}, {_ref: `page-${ids.crew}`}],
      publisher: {city: 'Bergen', founded: 1901},
      chapters: [{heading: 'Launch', plate: {_type: 'image'}}, {heading: 'Wreck'}],
      sections: [
        {_type: 'prose', words: [{_type: 'block'}]},
        {_type: 'rating', stars: 4.5},
      ],
    })
    expect(book).not.toHaveProperty('back')
    expect(textOf(book.blurb)).toBe('A fine book.\nRead it.')
    expect(get(`genre-${ids.sea}`).parent._ref).toBe(`genre-${ids.fiction}`)
  })

  test('pages nest, and a draft is dated in UTC', () => {
    expect(get(`page-${ids.crew}`).parent._ref).toBe(`page-${ids.about}`)
    expect(get(`drafts.post-${ids.draft}`).date).toContain('2024-07-01T07:30:00')
  })

  test('content has its reusable block and galleries', () => {
    expect(textOf(get(`post-${ids.post}`).content)).toContain('About the newsletter.')
    for (const id of [ids.post, ids.classic]) expect(objectsOf(get(`post-${id}`).content, 'image')).toHaveLength(2)
  })

  test('approved comments are threaded, and as private as their post', () => {
    expect(get(`comment-${ids.reply}`).parent._ref).toBe(`comment-${ids.comment}`)
    expect(textOf(get(`drafts.comment-${ids.aside}`).content)).toBe('Between us.')
    expect(JSON.stringify(runs[name].documents)).not.toMatch(/Awaiting approval|erin@|203\.0\.113/)
    expect(runs[name].summary.types.comment).toMatchObject({
      seen: 5,
      written: 3,
      skippedBecause: {'not approved': 1, 'of the type pingback': 1},
    })
  })

  test('menus nest and refer to their targets', () => {
    const to = (title: string, _ref: string) => ({title, reference: {_ref}})
    expect(get(`menu-${ids.menu}`).items).toMatchObject([
      {...to('About', `page-${ids.about}`), items: [to('Our crew', `page-${ids.crew}`)]},
      to('Sea stories', `genre-${ids.sea}`),
      {title: 'Tides & times', href: 'https://example.com/tides', newTab: true},
    ])
    expect(get(`menu-${ids.navigation}`).items).toMatchObject([
      {...to('Who', `page-${ids.about}`), items: [to('Read', `book-${ids.book}`)]},
    ])
  })
})

test.each(['rest', 'export', 'anonymous'] as const)('%s: the counts add up, and no reference dangles', (name) => {
  const {summary, documents} = runs[name]
  expect(summary.status).toBe(0)
  expect(Object.keys(summary.types)).toEqual(expect.arrayContaining(['post', 'page', 'book', 'genre', 'comment']))
  for (const [type, {seen, written, unchanged, skipped, failed}] of Object.entries(summary.types)) {
    expect(written + unchanged + skipped + failed, type).toBe(seen)
    expect(Object.values(documents).filter(({_type}) => _type === type).length, type).toBe(written)
  }
  expect(danglingReferences(Object.values(documents))).toEqual([])
})

test('an anonymous run says what credentials and an export would add', () => {
  const {summary, documents} = runs.anonymous
  expect(summary.hints.join('\n')).toMatch(/WP_APP_PASSWORD would add drafts.*\n.*export file would add/)
  expect(JSON.stringify(documents)).not.toMatch(/Unfinished|Members|Between us/)
})

test.each(['rest', 'anonymous'] as const)('%s: the type outside REST is reported', (name) => {
  const reported = runs[name].summary.warnings.filter(({code}) => code === 'type-not-in-rest')
  expect(reported).toMatchObject([{name: 'recipe'}])
})

test('unused media comes only with --type=media', () => {
  expect(runs.rest.summary.assets.seen).toBe(3)
  expect(runs.rest.summary.types.media).toMatchObject({skipped: 1})
  expect(runs.media.summary.assets).toMatchObject({seen: 4, failed: 0})
})
