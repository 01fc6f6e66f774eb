import type MarkdownIt from 'markdown-it'
import type {StateCore, Token} from 'markdown-it'
import {shorten} from '../../lib/text.ts'
import type {Warning} from '../../lib/warning.ts'
import {markFormulasInHtml} from './formulas.ts'

/** Markup of one dialect or another, and what it is called. */
const SYNTAXES: [name: string, pattern: RegExp][] = [
  ['a container', /^ *(:{3,}|::[a-z][\w-]*(\{|$)|(!!!|\?\?\?\+?|===) [a-z"]|\/{3} ?[a-z]+( \||$))|\[![A-Z]{3,}\]/m],
  ['a wiki link', /\[\[[^\s[\]\d"'][^[\]]{0,200}\]\]/],
  ['a template tag', /\{\{[^{}]{1,200}\}\}|\{%[^{}]{1,200}%\}|<%[^<>]{1,200}%>/],
  ['an included file', /^ *(<<< |-+8<-+|\{![^{}]{1,200}!\}|!include\b)|<!-- ?@include:/m],
  ['a comment', /%%[^%]{1,500}%%|\{\/\*/],
  ['a formula', /\$\$[^$]{0,50}\\[a-z]{2}|\\begin\{[a-z]+\*?\}/],
  ['a list of attributes', /\{(::?|#)[^{}]{1,200}\}/],
  ['an abbreviation', /^\*\[[^\]]{1,50}\]:/m],
  ['a line of code', /^(import .{1,200} from ['"]|export (const|default) )/m],
  ['a link', /\]\([^()\s]{0,200}[/.#][^()]{0,200}\)|\[[^[\]]{1,200}\]\[[a-z][^[\]]{0,50}\]/i],
  ['emphasis', /\*\*[^\s*][^*]{0,200}\*\*/],
  ['a table', /^ *\|? *:?-{3,}:? *\|/m],
]

/** What readers will see of a token. Characters that were escaped on purpose are tokens of their own. */
function textOf({type, content, children}: Token): string {
  if (type === 'text') return content
  if (type === 'softbreak' || type === 'hardbreak') return '\n'
  if (type === 'inline') return (children ?? []).map(textOf).join('')
  if (type !== 'html_block') return '\0'
  if (content.includes('@include:')) return content
  if (/<(pre|code|script|style|textarea|svg)\b/i.test(content)) return ''
  return markFormulasInHtml(content).replace(/<!--[\s\S]*|<[^<>]*>/g, '\0')
}

function findLeftOver({tokens, env}: StateCore): void {
  if (!env.warn) return
  const found = new Set<string>()
  for (const token of tokens) {
    const text = textOf(token)
    if (!/[:!?/[{<%$\\*|]|port /.test(text)) continue
    for (const [name, pattern] of SYNTAXES) {
      const start = found.has(name) ? -1 : text.search(pattern)
      if (start < 0) continue
      found.add(name)
      env.warn({
        code: 'syntax-left',
        name,
        message: `What looks like the syntax of ${name} was not converted, and stays as text.`,
        advice: 'Correct it in the file, or in the Studio.',
        detail: shorten(text.slice(start, start + 200).replace(/[\0\s]+/g, ' '), 80),
      } satisfies Warning)
    }
  }
}

export function leftOver(parser: MarkdownIt): void {
  parser.core.ruler.before('text_join', 'left_over', findLeftOver)
}
