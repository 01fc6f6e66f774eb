import {FORMULA} from '../../../convert/markdown/formulas.ts'
import {indentedCodeLines} from '../../../convert/markdown/to-html.ts'

export interface Syntax {
  pattern: RegExp
  closer?: RegExp
}

/** Code and formulas, in which no other syntax counts. Their tokens have the group `verbatim`, `formula`, `pre` or `code`. */
const VERBATIM: Syntax[] = [
  {
    pattern:
      /(?<verbatim>^(?=.*\n)[ \t>]{0,40}(?:[-*+] |\d{1,3}\. )?(?<fence>`{3,}(?!.*`)|~{3,}).*(?:\n[\s\S]*?)??(?:\n[ \t>]{0,40}\k<fence>|(?![\s\S]))|``[^`\n].{0,500}?``|`[^`\n]+`)/,
  },
  {pattern: /(?<pre><pre\b)[\s\S]*?/, closer: /<\/pre>/},
  {pattern: /(?<code><code\b)[\s\S]*?/, closer: /<\/code>/},
  // `${name}` belongs to a template.
  {pattern: new RegExp(String.raw`(?<formula>(?!\$\{[\w{ ])(?:${FORMULA.source}))`)},
]

/** A pair that is not closed matches to the end of the text, and sets the group `unclosed` with its index. */
function patternOf(syntaxes: Syntax[]): RegExp {
  const sources = syntaxes.map(({pattern, closer}, index) =>
    closer ? `${pattern.source}(?:${closer.source}|(?<unclosed${index}>)(?![^]))` : pattern.source,
  )
  return new RegExp(sources.join('|'), 'gm')
}

/** Replaces the tokens of `own`, outside code and formulas. An earlier syntax wins over a later one. */
export function replaceTokens(
  text: string,
  own: Syntax[],
  replace: (token: RegExpExecArray) => string,
  replaceVerbatim: (source: string, isFormula: boolean) => string = (source) => source,
): string {
  let syntaxes = [...VERBATIM, ...own]
  let pattern = patternOf(syntaxes)
  let result = ''
  let done = 0
  for (let token = pattern.exec(text); token; token = pattern.exec(text)) {
    const {groups = {}, index} = token
    const unclosed = syntaxes.findIndex((_, place) => groups[`unclosed${place}`] !== undefined)
    if (unclosed >= 0) {
      // No closer follows, so no later pair of this syntax is closed either. Looking for each would take quadratic time.
      syntaxes = syntaxes.toSpliced(unclosed, 1)
      pattern = patternOf(syntaxes)
      pattern.lastIndex = index
      continue
    }
    const isVerbatim = groups.verbatim ?? groups.pre ?? groups.code ?? groups.formula
    result +=
      text.slice(done, index) + (isVerbatim ? replaceVerbatim(token[0], Boolean(groups.formula)) : replace(token))
    done = pattern.lastIndex
  }
  return result + text.slice(done)
}

/** A test for whether an offset lies in indented code. Offsets must be asked for in rising order. */
export function indentedCodeTest(markdown: string): (offset: number) => boolean {
  if (!/^[ >]*( {4}|\t)/m.test(markdown)) return () => false
  let lines: Set<number> | undefined
  let line = 0
  let lineEnd = markdown.indexOf('\n')
  return (offset) => {
    for (; lineEnd >= 0 && lineEnd < offset; line++) lineEnd = markdown.indexOf('\n', lineEnd + 1)
    lines ??= indentedCodeLines(markdown)
    return lines.has(line)
  }
}

export function withoutCode(text: string): string {
  const blank = (): string => ' '
  return replaceTokens(text, [], blank, blank)
}

/** Text that neither Markdown nor HTML reads as markup. */
export const literal = (text: string): string =>
  text.replace(/[!-/:-@[-`{-~\n]/g, (character) => `&#${character.charCodeAt(0)};`)
