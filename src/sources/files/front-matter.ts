import {parse as parseScript} from 'acorn'
import type {Program} from 'estree'
import {parse as parseToml} from 'smol-toml'
import {parse as parseYaml} from 'yaml'
import {messageOf, Problem} from '../../lib/errors.ts'
import {megabytes} from '../../lib/io/sizes.ts'
import {asFields, type Fields} from '../../lib/values.ts'
import {declareNames, literalOf} from './literals.ts'

interface Split {
  frontMatter: Fields
  body: string
}

const FENCED =
  /^\s*(---|\+\+\+)(json|ya?ml|toml|js|javascript|node)?[ \t]*\n(?:([\s\S]*?)\n)??(?:\1|\.\.\.)[ \t]*(?:\n|$)/
/** Hugo's JSON front matter has no fence. It is given one, and read as YAML. */
const BARE_JSON = /^\s*(\{\s*"[\w.-]+"\s*:(?:.*\}|[\s\S]*?\n\}))[ \t]*(?=\n|$)/
/** Pelican and Python-Markdown write no fence either, and Hexo may write only the closing fence. */
const BARE_LINES = /^((?:[a-z][\w-]{0,30}::? .*\n|[a-z][\w-]{0,30}:\n|(?<=\n) *- .*\n){1,40})(?:(---+)[ \t]*\n|\n|$)/i
const UNCLOSED = /^\s*(---|\+\+\+)[ \t]*\n[\w-]+\s*[:=]/
const KEY_LINE = /^(?:[^\S\n]|\{)*["']?[\w.-]+["']?\s*[:=]/m
/** YAML would read `title: 1.10` or `slug: 007` as a number. */
const TEXT_KEYS = ['title', 'slug', 'description', 'tags', 'categories']

/** The YAML parser takes a few kilobytes for each value, and some thirty bytes for each character. */
const MAX_LENGTH = 4_000_000
const MAX_VALUES = 100_000
/** Front matter within the size limit fits in this many bytes. */
export const FRONT_MATTER_BYTES = 3 * MAX_LENGTH

function checkSize(source: string): void {
  if (source.length <= MAX_LENGTH && source.split(/[\n,[{]/, MAX_VALUES + 1).length <= MAX_VALUES) return
  throw new Problem(
    `Its front matter is over the size limit of ${megabytes(MAX_LENGTH)} or ${MAX_VALUES.toLocaleString('en')} lines and values.`,
    'Move its data, or its embedded images, into files.',
  )
}

export function readYaml(text: string): unknown {
  checkSize(text)
  return parseYaml(text, {uniqueKeys: false, merge: true, logLevel: 'error'})
}

/** Eleventy's JavaScript front matter: one object, or declarations. A value that would have to be run is left out. */
function readScript(source: string): Fields {
  const program = parseScript(/^\s*\{/.test(source) ? `(${source}\n)` : source, {
    ecmaVersion: 'latest',
    sourceType: 'module',
  }) as Program
  const names: Fields = {}
  declareNames(program, names)
  const values = {...names, ...asFields(literalOf(program.body[0], names))}
  const unread = Object.keys(values).find((key) => values[key] === undefined && /draft|publish|private/i.test(key))
  if (unread) throw new Error(`"${unread}" would have to be run`)
  return JSON.parse(JSON.stringify(values))
}

function readData(source: string, language: string): Fields {
  if (/^(js|javascript|node)$/.test(language)) return readScript(source)
  // As JSON, a TOML date is the text that it was written as.
  if (language === 'toml') return JSON.parse(JSON.stringify(parseToml(source)))
  const data = asFields(readYaml(source))
  const asWritten = asFields(parseYaml(source, {schema: 'failsafe', uniqueKeys: false, logLevel: 'error'}))
  for (const key of TEXT_KEYS) if (data[key] != null && key in asWritten) data[key] = asWritten[key]
  return data
}

/** Lines of `Key: value` count as front matter when a key is `title`, or in Logseq's form `key:: value`. */
function splitBareLines(file: string): Split | undefined {
  const [whole, lines = '', fence] = BARE_LINES.exec(file.slice(0, 20_000)) ?? []
  const pairs = [...lines.matchAll(/^([\w-]+)::? (.*)/gm)].map(([, key = '', value = '']) => [
    key.toLowerCase(),
    value.trim(),
  ])
  const isFrontMatter = /^[\w-]+:: /.test(lines) || (/^title: /im.test(lines) && (pairs.length > 1 || fence))
  if (!whole || !isFrontMatter) return undefined
  return fence
    ? splitFrontMatter(`---\n${lines}---\n${file.slice(whole.length)}`)
    : {frontMatter: Object.fromEntries(pairs), body: file.slice(whole.length)}
}

/** Front matter that cannot be read may say "draft", so it fails the file. */
export function splitFrontMatter(file: string): Split {
  const bare = splitBareLines(file)
  if (bare) return bare
  const text = file.replace(BARE_JSON, '---\n$1\n---')
  const [whole, fence, language = fence === '+++' ? 'toml' : '', source = ''] = FENCED.exec(text) ?? []
  if (!whole && UNCLOSED.test(text))
    throw new Problem('Its front matter is not closed.', 'End it with the line that it begins with.')
  // A text can also begin with prose between two horizontal rules.
  const isProse = !language && !KEY_LINE.test(source) && source.replace(/#.*/g, '').trim() !== ''
  if (!whole || isProse) return {frontMatter: {}, body: text}
  checkSize(source)
  try {
    return {frontMatter: readData(source, language), body: text.slice(whole.length)}
  } catch (error) {
    throw new Problem(
      `Its front matter is not valid: ${messageOf(error).split('\n')[0]?.replace(/[.:]$/, '')}.`,
      'Correct it. A value with a colon needs quotes.',
    )
  }
}
