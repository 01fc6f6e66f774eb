import {join} from 'node:path'
import type {Locator, Page} from 'playwright-core'
import {afterAll, afterEach, beforeAll, describe, expect, test} from 'vitest'
import {repositoryRoot} from '../rigs/commands.ts'
import {type ContentLake, startContentLake} from '../rigs/content-lake/index.ts'
import {temporaryFolder} from '../rigs/folders.ts'
import {createStudio, type Studio, succeed} from '../rigs/studio.ts'
import {openStudio, type StudioPage} from '../rigs/studio-page.ts'
import {objectsOf, textOf, writesTo} from '../support/imports.ts'
import {SITE} from '../support/wxr.ts'
import {studioFiles, studioSite} from './studio-site.ts'

const UPLOADS = join(repositoryRoot, 'sample/wordpress/uploads')
const IMPORT = ['migration', 'run', 'import-wp', `--uploads=${UPLOADS}`]
const OBJECTS =
  `image externalImage gallery code embed table columns buttons details citation file audio video separator
  html callout latex anchor listStart inlineImage link internalLink footnote`.split(/\s+/)
const DECORATORS = ['strong', 'em', 'code', 'underline', 'strike-through', 'sub', 'sup']

let studio: Studio
let lake: ContentLake

const eventually = <Value>(read: () => Value) => expect.poll(read, {timeout: 30_000})
const draft = (type: string) => objectsOf(lake.get('drafts.post-1'), type)
const loadedImages = (within: Locator) =>
  within
    .locator('img')
    .evaluateAll((images) => images.filter((image) => (image as HTMLImageElement).naturalWidth).length)

beforeAll(async () => {
  lake = await startContentLake()
  studio = await createStudio('@sanity/code-input', '@sanity/table')
  for (const [path, text] of Object.entries(studioFiles)) studio.write(path, text)
  studio.write('export.xml', studioSite(`${lake.url}/gone`))
})

afterAll(() => lake?.close())

describe('a new user, in a Studio with other plugins and its own page type', () => {
  test('runs replatform init, and has a valid schema', async () => {
    const output = await succeed(studio.bin('replatform', ['init', 'export.xml']))
    expect(output).toMatch(/Created.*import-wp.*\nChanged +sanity\.cli\.ts.*\nChanged +sanity\.config\.ts/)
    expect(await succeed(studio.sanity(['schema', 'validate'], lake.env))).toMatch(/\b0 errors/)
  })

  test('tries a dry run, which writes nothing', async () => {
    expect(await succeed(studio.sanity(IMPORT, lake.env))).toMatch(/\[post\] post-\d/)
    expect(writesTo(lake)).toEqual([])
  })

  test('imports a post that holds every type', async () => {
    await succeed(studio.sanity([...IMPORT, '--no-dry-run', '--no-confirm'], lake.env))
    const content = lake.get('post-1')?.content
    expect(OBJECTS.filter((type) => objectsOf(content, type).length === 0)).toEqual([])
    expect(objectsOf(content, 'span').flatMap(({marks}) => marks)).toEqual(expect.arrayContaining(DECORATORS))
  })
})

