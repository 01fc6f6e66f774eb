import {existsSync, mkdirSync, readFileSync, writeFileSync} from 'node:fs'
import {UsageProblem} from '../common/errors.ts'
import type {Fields} from '../common/values.ts'
import type {Command} from './command.ts'
import {addFlags, addPlugin, CLI_LINES, calls, type Edit, PLUGIN_IMPORT} from './init-edits.ts'

const MIGRATION = 'migrations/import-wp'

const existing = (base: string): string | undefined =>
  ['ts', 'tsx', 'js', 'jsx', 'mjs', 'cjs'].map((extension) => `${base}.${extension}`).find(existsSync)

function writeMigration(source: string, extension: string): string {
  const present = existing(`${MIGRATION}/index`) ?? existing(MIGRATION)
  if (present)
    return `Kept     ${present}, which exists.${source && !readFileSync(present, 'utf8').includes(source) ? ' To use this source, write it there or pass --source.' : ''}`
  const path = `${MIGRATION}/index.${extension}`
  const setting = source
    ? `source: ${JSON.stringify(source)},`
    : "// source: 'https://example.com', // or pass --source, or set WP_URL"
  mkdirSync(MIGRATION, {recursive: true})
  writeFileSync(
    path,
    `import {defineWordPressImport} from 'sanity-replatform'\n\nexport default defineWordPressImport({\n  ${setting}\n})\n`,
    {flag: 'wx'},
  )
  return `Created  ${path}`
}

/** Only ever inserts. */
function change(path: string | undefined, name: string, edit: Edit, done: string, byHand: string): string {
  const source = path && readFileSync(path, 'utf8')
  if (source && calls(source, name)) return `Kept     ${path}, which calls ${name}() already.`
  const edited = source && edit(source)
  if (!path || !edited) return `To do    ${byHand.replaceAll('\n', '\n           ')}`
  writeFileSync(path, edited)
  return `Changed  ${path}: ${done}`
}

async function run(_: Fields, [source = '']: string[]): Promise<number> {
  const config = existing('sanity.config')
  if (!config)
    throw new UsageProblem(
      'This folder has no sanity.config file.',
      'Run replatform init in the folder of your Studio.',
    )
  if (/\/\/[^/]*@/.test(source))
    throw new UsageProblem(
      'The source address holds a user name or password.',
      'Put them in .env as WP_USER and WP_APP_PASSWORD.',
    )
  const cli = existing('sanity.cli')
  const lines = [
    writeMigration(source, /\.tsx?$/.test(config) ? 'ts' : 'mjs'),
    change(
      cli,
      'allowImportFlags',
      addFlags,
      'calls allowImportFlags(), so that the Sanity CLI takes the flags.',
      `Add to ${cli ?? 'a sanity.cli.ts that names your project and dataset'}:\n${CLI_LINES}`,
    ),
    change(
      config,
      'replatform',
      addPlugin,
      'has the replatform() plugin.',
      `Add to ${config}:\n${PLUGIN_IMPORT}\nand to its \`plugins\`, with the list of your own types:\nreplatform({schema: schemaTypes})`,
    ),
    '',
    'If your Studio has its own post, page, author, category or tag type, give the migration your types as `schema`, too.',
    `Next, a dry run: npx sanity migration run import-wp${source ? '' : ' --source=https://example.com'}`,
  ]
  process.stdout.write(`${lines.join('\n')}\n`)
  return 0
}

export const initCommand: Command = {
  name: 'init',
  usage: '[url | file]',
  summary: 'Wire the package into the Studio in this folder',
  flags: [],
  examples: ['https://example.com', ''],
  run,
}
