import {mkdirSync, readdirSync, readFileSync, symlinkSync, writeFileSync} from 'node:fs'
import {join} from 'node:path'
import {expect, test} from 'vitest'
import {repositoryRoot, runNode} from './rigs/commands.ts'
import {temporaryFolder} from './rigs/folders.ts'

const pages = readdirSync('docs').filter((name) => name.endsWith('.md'))
const examples = pages.flatMap((page) =>
  [...readFileSync(join('docs', page), 'utf8').matchAll(/```js\n([\s\S]*?)```/g)].map(([, code]) => [page, code]),
)

test.each(examples)('example %# in %s runs and prints no error', async (_, code) => {
  const cwd = temporaryFolder()
  mkdirSync(join(cwd, 'node_modules'))
  symlinkSync(repositoryRoot, join(cwd, 'node_modules/sanity-replatform'))
  symlinkSync(join(repositoryRoot, 'sample'), join(cwd, 'sample'))
  symlinkSync(join(repositoryRoot, 'node_modules/sql.js'), join(cwd, 'node_modules/sql.js'))
  writeFileSync(join(cwd, 'example.mjs'), code)
  const result = await runNode(['example.mjs'], {cwd})
  expect(result).toMatchObject({status: 0, stderr: ''})
  expect(result.stdout).not.toMatch(/undefined|failed\./)
})

test('links between pages lead somewhere', () => {
  for (const path of ['README.md', ...pages.map((page) => `docs/${page}`)]) {
    for (const [, target] of readFileSync(path, 'utf8').matchAll(/\]\(((?:docs\/)?[\w-]+\.(?:md|png))/g)) {
      expect(readdirSync('docs'), path).toContain(target.replace('docs/', ''))
    }
  }
})
