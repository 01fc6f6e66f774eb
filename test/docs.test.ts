import {existsSync, mkdirSync, readdirSync, readFileSync, symlinkSync, writeFileSync} from 'node:fs'
import {dirname, join} from 'node:path'
import {expect, test} from 'vitest'
import {repositoryRoot, runNode} from './rigs/commands.ts'
import {temporaryFolder} from './rigs/folders.ts'

const pages = readdirSync('docs').flatMap((name) => (name.endsWith('.md') ? `docs/${name}` : []))
const read = (page: string): string => readFileSync(page, 'utf8')
const examples = pages.flatMap((page) =>
  [...read(page).matchAll(/```js\n([\s\S]*?)```/g)].map(([, code]) => [page, code]),
)

/** A run prints these only when it takes a while, as on a busy machine. */
const PROGRESS_LINE = /^((Opening|Reading) the (schema|dataset|source)|Comparing|Writing)\b.*\n/gm

test.each(examples)('example %# in %s runs and prints no error', async (_, code) => {
  const cwd = temporaryFolder()
  mkdirSync(join(cwd, 'node_modules'))
  symlinkSync(repositoryRoot, join(cwd, 'node_modules/sanity-replatform'))
  symlinkSync(join(repositoryRoot, 'sample'), join(cwd, 'sample'))
  symlinkSync(join(repositoryRoot, 'node_modules/sql.js'), join(cwd, 'node_modules/sql.js'))
  writeFileSync(join(cwd, 'example.mjs'), code)
  const result = await runNode(['example.mjs'], {cwd})
  expect([result.status, result.stderr.replace(PROGRESS_LINE, '')]).toEqual([0, ''])
  expect(result.stdout).not.toMatch(/undefined|failed\./)
})

const withoutCodeBlocks = (text: string): string => text.replace(/```[\s\S]*?```/g, '')

/** The ids that GitHub gives a page's headings. */
function anchorsIn(text: string): string[] {
  const headings = [...withoutCodeBlocks(text).matchAll(/^#+ (.+)/gm)].map(([, heading]) => heading.toLowerCase())
  return headings.map((heading) => heading.replace(/[^\w -]/g, '').replaceAll(' ', '-'))
}

function brokenLinks(page: string, text: string): string[] {
  const links = [...withoutCodeBlocks(text).matchAll(/\]\((?!https?:)([^)]+)\)/g)].map(([, link]) => link)
  return links.filter((link) => {
    const [file, anchor] = link.split('#')
    const target = join(dirname(page), file)
    if (!existsSync(target)) return true
    return anchor !== undefined && !anchorsIn(file ? read(target) : text).includes(anchor)
  })
}

function missingPaths(text: string): string[] {
  const paths = text.match(/(?<![\w./-])(src|test|bench|sample|frontend|\.ci)\/[\w./-]*\w/g) ?? []
  return paths.filter((path) => !existsSync(path))
}

test.each(['README.md', ...pages])('the links and paths in %s lead somewhere', (page) => {
  expect([...brokenLinks(page, read(page)), ...missingPaths(read(page))]).toEqual([])
})

test('a wrong link, anchor or path is found', () => {
  const links = '# A `b.c`\n[1](#a-bc) [2](#b) [3](gone.md) [4](limits.md#sizes) [5](limits.md#gone)'
  expect(brokenLinks('docs/page.md', links)).toEqual(['#b', 'gone.md', 'limits.md#gone'])
  expect(missingPaths('`src/index.ts`, `src/gone.ts`, ../web/src/a and test/gone.')).toEqual([
    'src/gone.ts',
    'test/gone',
  ])
})

test('the README lists every page', () => {
  expect(pages.filter((page) => !read('README.md').includes(`](${page})`))).toEqual([])
})
