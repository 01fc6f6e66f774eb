import {createReadStream} from 'node:fs'
import {Problem, UsageProblem} from '../../lib/errors.ts'
import {decodeWhole} from '../../lib/io/encoding.ts'
import {isFile} from '../../lib/io/files.ts'
import {MAX_ITEM_SIZE, MAX_JSON_SIZE, readUpTo, tooLarge} from '../../lib/io/sizes.ts'
import {asFields, asText, type Fields, parseJson} from '../../lib/values.ts'
import {isTyped, type TypedObject} from '../../model/portable-text.ts'
import {oneOf} from '../../pipeline/options.ts'
import {joined, printable} from '../../pipeline/report/text.ts'
import {ENCODING_FLAG} from '../migration/flags.ts'
import type {Command} from './command.ts'

function openInput(file: string | undefined): AsyncIterable<Buffer> {
  if (file && file !== '-') {
    if (!isFile(file)) throw new UsageProblem(`There is no file at ${file}.`, 'Check the path.')
    return createReadStream(file)
  }
  if (process.stdin.isTTY) throw new UsageProblem('There is nothing to convert.', 'Name a file, or pipe text in.')
  return process.stdin
}

function parseBlocks(text: string): TypedObject[] {
  const data = parseJson(text)
  const blocks = Array.isArray(data) ? data : (asFields(data).blocks ?? asFields(data).content)
  if (Array.isArray(blocks) && blocks.every(isTyped)) return blocks
  throw new Problem('The input is not Portable Text.', 'Give a JSON list of objects that each have a _type.')
}

function formatByName(file = ''): string {
  if (/\.(md|markdown)$/i.test(file)) return 'markdown'
  return /\.json$/i.test(file) ? 'json' : 'html'
}

async function format(blocks: TypedObject[], to: string, options: Fields, messages: Set<string>): Promise<string> {
  if (to === 'json') return JSON.stringify(blocks, null, 2)
  const {toHtml, toMarkdown} = await import('../../convert/render/index.ts')
  return (to === 'html' ? toHtml : toMarkdown)(blocks, {
    allowHtml: options.allowHtml === true,
    projectId: asText(options.project),
    dataset: asText(options.dataset),
    onMissingComponent: (message) =>
      messages.add(message.replace('projectId and dataset, or assetUrl', '--project and --dataset')),
  })
}

async function run(options: Fields, [file, ...more]: string[]): Promise<number> {
  if (more.length) throw new UsageProblem('replatform convert takes one file.', 'For a folder, use replatform files.')
  const from = oneOf('from', asText(options.from) || formatByName(file), ['html', 'wordpress', 'markdown', 'json'])
  const to = oneOf('to', asText(options.to) || (from === 'json' ? 'html' : 'json'), ['json', 'html', 'markdown'])
  const baseUrl = asText(options.baseUrl) || undefined
  if (baseUrl && !URL.canParse(baseUrl))
    throw new UsageProblem('--base-url is not a URL.', 'Write it like https://example.com/blog/.')

  const limit = from === 'json' ? MAX_JSON_SIZE : MAX_ITEM_SIZE
  const bytes = await readUpTo(openInput(file), limit)
  if (!bytes) throw tooLarge('The input', 'Split it, or move its embedded images into files.', limit)
  const {text, warning} = await decodeWhole(bytes, file ?? 'standard input', asText(options.encoding) || undefined)
  const {blocks, warnings} =
    from === 'json'
      ? {blocks: parseBlocks(text), warnings: []}
      : (await import('../../convert/index.ts')).convert(text, {from, baseUrl})
  const all = warning ? [warning, ...warnings] : warnings
  const messages = new Set(all.map(({message, detail, advice}) => joined(' ', [message, detail, advice])))
  process.stdout.write(`${await format(blocks, to, options, messages)}\n`)
  for (const message of messages) process.stderr.write(`Warning: ${printable(message)}\n`)
  return options.strict && messages.size ? 1 : 0
}

export const convertCommand: Command = {
  name: 'convert',
  usage: '[file] --from FORMAT --to FORMAT',
  summary: 'Convert one body, from a file or standard input, to standard output',
  flags: [
    {
      name: 'from',
      value: 'FORMAT',
      help: 'html, wordpress, markdown or json. Default: by the file’s extension, or html.',
    },
    {name: 'to', value: 'FORMAT', help: 'json (Portable Text), html or markdown. Default: json, or html from json.'},
    {name: 'base-url', value: 'URL', help: 'Relative URLs resolve against it.'},
    {name: 'allow-html', help: 'Write html blocks as markup instead of escaping them.'},
    {name: 'project', value: 'ID', help: 'With --dataset, gives uploaded assets their CDN URL.'},
    {name: 'dataset', value: 'NAME', help: 'See --project.'},
    ENCODING_FLAG,
    {name: 'strict', help: 'A warning gives exit status 1.'},
  ],
  examples: ['post.html', 'post.txt --from wordpress --to markdown', '--from json --to html < content.json'],
  run,
}
