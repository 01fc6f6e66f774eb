import {cpSync} from 'node:fs'
import {join} from 'node:path'
import {afterAll, beforeAll, describe, expect, test} from 'vitest'
import {repositoryRoot} from '../rigs/commands.ts'
import {type ContentLake, startContentLake} from '../rigs/content-lake/index.ts'
import {temporaryFolder} from '../rigs/folders.ts'
import {createStudio, type Studio, succeed} from '../rigs/studio.ts'
import {openStudio} from '../rigs/studio-page.ts'
import {objectsOf, readJson, startLake, textOf, writesTo} from '../support/imports.ts'
import {causes} from '../support/own-types.ts'
import {CLI_CONFIG, studioConfig} from '../support/studio-project.ts'
import {blogTemplate, magazine, nextTemplate} from './own-studios.ts'

const IMPORT = ['migration', 'run', 'import-wp', '--uploads=site/uploads']
const TEMPLATE = {
  type: 'post',
  body: 'body',
  date: 'publishedAt',
  topics: 'categories',
}
const MAGAZINE = {
  type: 'article',
  body: 'story',
  date: 'publishDate',
  topics: 'topics',
}

let installed: Studio

beforeAll(async () => {
  installed = await createStudio('@sanity/vision', 'typescript@5', '@types/react', '@types/node')
})

function projectWithSite(name: string): Studio {
  const studio = installed.beside(name)
  cpSync(join(repositoryRoot, 'sample/wordpress'), join(studio.folder, 'site'), {recursive: true})
  return studio
}

describe.each([
  ['blog', blogTemplate, TEMPLATE],
  ['next', nextTemplate, TEMPLATE],
  ['magazine', magazine, MAGAZINE],
])('the README’s commands, in the %s Studio', (name, writeFiles, names) => {
  let studio: Studio
  let lake: ContentLake

  beforeAll(async () => {
    lake = await startContentLake()
    studio = projectWithSite(name)
    await writeFiles(studio)
  })
  afterAll(() => lake?.close())

  test('fill its types, with nothing to warn of', async () => {
    expect(await succeed(studio.bin('replatform', ['init', 'site/export.xml']))).toMatch(`→ ${names.type}, your type`)
    expect(await succeed(studio.sanity([...IMPORT, '--type=posts'], lake.env))).toMatch(/would create \d+/)
    expect(writesTo(lake)).toEqual([])
    await succeed(studio.sanity([...IMPORT, '--no-dry-run', '--no-confirm'], lake.env))

    const report = readJson(studio.folder, 'replatform-report/report.json')
    expect([causes(report), report.schemaCheck, report.lossCheck]).toEqual([[], 'done', {checked: 11, intact: 11}])
    expect(textOf(objectsOf(lake.get('post-5')?.[names.body], 'table'))).toMatch(/^Boat\nHelm\nRaces\nPoints\nRedshank/)
  })

  test('leave documents that `sanity documents validate` finds no fault in', async () => {
    // It lists only faulty documents, and this one shows that it looked.
    lake.put({_id: 'faulty', _type: 'tag', colour: 'red'})
    const {stdout, output} = await studio.sanity(['documents', 'validate', '--yes', '--format=ndjson'], lake.env)
    lake.remove('faulty')
    const results = stdout.split('\n').flatMap((line) => (line.startsWith('{') ? [JSON.parse(line)] : []))
    expect(results, output).toMatchObject([{documentId: 'faulty'}])
  })

  test('show an editor the post’s body, picture, date, author and categories', async () => {
    const built = temporaryFolder()
    await succeed(studio.sanity(['build', built, '--yes'], lake.env))
    const {page, errors, close} = await openStudio(built, lake)
    const field = (key: keyof typeof names) => page.getByTestId(`field-${names[key]}`)
    const eventually = <Value>(read: () => Value) => expect.poll(read, {timeout: 60_000})
    try {
      await page.setViewportSize({width: 1400, height: 2600})
      // The address that the report links to.
      await page.goto(`/intent/edit/id=post-5;type=${names.type}`)
      await eventually(() => field('body').innerText()).toMatch(/Fourteen boats[\s\S]*Redshank/)
      expect(await field('body').getByRole('cell').count()).toBeGreaterThan(10)
      await eventually(() => page.getByTestId('document-panel-scroller').innerText()).toMatch(/Authors?\s+Tomás Reyes/)
      await eventually(() => field('topics').innerText()).toContain('Racing')
      expect(await field('date').getByRole('textbox').inputValue()).toContain('2024-04-28')
      const widths = () =>
        page
          .getByTestId('hotspot-image-input')
          .evaluateAll((all) => all.map((image) => (image as HTMLImageElement).naturalWidth))
      await eventually(async () => Math.max(...(await widths()))).toBeGreaterThan(0)
      if (process.env.STUDIO_SCREENSHOTS)
        await page.screenshot({path: join(process.env.STUDIO_SCREENSHOTS, `${name}.png`)})

      expect(await page.locator('body').innerText()).not.toMatch(/unknown|untitled|missing key|invalid|not allowed/i)
      const listed = await page
        .locator('a[href^="/structure/"]:not([href*=";"])')
        .evaluateAll((all) => [...new Set(all.map((link) => link.getAttribute('href')))])
      expect(listed.slice(0, 3)).toContain(`/structure/${names.type}`)
      expect(listed.slice(3).sort()).toEqual(
        ['comment', 'menu', 'page', 'siteSettings', 'tag'].map((type) => `/structure/${type}`),
      )
      expect(errors).toEqual([])
    } finally {
      await close()
    }
  })
})

test('what init writes compiles', async () => {
  const compilerOptions = {
    strict: true,
    noEmit: true,
    skipLibCheck: true,
    module: 'preserve',
    jsx: 'react-jsx',
    target: 'es2022',
    types: ['node'],
  }
  const include = ['next', 'magazine'].flatMap((name) =>
    ['sanity.config.ts', 'migrations'].map((path) => `${name}/${path}`),
  )
  installed.write('tsconfig.check.json', JSON.stringify({compilerOptions, include}))
  expect(await succeed(installed.bin('tsc', ['-p', 'tsconfig.check.json', '--listFiles']))).toContain(
    'magazine/replatform.schema.ts',
  )
})

test('a config that needs Vite and a browser is read too', async () => {
  const studio = projectWithSite('vite')
  const above = "const types = Object.values(import.meta.glob('./types/*.ts', {eager: true, import: 'default'}))"
  const settings = "{projectId: 'test1234', dataset: 'production', title: window.location.hostname, schema: {types}}"
  studio.write('sanity.config.ts', studioConfig(settings, above))
  studio.write('sanity.cli.ts', CLI_CONFIG)
  studio.write(
    'types/tag.ts',
    "export default {name: 'tag', type: 'document', fields: [{name: 'name', type: 'string', validation: (rule) => rule.max(1)}]}",
  )
  studio.write(
    'migrations/import-wp.ts',
    `import {defineWordPressImport} from 'sanity-replatform'
export default defineWordPressImport({source: 'site/export.xml', type: 'tags', schema: 'sanity.config.ts'})`,
  )
  const output = await succeed(studio.sanity(['migration', 'run', 'import-wp'], (await startLake()).env))
  expect(output).toContain('5× A validation rule of your Studio fails for "tag.name".')
})
