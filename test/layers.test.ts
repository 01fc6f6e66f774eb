import {copyFileSync, mkdirSync, readdirSync, readFileSync, writeFileSync} from 'node:fs'
import {join, posix, sep} from 'node:path'
import {expect, test} from 'vitest'
import {repositoryRoot, runNode} from './rigs/commands.ts'
import {temporaryFolder} from './rigs/folders.ts'

/** The top folders of src. Each may import those with a lower number. */
const LAYERS: Record<string, number> = {
  'index.ts': 9,
  commands: 8,
  studio: 8,
  sources: 7,
  site: 6,
  pipeline: 5,
  schema: 4,
  convert: 3,
  model: 2,
  lib: 1,
}

const topOf = (path: string) => path.split('/')[0]
const sourceOf = (path: string) => /^sources\/([^/]+)\//.exec(path)?.[1]

/** What is wrong with a file's place or with its imports. `file` is relative to src. */
function faultsOf(file: string, code: string): string[] {
  if (!LAYERS[topOf(file)]) return [`${file} is in no layer`]
  const specifiers = [...code.matchAll(/\b(?:from|import)[ (]+'(\.[^']+)'/g)].map(([, specifier]) => specifier)
  return specifiers.flatMap((specifier) => {
    const target = posix.join(posix.dirname(file), specifier)
    if (sourceOf(file) && sourceOf(target) && sourceOf(file) !== sourceOf(target))
      return `${file} imports another source: ${target}`
    const isAllowed = topOf(target) === topOf(file) || LAYERS[topOf(target)] < LAYERS[topOf(file)]
    return isAllowed || target === '../sanity.types.ts' ? [] : `${file} imports upwards: ${target}`
  })
}

test('imports point down, and no source imports another', () => {
  const src = join(repositoryRoot, 'src')
  const files = readdirSync(src, {recursive: true, encoding: 'utf8'}).filter((file) => /\.tsx?$/.test(file))
  const faults = files.flatMap((file) => faultsOf(file.replaceAll(sep, '/'), readFileSync(join(src, file), 'utf8')))
  expect(faults).toEqual([])
})

test.each([
  ['pipeline/report/a.ts', "import {b} from '../../schema/b.ts'"],
  ['sources/index.ts', "import {files} from './files/define.ts'"],
  ['sources/files/define.ts', "import {ROUTE_FLAG} from '../definition.ts'"],
])('%s may %s', (file, code) => {
  expect(faultsOf(file, code)).toEqual([])
})

test.each([
  ['schema/check/a.ts', "import type {B} from '../../pipeline/b.ts'", /upwards/],
  ['lib/a.ts', "await import('../model/b.ts')", /upwards/],
  ['studio/a.ts', "export * from '../commands/b.ts'", /upwards/],
  ['sources/files/mdx/a.ts', "import '../../wordpress/b.ts'", /another source/],
  ['helpers/a.ts', 'export {}', /no layer/],
])('%s may not %s', (file, code, reason) => {
  expect(faultsOf(file, code)).toEqual([expect.stringMatching(reason)])
})

test('the linter refuses imports in a circle', async () => {
  const cwd = temporaryFolder()
  for (const name of ['biome.json', '.gitignore']) copyFileSync(join(repositoryRoot, name), join(cwd, name))
  mkdirSync(join(cwd, 'src'))
  writeFileSync(join(cwd, 'src/a.ts'), "import {b} from './b.ts'\n\nexport const a = b\n")
  writeFileSync(join(cwd, 'src/b.ts'), "import {a} from './a.ts'\n\nexport const b = a\n")
  const biome = join(repositoryRoot, 'node_modules/@biomejs/biome/bin/biome')
  const result = await runNode([biome, 'lint', '--vcs-enabled=false'], {cwd})
  expect(result).toMatchObject({status: 1, output: expect.stringMatching(/cycle/)})
})
