import {mkdirSync, readFileSync, writeFileSync} from 'node:fs'
import {dirname, join} from 'node:path'
import {expect, test} from 'vitest'
import {runReplatform} from '../rigs/commands.ts'
import {temporaryFolder} from '../rigs/folders.ts'

const CLI = "import {defineCliConfig} from 'sanity/cli'\n\nexport default defineCliConfig({})\n"
const config = (settings) =>
  `import {\n  defineConfig,\n} from 'sanity'\n\n// plugins: [old()]\nexport default defineConfig(${settings})\n`

async function init(files, cwd = temporaryFolder()) {
  for (const [path, text] of Object.entries(files)) {
    mkdirSync(dirname(join(cwd, path)), {recursive: true})
    writeFileSync(join(cwd, path), text)
  }
  return {
    ...(await runReplatform(['init', 'https://club.example'], {cwd})),
    cwd,
    read: (path) => readFileSync(join(cwd, path), 'utf8'),
  }
}

test('it wires a Studio, says what it changed, and is harmless the second time', async () => {
  const paths = ['sanity.cli.ts', 'sanity.config.ts', 'migrations/import-wp/index.ts']
  const first = await init({
    'sanity.cli.ts': CLI,
    'sanity.config.ts': config('{plugins: [structureTool()], schema: {types: schemaTypes}}'),
  })
  const texts = paths.map(first.read)
  expect(texts[0]).toBe(
    CLI.replace('\n', "\nimport {allowImportFlags} from 'sanity-replatform/cli'\n\nallowImportFlags()\n"),
  )
  expect(texts[1]).toContain(
    "} from 'sanity'\nimport {replatform} from 'sanity-replatform/studio'\n\n// plugins: [old()]",
  )
  expect(texts[1]).toContain('plugins: [replatform({schema: schemaTypes}), structureTool()]')
  expect(texts[2]).toContain('source: "https://club.example"')
  expect(first.stdout.match(/^(Created|Changed)/gm)).toHaveLength(3)

  const second = await init({}, first.cwd)
  expect([second.stdout.match(/^Kept/gm).length, paths.map(second.read)]).toEqual([3, texts])
})

test.each(['[{plugins: []}, {plugins: []}]', '{plugins}', '{plugins: [], schema: {types: [post]}}'])(
  'it prints the lines to add to %s, and overwrites nothing',
  async (settings) => {
    const files = {
      'sanity.config.ts': config(settings),
      'sanity.cli.js': 'module.exports = {}',
      'migrations/import-wp.js': '// mine',
    }
    const {stdout, read, status} = await init(files)
    expect(Object.keys(files).map(read)).toEqual(Object.values(files))
    expect(stdout).toMatch(/To do[\s\S]*allowImportFlags\(\)[\s\S]*To do[\s\S]*replatform\(\{schema/)
    expect(status).toBe(0)
  },
)

test('outside a Studio it says where to run it', async () => {
  expect(await init({})).toMatchObject({status: 2, stderr: expect.stringContaining('folder of your Studio')})
})
