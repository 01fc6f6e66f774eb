import type MarkdownIt from 'markdown-it'
import type {StateBlock, StateCore, StateInline, Token} from 'markdown-it'
import {element} from '../../lib/markup.ts'
import {percentDecode} from '../../lib/text.ts'
import {INTERRUPTS, indentOf, pushHtml, textOfLine} from './lines.ts'

// Of `{#id .class width=300}`, only the id means something here. markdown-it's plugins for this syntax also take `{braces}` in prose.

const ITEM = String.raw`(?:[#.][\p{L}_\d][\p{L}\w:.-]*|[\w-]+=(?:"[^"\n]*"|'[^'\n]*'|[^\s"'{}]+))`
const LIST = String.raw`\{:? *${ITEM}(?: +(?:${ITEM}|[a-z][\w-]*)){0,20} *\}`
const LIST_HERE = new RegExp(LIST, 'yu')
const AT_END = new RegExp(String.raw`\\?${LIST}$`, 'u')
const ALONE = new RegExp(String.raw`^(?=\{(?::| *[#.]))${LIST}\s*$`, 'u')
const CONTENTS = /^(\[toc\]|\[\[_?toc_?\]\]|\{:toc\})\s*$/i
const OPENS_MARKDOWN = /^<[a-z][\w-]*\s[^<>]*?\bmarkdown(?:=["']?(?:1|block|span)["']?)?(?:\s[^<>]*)?>\s*$/i

const idIn = (list: string): string | undefined => /[{: ]#([^\s}]+)/.exec(list)?.[1]

/** The id that GitHub and most generators give a heading. */
export const headingId = (text: string): string =>
  text
    .trim()
    .toLowerCase()
    .replace(/[^\p{L}\p{N}\p{M} _-]/gu, '')
    .replaceAll(' ', '-')

/** The names after `#` in a text's links. */
const linkedNamesIn = (markdown: string): string[] =>
  [...markdown.matchAll(/(?:\]\(|\]: *|href=["'])<?[^\s#()"'<>]{0,500}#([^\s)"'>]+)/g)].map(([, name = '']) =>
    percentDecode(name),
  )

function inlineList(state: StateInline, silent: boolean): boolean {
  const {src, pos} = state
  if (src[pos] !== '{') return false
  LIST_HERE.lastIndex = pos
  const [list] = LIST_HERE.exec(src) ?? []
  if (!list) return false
  const followsElement = !state.pending && pos > 0 && /[)\]`*_>]/.test(src.charAt(pos - 1))
  const endsLine = /^\{ *[#.]/.test(list) && /^\n?$/.test(src.charAt(pos + list.length))
  if (!followsElement && !endsLine && !list.startsWith('{:')) return false
  const id = idIn(list)
  if (id && !silent) state.push('html_inline', '', 0).content = element('a', {id}, '')
  state.pos += list.length
  return true
}

/** Lines that only speak to the generator. After `<div markdown="1">`, Markdown goes on. */
function directiveLine(state: StateBlock, start: number, _: number, silent: boolean): boolean {
  const text = indentOf(state, start) < 4 ? textOfLine(state, start) : ''
  const isTag = OPENS_MARKDOWN.test(text)
  if (!isTag && !ALONE.test(text) && !CONTENTS.test(text)) return false
  if (silent) return true
  const id = isTag ? undefined : idIn(text)
  const heading = state.tokens.at(-3)
  if (id && heading?.type === 'heading_open') heading.attrSet('id', id)
  else pushHtml(state, id ? element('a', {id}, '') : '')
  if (isTag) pushHtml(state, text)
  state.line = start + 1
  return true
}

function eachHeading({tokens}: StateCore, visit: (heading: Token, text: Token) => void): void {
  for (const [index, token] of tokens.entries())
    if (token.type === 'heading_open') visit(token, tokens[index + 1] as Token)
}

function statedIds(state: StateCore): void {
  eachHeading(state, (heading, text) => {
    const [list] = AT_END.exec(text.content.slice(-500)) ?? []
    if (!list) return
    text.content = text.content.slice(0, -list.length).trimEnd()
    const id = idIn(list)
    if (id) heading.attrSet('id', id)
  })
}

/** A generator gives every heading an id. Only the ids that a link leads to are kept. */
function linkedIds(state: StateCore): void {
  const own = new Set(linkedNamesIn(state.src))
  const counts = new Map<string, number>()
  eachHeading(state, (heading, {children}) => {
    const words = (children ?? []).filter(({type}) => type === 'text' || type === 'code_inline')
    const base = headingId(words.map(({content}) => content).join(''))
    const count = counts.get(base) ?? 0
    counts.set(base, count + 1)
    const id = count ? `${base}-${count}` : base
    // Generators differ in whether they join the dashes.
    const linked = [id, id.replace(/-+/g, '-')].find((name) => own.has(name) || state.env.linkedNames?.has(name))
    if (linked && !heading.attrGet('id')) heading.attrSet('id', linked)
  })
}

export function attributes(parser: MarkdownIt): void {
  parser.inline.ruler.push('attribute_list', inlineList)
  parser.block.ruler.before('table', 'directive_line', directiveLine, INTERRUPTS)
  parser.core.ruler.after('block', 'stated_ids', statedIds)
  parser.core.ruler.push('linked_ids', linkedIds)
}
