import {lstatSync, mkdirSync, readFileSync, writeFileSync} from 'node:fs'
import {createRequire} from 'node:module'
import {dirname, join} from 'node:path'
import {UsageProblem} from '../../lib/errors.ts'
import {isFile} from '../../lib/io/files.ts'
import type {Fields} from '../../lib/values.ts'
import type {Command} from './command.ts'

const FILES = ['content.tsx', 'queries.ts']

function writeOnce(path: string, content: string): string {
  if (lstatSync(path, {throwIfNoEntry: false})) {
    const isSame = isFile(path) && readFileSync(path, 'utf8') === content
    return isSame
      ? `Unchanged ${path}`
      : `Kept      ${path}, which exists and differs. To compare, name another folder.`
  }
  writeFileSync(path, content, {flag: 'wx'})
  return `Wrote     ${path}`
}

async function run(_: Fields, [folder, ...others]: string[]): Promise<number> {
  if (!folder || others.length || isFile(folder))
    throw new UsageProblem(
      'replatform frontend takes one folder.',
      'Name one in your front end: replatform frontend ../web/src/sanity',
    )
  const originals = join(dirname(createRequire(import.meta.url).resolve('sanity-replatform/package.json')), 'frontend')
  mkdirSync(folder, {recursive: true})
  const lines = FILES.map((name) => writeOnce(join(folder, name), readFileSync(join(originals, name), 'utf8')))
  const next =
    'Next: in the front end, run `npm install @portabletext/react @sanity/client`. Then make pathOf() in content.tsx give your site’s paths.'
  process.stdout.write(`${[...lines, '', next].join('\n')}\n`)
  return 0
}

export const frontendCommand: Command = {
  name: 'frontend',
  usage: '<folder>',
  summary: 'Write React components and queries for the imported content, for you to keep and edit',
  flags: [],
  examples: ['../web/src/sanity'],
  run,
}
