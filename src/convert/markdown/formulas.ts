import {decode} from 'html-entities'
import type MarkdownIt from 'markdown-it'
import type {StateBlock, StateInline} from 'markdown-it'
import {element} from '../../lib/markup.ts'
import {INTERRUPTS, indentOf, pushHtml, textOfLine} from './lines.ts'

// The plugins for TeX take all the text after a stray `$$` for a formula, and `$HOME/bin:$PATH` too.

/** As in Pandoc, a single dollar touches its formula, and the closing dollar starts no price or variable. */
const SINGLE =
  /(?<![\w$])\$(?![\s$]|\d[\d.,]*[-–/(]\$)(?:[^$`\\]|\\[\s\S]){1,1000}(?<!\s)\$(?:(?![\w$])|(?<=[\\_^][^$]{0,50}[\w})]\$)(?=[a-z]))/
const DOUBLE = /(?<!\$)\$\$(?!\$)(?:[^$`\\]|\\[\s\S]){1,10000}\$\$(?![\d$])/
/** Markdown escapes brackets in this way too, so a formula needs a sign of TeX between its brackets. */
const BRACKETED = /\\\\?\((?=[^()]{0,200}[\\^_={].{0,1000}?\\\)|[a-z]\\\\?\)).{1,1000}?\\\\?\)/

export const FORMULA = new RegExp([DOUBLE, SINGLE, BRACKETED].map(({source}) => source).join('|'))
const FORMULA_HERE = new RegExp(FORMULA.source, 'y')

const OPENING =
  /^(?:\$\$(?!\$)|\\\\?\[|\\begin\{(?<environment>(?:equation|align|alignat|gather|multline|eqnarray)\*?)\})/
const LOOKS_LIKE_TEX = /\\[a-z]{2}|[\^_]\{|[a-z\d)}] ?[=^] ?[a-z\d(\\-]/i
const MAX_LINES = 300

export const formulaMarkup = (tex: string, isDisplay: boolean): string =>
  element(isDisplay ? 'div' : 'span', {'data-tex': tex.trim()}, '')

function texIn(source: string): string {
  const delimiter = /^(\$\$?|\\\\?[([])/.exec(source)?.[0].length ?? 1
  return source.slice(delimiter, -delimiter)
}

function inlineFormula(state: StateInline, silent: boolean): boolean {
  if (!'$\\'.includes(state.src.charAt(state.pos))) return false
  FORMULA_HERE.lastIndex = state.pos
  const [source] = FORMULA_HERE.exec(state.src) ?? []
  if (!source || state.pos + source.length > state.posMax) return false
  const tex = texIn(source)
  if (!tex.trim()) return false
  if (!silent) state.push('formula', '', 0).content = tex
  state.pos += source.length
  return true
}

function displayFormula(state: StateBlock, start: number, end: number, silent: boolean): boolean {
  const first = textOfLine(state, start)
  const opening = OPENING.exec(first)
  if (!opening || indentOf(state, start) >= 4) return false
  const environment = opening.groups?.environment
  const closing = environment ? `\\end{${environment}}` : opening[0].replace('[', ']')
  const lines = [first.slice(opening[0].length)]
  let last = start
  while (!lines.at(-1)?.includes(closing)) {
    if (++last >= end || lines.length > MAX_LINES) return false
    if (!state.isEmpty(last) && indentOf(state, last) < 0) return false
    lines.push(state.getLines(last, last + 1, state.sCount[start] ?? 0, false))
  }
  const source = lines.join('\n').trimEnd()
  const tex = source.slice(0, source.indexOf(closing))
  // With text after it, a formula is part of a sentence.
  if (tex.length + closing.length < source.length || !tex.trim()) return false
  if (closing.endsWith(']') && !LOOKS_LIKE_TEX.test(tex)) return false
  if (silent) return true
  pushHtml(state, formulaMarkup(environment ? opening[0] + source : tex, true))
  state.line = last + 1
  return true
}

const IN_HTML = new RegExp(
  String.raw`<(pre|code|script|style|textarea)\b[\s\S]*?(?:<\/\1>|$)|<[a-z/][^<>]*>|(${FORMULA.source}|\\\[(?:[^<\\]|\\(?![[\]])){1,5000}\\\])`,
  'g',
)

/** Marks the formulas in the text of HTML, as a script on the page would. */
export function markFormulasInHtml(html: string): string {
  return html.replace(IN_HTML, (match, _, source: string | undefined) => {
    if (!source || /<\/[a-z]+>/.test(source) || (source.startsWith('\\[') && !LOOKS_LIKE_TEX.test(source))) return match
    return formulaMarkup(decode(texIn(source).replace(/<br ?\/?>/g, '')), /^(\$\$|\\\[)/.test(source))
  })
}

export function formulas(parser: MarkdownIt): void {
  parser.renderer.rules.html_block = (tokens, index) => {
    const html = tokens[index]?.content ?? ''
    return /\$\$|\\[([]|\$\\/.test(html) ? markFormulasInHtml(html) : html
  }
  parser.inline.ruler.before('escape', 'formula', inlineFormula)
  parser.block.ruler.before('table', 'display_formula', displayFormula, INTERRUPTS)
  parser.renderer.rules.formula = (tokens, index) => formulaMarkup(tokens[index]?.content ?? '', false)
}
