import {cpSync, readFileSync} from 'node:fs'
import {join} from 'node:path'
import {pathToFileURL} from 'node:url'
import {beforeAll, describe, expect, onTestFinished, test} from 'vitest'
import {repositoryRoot, runCommand, runNode} from '../rigs/commands.ts'
import {type ContentLake, type Intercept, startContentLake} from '../rigs/content-lake/index.ts'
import {readNdjson, temporaryFolder} from '../rigs/folders.ts'
import {createStudio, installation, type Studio} from '../rigs/studio.ts'

const IMPORT_POSTS = ['migration', 'run', 'import-wp', '--type=posts']
const FOR_REAL = ['--no-dry-run', '--no-confirm']

const FILES = {
  'sanity.cli.ts': `
    import {defineCliConfig} from 'sanity/cli'
    import {allowImportFlags} from 'sanity-replatform/cli'

    allowImportFlags()

    export default defineCliConfig({
      api: {projectId: process.env.SANITY_STUDIO_PROJECT_ID, dataset: process.env.SANITY_STUDIO_DATASET},
    })`,
  'sanity.config.ts': `
    import {defineConfig} from 'sanity'
    import {replatform} from 'sanity-replatform/studio'

    export default defineConfig({projectId: 'example', dataset: 'production', plugins: [replatform()]})`,
  'migrations/import-wp/index.ts': `
    import {defineWordPressImport} from 'sanity-replatform'

    export default defineWordPressImport({source: 'site/export.xml', uploads: 'site/uploads'})`,
}

/** Text that Markdown must escape, in each place where `@portabletext/markdown` 2 would escape it again. */
const AWKWARD = `<h2>2 * 3 #</h2><p>1. [a] &lt;b&gt; <em>c_d</em> <code>e\`*</code> <a href="https://x.example/">[f]</a></p>
  <ul><li>[ ] g</li></ul><table><tr><td>h | *i*</td></tr></table>`

let studio: Studio
let majorsBefore: string[]
let installOutput: string

/** Each installed major of Sanity's packages, as `@sanity/client@7`. */
function sanityMajors(lockfile = readFileSync(join(studio.folder, 'package-lock.json'), 'utf8')): string[] {
  const lock = JSON.parse(lockfile)
  return Object.entries<{version: string}>(lock.packages).flatMap(([path, {version}]) => {
    const name = /node_modules\/(@(?:sanity|portabletext)\/[^/]+)$/.exec(path)?.[1]
    return name ? [`${name}@${Number.parseInt(version, 10)}`] : []
  })
}

async function studioWithSite(...packages: string[]): Promise<Studio> {
  const created = await createStudio(...packages)
  for (const [path, text] of Object.entries(FILES)) created.write(path, text)
  cpSync(join(repositoryRoot, 'sample/wordpress'), join(created.folder, 'site'), {recursive: true})
  return created
}

beforeAll(async () => {
  const {lockBefore, output} = await installation()
  majorsBefore = sanityMajors(lockBefore)
  installOutput = output
  studio = await studioWithSite()
})

async function emptyLake(): Promise<ContentLake> {
  const lake = await startContentLake()
  onTestFinished(() => lake.close())
  return lake
}

const writes = (lake: ContentLake) => lake.requests.filter(({kind}) => kind === 'mutate' || kind === 'upload')

async function expectPostsToImport(into: Studio): Promise<void> {
  const lake = await emptyLake()
  const {status, output} = await into.sanity([...IMPORT_POSTS, ...FOR_REAL], lake.env)
  expect(status, output).toBe(0)
  expect(output).toMatch(/completed/)
  expect(output).not.toMatch(/\[transaction\]|documents processed|mutations generated/)
  const types = lake.documents().map(({_type}) => _type)
  expect(types).toEqual(expect.arrayContaining(['post', 'author', 'category', 'sanity.imageAsset']))
  expect(types).not.toContain('page')
}

