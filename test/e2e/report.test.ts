import {join} from 'node:path'
import {pathToFileURL} from 'node:url'
import {defineWordPressImport, runMigration} from 'sanity-replatform'
import {afterAll, beforeAll, expect, test} from 'vitest'
import {launchBrowser} from '../rigs/browser.ts'
import {temporaryFolder} from '../rigs/folders.ts'
import {importSite} from '../support/imports.ts'

const ATTACK =
  '</script><img src=x onerror="window.ran=1"><script>window.ran=1</script><style>h1{display:none}</style><a href="javascript:window.ran=1" style="position:fixed">go</a><form><input name=childNodes></form>'

let browser
let page
const problems = []

beforeAll(async () => {
  const items = [
    {
      id: 1,
      title: 'Tides',
      content:
        '<p>High water</p><aside>Dropped words <img src="https://club.example/a.png"></aside>[tide_table port="x"]',
    },
    {id: 2, title: ATTACK.replaceAll('<', '&lt;'), content: ATTACK},
    ...Array.from({length: 10_000}, (_, index) => ({
      id: index + 3,
      type: index % 100 ? 'post' : 'page',
      content: `Entry ${index}`,
    })),
  ]
  const {out} = await importSite(
    {items},
    {assets: false, rules: [{deserialize: (node) => (node.nodeName === 'ASIDE' ? [] : undefined)}]},
  )
  browser = await launchBrowser()
  page = await browser.newPage()
  page.on('console', (message) => problems.push(message.text()))
  page.on('pageerror', (error) => problems.push(error.message))
  await page.route(/^https?:/, (route) => {
    problems.push(route.request().url())
    return route.abort()
  })
  await page.goto(pathToFileURL(join(out, 'report.html')).href)
})

afterAll(() => browser?.close())

const shown = () => page.locator('#shown').textContent()

test('the verdict comes first, and an unknown shortcode names its handler', async () => {
  expect(await page.locator('h2').first().textContent()).toMatch(/^Every document arrived, with \d things to look at/)
  expect(await page.locator('.cause', {hasText: '[tide_table]'}).textContent()).toContain('shortcodes: {"tide_table"')
})

test('ten thousand documents are searched and filtered', async () => {
  expect(await shown()).toBe('Showing 50 of 10,005')
  await page.selectOption('#type', 'page')
  expect(await shown()).toBe('Showing 50 of 100')
  await page.click('#more')
  await page.fill('#search', 'title 9903')
  expect(await shown()).toBe('Showing 1 of 1')
  await page.click('#list button')
  await page.waitForSelector('dialog[open]')
  expect(await page.locator('.sides .body').allTextContents()).toEqual(['Entry 9900', 'Entry 9900'])
  await page.keyboard.press('Escape')
  await page.selectOption('#type', '')
})

test('by keyboard, a document opens with its losses marked', async () => {
  await page.fill('#search', 'tides')
  for (let stop = 0; stop < 4; stop++) await page.keyboard.press('Tab')
  await page.keyboard.press('Enter')
  await page.waitForSelector('dialog[open]')
  expect(await page.locator('dialog mark').allTextContents()).toEqual(['Dropped', 'words'])
  expect(await page.locator('dialog .lost').textContent()).toBe('Image: a.png')
  await page.keyboard.press('Escape')
})

test('the site’s markup neither runs nor changes the page, and nothing is fetched', async () => {
  await page.fill('#search', 'onerror')
  await page.click('#list button')
  await page.waitForSelector('dialog[open]')
  expect(await page.locator('#view-title').textContent()).toContain(ATTACK.slice(0, 150))
  expect(await page.locator('dialog :is(script, style, form, [style], [onerror], a[href^="javascript"])').count()).toBe(
    0,
  )
  await page.keyboard.press('Escape')
  expect([await page.evaluate('window.ran'), await page.locator('h1').isVisible(), problems]).toEqual([
    undefined,
    true,
    [],
  ])
})

test('it fits a narrow screen and follows the dark setting', async () => {
  const background = () => page.evaluate('getComputedStyle(document.body).backgroundColor')
  const light = await background()
  await page.emulateMedia({colorScheme: 'dark'})
  await page.setViewportSize({width: 360, height: 700})
  expect(await background()).not.toBe(light)
  expect(await page.evaluate('document.documentElement.scrollWidth')).toBe(360)
})

test('a dry run shows the pictures of --uploads, which are not uploaded yet', async () => {
  const report = temporaryFolder()
  const migration = defineWordPressImport({
    source: 'sample/wordpress/export.xml',
    uploads: 'sample/wordpress/uploads',
    report,
  })
  await runMigration(migration, {out: temporaryFolder(), dryRun: true})
  await page.goto(pathToFileURL(join(report, 'report.html')).href)
  await page.fill('#search', 'post-5')
  await page.click('#list button')
  const loaded = (selector) =>
    page.locator(selector).evaluateAll((images) => images.filter((image) => image.naturalWidth > 0).length)
  await expect.poll(() => loaded('.fields img')).toBe(1)
  // The gallery's three, in the source and in the result.
  await expect.poll(() => loaded('.body img')).toBeGreaterThanOrEqual(6)
  expect(await page.locator('text=Open in the Studio').count()).toBe(0)
})