describe('an editor, in that Studio', () => {
  let opened: StudioPage
  let page: Page
  let editor: Locator

  beforeAll(async () => {
    const built = temporaryFolder()
    await succeed(studio.sanity(['build', built, '--yes'], lake.env))
    opened = await openStudio(built, lake)
    page = opened.page
    page.setDefaultTimeout(60_000)
    await page.route('**/gone/chart.jpg', (route) => route.fulfill({path: join(UPLOADS, '2024/04/north-light.jpg')}))
    await page.goto('/structure/post;post-1')
    editor = page.getByRole('textbox').filter({hasText: 'the mooring notes'})
    await editor.locator('.gallery').waitFor()
  })

  afterEach(() => expect(opened.errors.splice(0)).toEqual([]))
  afterAll(() => opened?.close())

  async function closeDialog(): Promise<void> {
    await page.getByRole('button', {name: 'Close dialog'}).click()
    await page.getByRole('dialog').waitFor({state: 'hidden'})
  }

  /** A busy editor puts its earlier selection back, so this clicks until the caret stays. */
  async function placeCaretAfter(text: string, within = editor): Promise<void> {
    await eventually(async () => {
      await within.getByText(text).click({delay: 100})
      await page.waitForTimeout(500)
      await page.keyboard.press('End')
      await page.waitForTimeout(500)
      return page.evaluate(() => getSelection()?.anchorNode?.textContent?.slice(0, getSelection()?.anchorOffset))
    }).toContain(text)
  }

  test('sees title, date, author and picture in the list', async () => {
    const row = page.locator('a[href="/structure/post;post-2"]')
    await eventually(() => row.innerText()).toMatch(/Mooring notes\s+9 Mar 2024 · ANA/)
    await eventually(() => loadedImages(row)).toBe(1)
    expect(await page.locator('a[href="/structure/page"]').innerText()).toContain('Club page')
  })

  test('sees where the post came from', async () => {
    const origin = page.getByTestId('imported-from')
    expect(await origin.innerText()).toMatch(/^Imported from/)
    expect(await origin.getByRole('link').getAttribute('href')).toBe(`${SITE}/post-1/`)
  })

  test('sees every block as what it is', async () => {
    await page.getByTestId('field-content').getByRole('button', {name: 'Expand editor'}).click()
    await eventually(() => loadedImages(editor.locator('.gallery'))).toBe(4)
    if (process.env.STUDIO_SCREENSHOT) {
      await page.setViewportSize({width: 1400, height: 1100})
      await editor.getByText('spring regatta').click()
      await page.waitForTimeout(1000)
      await page.screenshot({path: process.env.STUDIO_SCREENSHOT})
    }

    expect(await editor.locator('pre').first().innerText()).toContain('=>\n  (elapsed * 1000)')
    const [left, right] = await Promise.all((await editor.locator('.column').all()).map((one) => one.boundingBox()))
    expect(right?.y).toBe(left?.y)
    expect(right?.x).toBeGreaterThan(left?.x ?? Number.NaN)
    expect(await editor.getByRole('cell').count()).toBe(9)

    const previews = ['lantern-night', 'Kittiwake afloat', '— The commodore', 'A life jacket', 'Enter the race']
    const more = ['Separator', 'vimeo.com/1', 'membership-form.pdf', 'horn.mp3', 'start.mp4', 'chart.jpg', '<form']
    const notes = ['The slip dries at four.', 't = e / h', 'h_1', 'Form: form, to rebuild']
    for (const text of [...previews, ...more, ...notes]) {
      await editor.getByText(text).first().scrollIntoViewIfNeeded()
      expect(await editor.innerText()).toContain(text)
    }
    expect(await page.locator('body').innerText()).not.toMatch(/unknown|missing key|non-unique|invalid|not allowed/i)
    expect(lake.get('drafts.post-1'), 'looking must not edit').toBeUndefined()
  })

  test('edits a list’s item, which keeps its number', async () => {
    await placeCaretAfter('Cross the line')
    await page.keyboard.type(' twice', {delay: 50})
    await eventually(() => textOf(lake.get('drafts.post-1'))).toContain('Cross the line twice')
    expect(draft('listStart')).toMatchObject([{number: 4}])
  })

  test('edits a table in place', async () => {
    await placeCaretAfter('Dinghy')
    await page.keyboard.type(' class', {delay: 50})
    await eventually(() => textOf(draft('table'))).toContain('Dinghy class')
  })

  test('sees a table’s caption under it, and edits it', async () => {
    const caption = editor.getByRole('button', {name: 'Results of race one'})
    const [above, below] = await Promise.all([editor.getByRole('table').boundingBox(), caption.boundingBox()])
    expect(below?.y).toBeGreaterThan((above?.y ?? Number.NaN) + (above?.height ?? Number.NaN))

    await caption.click()
    await placeCaretAfter('race one', page.getByRole('dialog').getByRole('textbox'))
    await page.keyboard.type(' today', {delay: 50})
    await eventually(() => objectsOf(draft('table')[0].caption, 'span')).toMatchObject([
      {text: 'Results of '},
      {text: 'race one today', marks: ['em']},
    ])
    await closeDialog()
    await editor.getByRole('button', {name: 'Results of race one today'}).waitFor()

    await placeCaretAfter('Keelboat')
    await page.keyboard.type(' class', {delay: 50})
    await eventually(() => textOf(draft('table'))).toContain('Keelboat class')
    expect(textOf(draft('table')[0].caption)).toContain('race one today')
  })

  test('opens a block and changes it', async () => {
    await editor.getByText('js', {exact: true}).dblclick()
    await page.getByRole('dialog').getByRole('textbox', {name: 'File name'}).fill('handicap.js')
    await eventually(() => draft('code')).toMatchObject([{filename: 'handicap.js', language: 'js'}])
    await closeDialog()
    await eventually(() => editor.innerText()).toContain('handicap.js')
  })

  test('inserts a block from the toolbar', async () => {
    await placeCaretAfter('at most.')
    await page.getByRole('button', {name: 'Insert Gallery (block)', disabled: false}).first().click()
    await page.getByRole('dialog').getByText('No items').waitFor()
    await eventually(() => draft('gallery')).toHaveLength(2)
    await closeDialog()
  })

  test('gives a table a caption, with the keyboard', async () => {
    await page.goto('/structure/post;post-2')
    await page.getByTestId('field-content').getByText('Check your lines.').click({force: true})
    await page.getByRole('button', {name: 'Add a caption'}).press('Enter')
    await page.getByRole('dialog').getByRole('textbox').click({force: true})
    await page.waitForTimeout(1000)
    await page.keyboard.type('Fees', {delay: 50})
    await eventually(() => textOf(objectsOf(lake.get('drafts.post-2'), 'table')[0]?.caption)).toBe('Fees')
    await closeDialog()
  })
})
