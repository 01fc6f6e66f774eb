import {createReadStream} from 'node:fs'
import {join} from 'node:path'
import {sanityImport} from '@sanity/import'
import {expect, test} from 'vitest'
import {runCommand, runSanity} from '../rigs/commands.ts'
import {temporaryFolder} from '../rigs/folders.ts'
import {danglingReferences, folderDocuments, startLake, writesTo} from '../support/imports.ts'

const importWp = (lake, args, env = {}) =>
  runSanity(['migration', 'run', 'import-wp', ...args], {
    env: {...lake.env, REPLATFORM_REPORT: temporaryFolder(), ...env},
  })
const FOR_REAL = ['--no-dry-run', '--no-confirm']
const idsOf = (lake, type) =>
  lake
    .documents()
    .filter(({_type}) => _type === type)
    .map(({_id}) => _id)
    .sort()

test('--type=posts previews, imports, and then has nothing left to do', async () => {
  const lake = await startLake({commitDelay: [0, 300]})
  const preview = await importWp(lake, ['--type=posts'])
  expect(preview.status, preview.output).toBe(0)
  expect(preview.stdout).toMatch(/\[createOrReplace\] \[post\] post-4/)
  expect(preview.stdout).toContain('--no-dry-run')
  expect(writesTo(lake)).toEqual([])

  const real = await importWp(lake, ['--type=posts', ...FOR_REAL])
  expect(real.status, real.output).toBe(0)
  expect(idsOf(lake, 'post')).toEqual(['drafts.post-9', 'post-4', 'post-5', 'post-6', 'post-7', 'post-8'])
  expect(idsOf(lake, 'page')).toEqual([])
  expect(idsOf(lake, 'author')).toHaveLength(2)
  expect(danglingReferences(lake.documents()).filter(({_ref}) => !_ref.startsWith('page-'))).toEqual([])
  expect(lake.requests.filter(({status}) => status >= 400)).toEqual([])

  lake.requests.length = 0
  const again = await importWp(lake, ['--type', 'posts', ...FOR_REAL])
  expect(again.stdout).toContain('The dataset matches the source.')
  expect(writesTo(lake)).toEqual([])
})

test('a variable stands in for a flag', async () => {
  const lake = await startLake()
  await importWp(lake, FOR_REAL, {REPLATFORM_TYPE: 'tags'})
  expect(new Set(lake.documents().map(({_type}) => _type))).toEqual(new Set(['tag']))
})

test.each([
  [['--type=recipes'], /no type "recipes".*posts, pages/, 2],
  [['--source=missing.xml', ...FOR_REAL], /no file at missing\.xml/, 2],
  [['--typo=posts'], /Nonexistent flag/, 2],
])('%j gets one message and a status', async (args, message, status) => {
  const result = await importWp(await startLake(), args)
  expect(result.output).toMatch(message)
  expect(result.output).not.toMatch(/^\s+at |completed/m)
  expect(result.status).toBe(status)
})

test('npm start writes a folder that Sanity’s importer loads, as a folder and as an archive', async () => {
  const out = temporaryFolder()
  const started = await runCommand('npm', ['start', '--', '--out', out])
  expect(started.stdout).toMatch(/Assets: 7 uploaded[\s\S]*Next: .*\n.*sanity dataset import/)
  const archive = join(out, 'dataset.tar.gz')
  await runCommand('sh', ['-c', /tar -czf .*(?= &&)/.exec(started.stdout)[0]])

  for (const input of [() => out, () => createReadStream(archive)]) {
    const lake = await startLake()
    await sanityImport(input(), {client: lake.client, operation: 'create'})
    expect(lake.documents().filter(({imported}) => imported)).toHaveLength(Object.keys(folderDocuments(out)).length)
    expect(danglingReferences(lake.documents())).toEqual([])
    expect(lake.get(lake.get('post-4').featuredMedia.asset._ref)).toMatchObject({
      originalFilename: 'moorings-at-dawn.jpg',
      title: 'Dawn on the moorings',
      altText: expect.stringMatching(/\w/),
      source: {
        name: 'WordPress',
        id: '13',
        url: 'https://harbour.example/wp-content/uploads/2024/03/moorings-at-dawn.jpg',
      },
    })
    // A later run through the CLI takes what the importer wrote for its own, unedited.
    const later = await importWp(lake, FOR_REAL)
    expect(later.stdout).not.toMatch(/conflict|edited in the Studio/i)
    expect(later.stdout).toContain('Assets: 7 already there')
  }
})

test('the command ends although the dataset is larger than a connection’s buffers', async () => {
  const lake = await startLake()
  for (let n = 0; n < 20; n++) lake.put({_id: `note-${n}`, _type: 'note', text: 'x'.repeat(100_000)})
  expect((await importWp(lake, ['--type=tags', ...FOR_REAL])).status).toBe(0)
  expect(lake.requests.filter(({kind, path}) => kind === 'export' && !path.includes('types='))).toHaveLength(1)
})

test.each([
  [[], false],
  [['--progress'], true],
])('with %j, the CLI prints its closing lines; each transaction too: %s', async (flags, isPrinted) => {
  const {output} = await importWp(await startLake(), ['--type=tags', ...FOR_REAL, ...flags])
  expect([output.includes('"import-wp" completed'), output.includes('[transaction]')]).toEqual([true, isPrinted])
})
