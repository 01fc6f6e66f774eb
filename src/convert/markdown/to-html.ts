import MarkdownIt, {type PluginSimple, type Token} from 'markdown-it'
import cjkEmphasis from 'markdown-it-cjk-friendly'
import definitionLists from 'markdown-it-deflist'
import footnotes from 'markdown-it-footnote'
import marks from 'markdown-it-mark'
import type {Warning} from '../../lib/warning.ts'
import {checkNesting, MAX_NESTING} from '../limits.ts'
import {admonitions} from './admonitions.ts'
import {attributes} from './attributes.ts'
import {fences} from './fences.ts'
import {formulas} from './formulas.ts'
import {leftOver} from './left-over.ts'

/** What a site's generator, or its other files, mean for one file. */
export interface Dialect {
  /** Every line end is a line break. */
  breaks?: boolean
  /** The names after `#` in other files' links to this file. */
  linkedNames?: ReadonlySet<string>
}

// Left at its default of 100, the parser would drop deeper content without a word.
const options = {html: true, linkify: true, maxNesting: MAX_NESTING + 2}
// The plugin's types are written against the parser's CommonJS types.
const parser = new MarkdownIt(options).use(footnotes as unknown as PluginSimple)
for (const plugin of [cjkEmphasis, definitionLists, marks, admonitions, attributes, fences, formulas, leftOver])
  parser.use(plugin)

/** The footnotes' last rule joins each note on with `concat`, which would copy all tokens once for every note. */
class GrowingList extends Array<Token> {
  override concat(tokens: ConcatArray<Token>): Token[] {
    for (const token of tokens.slice()) this.push(token)
    return this
  }
}
parser.core.ruler.before('footnote_tail', 'growing_list', (state) => {
  if (state.env.footnotes) state.tokens = GrowingList.from(state.tokens)
})

// As on GitHub, "main.py" is a file name and not a link; "www." and a scheme make one.
parser.linkify.set({fuzzyLink: false})
parser.linkify.add('www.', {
  validate: /^[\w-]+(?:\.[\w-]+)+(?:[/?#](?:[^\s<]*[^\s<.,:;!?'")*_~])?)?/,
  normalize: (match) => {
    match.url = `http://${match.url}`
  },
})
// The HTML rules decide which links are safe, and say so.
parser.validateLink = () => true
parser.renderer.rules.footnote_caption = (tokens, index) => String(tokens[index]?.meta.id + 1)

const FRONT_MATTER =
  /^(---|\+\+\+)[ \t]*\r?\n(?:\s*#.*\n)*\s*["']?[\w-]+["']?\s*[:=][\s\S]*?\n(?:\1|\.\.\.)[ \t]*(?:\r?\n|$)/

/** The parser drops a note that nothing points at, so its definition is made ordinary text. */
function keepUnusedNotes(markdown: string): string {
  if (!markdown.includes('[^')) return markdown
  const environment: {footnotes?: {refs?: Record<string, number>}} = {}
  parser.parse(markdown, environment)
  const isUnused = (label: string): boolean => environment.footnotes?.refs?.[`:${label}`] === -1
  return markdown.replace(/^([ \t>]*)\[\^([^\]\s]+)\]:/gm, (definition, indent: string, label: string) =>
    isUnused(label) ? `${indent}\n${indent}\\[^${label}]:` : definition,
  )
}

/** The parser leaves code and entities out of alternative text, and takes `List<String>` for HTML. */
function keepWords(token: Token, isClosed: (name: string) => boolean): void {
  for (const part of token.type === 'image' ? (token.children ?? []) : [])
    if (['code_inline', 'text_special', 'formula'].includes(part.type)) part.type = 'text'
  const name = token.type === 'html_inline' && /^<([\w-]+)>$/.exec(token.content)?.[1]
  if (name && !isClosed(name.toLowerCase())) token.type = 'text'
}

/** The numbers of the lines that are code by their indentation. */
export function indentedCodeLines(markdown: string): Set<number> {
  const tokens: Token[] = []
  parser.block.parse(markdown, parser, {}, tokens)
  const lines = new Set<number>()
  for (const {type, map} of tokens)
    if (type === 'code_block' && map) for (let line = map[0]; line < map[1]; line++) lines.add(line)
  return lines
}

/** Markdown goes through HTML, so that its inline HTML, and everything else, meets the same rules. */
export function markdownToHtml(markdown: string, dialect: Dialect = {}, warn?: (warning: Warning) => void): string {
  const {breaks, linkedNames} = dialect
  const environment = {linkedNames, warn}
  const tokens = parser.parse(keepUnusedNotes(markdown.replace(FRONT_MATTER, '')), environment)
  const closed = new Set(markdown.toLowerCase().match(/(?<=<\/)[\w-]+/g))
  const isClosed = (name: string): boolean => closed.has(name) || /^(br|hr|wbr|p|li|d[dt]|t[dhr]|[biu])$/.test(name)
  for (const [index, token] of tokens.entries()) {
    checkNesting(token.level)
    const text = tokens[index - 2]?.type === 'list_item_open' ? token.children?.[0] : undefined
    if (text?.type === 'text')
      text.content = text.content.replace(/^\[([ xX])\]( |$)/, (_, state) => (state === ' ' ? '☐ ' : '☑ '))
    for (const child of token.children ?? []) keepWords(child, isClosed)
  }
  return parser.renderer.render(tokens, {...parser.options, breaks}, environment)
}
