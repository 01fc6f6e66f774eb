import type MarkdownIt from 'markdown-it'
import type {StateBlock, StateCore, Token} from 'markdown-it'
import container from 'markdown-it-container'
import {boxTags, calloutTags, foldTags, type Tags} from './boxes.ts'
import {INTERRUPTS, indentOf, pushHtml, textOfLine} from './lines.ts'

/** `:::tip`, `::: warning Title`, `:::note[Title]`, `:::note{title="Title"}`, `:::{note} Title` and `::: {.note}`. */
const CONTAINER = /^\s*(?:\{\.?(?<braced>[\w-]+)[^{}]*\}|(?<kind>[a-z][\w-]*))(?<rest>[\s[{].*)?$/i
/** Python-Markdown's `!!! note "Title"`, `??? note`, which folds, and `=== "Tab"`. */
const INDENTED =
  /^(?:(?:!!!|\?\?\?\+?) ?(?<kind>[a-z][\w-]*)(?<modifiers>(?: [\w-]+)*)|(?:!!!|\?\?\?\+?)(?= ")|(?<tab>===[+!]?)(?= "))(?: +["'](?<title>.*)["'])?\s*$/i
/** GitHub's `> [!NOTE]`. Obsidian adds a sign for folding, and a title. */
const ALERT = /^\\?\[! ?(?<kind>[\w -]{1,40})(?:\|[^\]\n]*)?\\?\][+-]?[ \t]*(?<title>.*)\n?/

const titleHtml = ({md, env}: StateBlock | StateCore, title = ''): string =>
  md.renderInline(title.trim(), {references: env.references})

function containerTags(info: string, state: StateCore): Tags {
  const {braced, kind, rest = ''} = CONTAINER.exec(info)?.groups ?? {}
  const stated = /\btitle=["']([^"']*)/.exec(info)?.[1]
  const label = rest.replace(/\{[^{}]*\}\s*$/, '').trim()
  return boxTags(braced ?? kind ?? '', titleHtml(state, stated ?? label.replace(/^\[(.*)\]$/, '$1')))
}

/** A box whose content is indented below its first line. */
function indentedBox(state: StateBlock, start: number, end: number, silent: boolean): boolean {
  const groups = indentOf(state, start) < 4 && INDENTED.exec(textOfLine(state, start))?.groups
  if (!groups) return false
  if (silent) return true
  const first = state.skipEmptyLines(start + 1)
  const depth = Math.min(4, first < end ? indentOf(state, first) - indentOf(state, start) : 0)
  const indent = (state.sCount[start] ?? 0) + depth
  let after = start + 1
  while (depth > 0 && after < end && (state.isEmpty(after) || (state.sCount[after] ?? 0) >= indent)) after++

  const {kind = 'note', modifiers = '', tab, title = modifiers.replace(/ (inline|end)\b/g, '')} = groups
  const [opening, closing] = tab ? foldTags(titleHtml(state, title)) : calloutTags(kind, titleHtml(state, title))
  const {blkIndent, lineMax} = state
  state.push('box_open', '', 1).content = opening
  Object.assign(state, {blkIndent: indent, lineMax: after})
  state.md.block.tokenize(state, start + 1, after)
  Object.assign(state, {blkIndent, lineMax, line: after})
  state.push('box_close', '', -1).content = closing
  return true
}

/** Takes the marker off a quote that is an alert. */
function alertTags(paragraph: Token | undefined, text: Token | undefined, state: StateCore): Tags | undefined {
  const alert = paragraph?.type === 'paragraph_open' && text && ALERT.exec(text.content)
  if (!alert) return undefined
  text.content = text.content.slice(alert[0].length)
  return calloutTags(alert.groups?.kind ?? '', titleHtml(state, alert.groups?.title))
}

function markBoxes(state: StateCore): void {
  const closings: (string | undefined)[] = []
  for (const [index, token] of state.tokens.entries()) {
    const isQuote = token.type.startsWith('blockquote_')
    if (!isQuote && !token.type.startsWith('container_')) continue
    if (token.nesting > 0) {
      const tags = isQuote
        ? alertTags(state.tokens[index + 1], state.tokens[index + 2], state)
        : containerTags(token.info, state)
      closings.push(tags?.[1])
      if (tags) Object.assign(token, {type: 'box_open', content: tags[0]})
    } else {
      const closing = closings.pop()
      if (closing) Object.assign(token, {type: 'box_close', content: closing})
    }
  }
}

/** Of two nested containers with as many colons, the first closing line closes both, and the second is left over. */
function spareClosing(state: StateBlock, start: number, _: number, silent: boolean): boolean {
  if (!/^:{3,}\s*$/.test(textOfLine(state, start)) || !state.env.hasContainers) return false
  if (silent) return true
  pushHtml(state, '')
  state.line = start + 1
  return true
}

export function admonitions(parser: MarkdownIt): void {
  container(parser, 'box', {validate: (info: string) => CONTAINER.test(info)})
  parser.core.ruler.before('block', 'has_containers', ({src, env}) => {
    env.hasContainers = /::: ?[a-z{]/i.test(src)
  })
  parser.block.ruler.before('fence', 'spare_closing', spareClosing, INTERRUPTS)
  parser.block.ruler.before('table', 'indented_box', indentedBox, INTERRUPTS)
  parser.core.ruler.after('block', 'boxes', markBoxes)
  for (const type of ['box_open', 'box_close'])
    parser.renderer.rules[type] = (tokens, index) => `${tokens[index]?.content}\n`
}