describe('the tarball, with sanity 6 on Node 24', () => {
  test('is tested on those versions', async () => {
    const manifest = JSON.parse(readFileSync(join(studio.folder, 'node_modules/sanity/package.json'), 'utf8'))
    expect(manifest.version).toMatch(/^6\./)
    expect((await studio.bin('node', ['--version'])).stdout).toMatch(/^v24\./)
  })

  test('adds no second major of a Sanity package', () => {
    const nameOf = (major: string): string => major.replace(/@\d+$/, '')
    const added = new Set(sanityMajors().filter((major) => !majorsBefore.includes(major)))
    const names = [...new Set(sanityMajors())].map(nameOf)
    expect(majorsBefore).toContain('@sanity/schema@6')
    expect([...added].filter((major) => names.filter((name) => name === nameOf(major)).length > 1)).toEqual([])
  })

  test('has no install script for npm to warn of', () => {
    expect(installOutput).not.toContain('sanity-replatform')
    const {scripts} = JSON.parse(
      readFileSync(join(studio.folder, 'node_modules/sanity-replatform/package.json'), 'utf8'),
    )
    expect(Object.keys(scripts).filter((name) => /^(prepare|(pre|post)?install)$/.test(name))).toEqual([])
  })

  test('converts and renders as with the majors that Studio 5 has', async () => {
    const script = `
      import {convert} from 'sanity-replatform/convert'
      import {toHtml, toMarkdown} from 'sanity-replatform/render'
      const {blocks} = convert(process.argv[1])
      console.log(JSON.stringify(blocks), toHtml(blocks), toMarkdown(blocks))`
    const args = ['--input-type=module', '--eval', script, AWKWARD]
    const [older, newer] = await Promise.all([runNode(args), studio.bin('node', args)])
    expect(older.stdout, older.output).toContain('## 2 \\* 3')
    expect(newer.stdout, newer.output).toBe(older.stdout)
  })

  test('previews the posts and writes nothing', async () => {
    const lake = await emptyLake()
    const {status, output} = await studio.sanity(IMPORT_POSTS, lake.env)
    expect(status, output).toBe(0)
    expect(output).toMatch(/createOrReplace.*post-\d+/)
    expect(writes(lake)).toEqual([])
  })

  test('imports the posts with what they refer to', () => expectPostsToImport(studio))

  test('gets past a 503, a lost answer and a refused document, which the runner alone would not', async () => {
    const lake = await emptyLake()
    const faults: ReturnType<Intercept>[] = ['commit-then-reset', {status: 503}]
    const refusal = {status: 400, body: {error: {type: 'mutationError', description: 'Not to our taste'}}}
    lake.intercept = ({kind, body}) => {
      if (kind !== 'mutate') return undefined
      return JSON.stringify(body).includes('"_id":"post-6"') ? refusal : faults.pop()
    }
    const {status, output} = await studio.sanity([...IMPORT_POSTS, ...FOR_REAL], lake.env)
    expect([status, faults], output.slice(-2000)).toEqual([1, []])
    expect(output).toMatch(/Failed\n +post-6 .*Not to our taste.*\n\n/)
    expect(lake.documents().filter(({_type}) => _type === 'post')).toHaveLength(5)
  })

  test('still refuses a mistyped flag', async () => {
    const lake = await emptyLake()
    const {status, output} = await studio.sanity(
      ['migration', 'run', 'import-wp', '--tpye=posts', ...FOR_REAL],
      lake.env,
    )
    expect(status).not.toBe(0)
    expect(output).toMatch(/Nonexistent flag.*--tpye.*Did you mean --type\?[\s\S]*--uploads=DIR/)
    expect(writes(lake)).toEqual([])
  })

  test('lists the import’s flags for -h', async () => {
    const {status, stdout} = await studio.sanity(['migration', 'run', 'import-wp', '-h'], (await emptyLake()).env)
    expect(stdout).toMatch(/--dataset[\s\S]*--uploads=DIR/)
    expect(status).toBe(0)
  })

  test('has a replatform command, whose folder `sanity dataset import` loads as an archive', async () => {
    const out = temporaryFolder()
    const made = await studio.bin('replatform', [
      'wordpress',
      'site/export.xml',
      '--uploads',
      'site/uploads',
      '--out',
      out,
    ])
    expect(made.status, made.output).toBe(0)
    // The Sanity CLI takes no folder.
    const archive = join(temporaryFolder(), 'site.tar.gz')
    expect(
      (await runCommand('tar', ['-czf', archive, '-C', out, 'data.ndjson', 'assets.json', 'images', 'files'])).status,
    ).toBe(0)

    const lake = await emptyLake()
    const {status, output} = await studio.sanity(['dataset', 'import', archive, '--dataset', lake.dataset], lake.env)
    expect(status, output).toBe(0)
    const written = readNdjson(join(out, 'data.ndjson')).map(({_id}) => _id)
    expect(written.length).toBeGreaterThan(0)
    expect(lake.documents().map(({_id}) => _id)).toEqual(expect.arrayContaining(written))
    expect(lake.documents().find(({_type}) => _type === 'sanity.imageAsset')).toMatchObject({
      source: {name: 'WordPress'},
    })
  })
})

test('the package builds itself when installed from a git address, and imports', async () => {
  const fromGit = await studioWithSite(`sanity-replatform@git+${pathToFileURL(repositoryRoot)}`)
  const lock = JSON.parse(readFileSync(join(fromGit.folder, 'package-lock.json'), 'utf8'))
  expect(lock.packages['node_modules/sanity-replatform'].resolved).toMatch(/^git\+file:/)
  await expectPostsToImport(fromGit)
})
