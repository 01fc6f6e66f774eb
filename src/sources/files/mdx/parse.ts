import type {Root} from 'mdast'
import {fromMarkdown} from 'mdast-util-from-markdown'
import {mdxFromMarkdown} from 'mdast-util-mdx'
import {mdxjs} from 'micromark-extension-mdxjs'
import {messageOf, Problem} from '../../../lib/errors.ts'
import {asFields} from '../../../lib/values.ts'
import {replaceTokens} from '../syntax/tokens.ts'

/** Syntax that MDX refuses, but that sites allow through plugins or with MDX 1. */
const NOT_MDX = [
  {pattern: /<!--[\s\S]*?/, closer: /-->/},
  {pattern: /^(?<indent>[ \t]{0,40}):{3,}.*/},
  {pattern: /\{#[^{}\n]{1,200}\}|<https?:[^<>\s]{1,2000}>|<(?:br|hr)>/},
]
const MAX_REPAIRS = 20
/** The parser takes more than linear time. */
const MAX_LENGTH = 1_000_000

const filler = (text: string): string => 'x'.repeat(text.length)

/** Hides from the parser what it would stumble over. Every offset stays as it is. */
function masked(source: string): string {
  return replaceTokens(
    source,
    NOT_MDX,
    // A `:::` line is masked as a heading, so that it joins no paragraph.
    ({0: text, groups: {indent} = {}}) =>
      indent === undefined ? filler(text) : `${indent}# ${filler(text.slice(indent.length + 2))}`,
    (text, isFormula) => (isFormula ? filler(text) : text),
  )
}

/** Where the `<` or `{` is that the parser gave up on. */
function offsetOfFault(error: unknown, text: string): number {
  const {line, column} = asFields(error)
  // For a tag that is not closed, the message has the position of the opening tag.
  const [, openLine = line, openColumn = column] = /\((\d+):(\d+)-\d+:\d+\)/.exec(messageOf(error)) ?? []
  const before = text.split('\n', Number(openLine) - 1).reduce((sum, {length}) => sum + length + 1, 0)
  const place = before + Number(openColumn) - 1
  const isOfExpression = /expression|acorn|brace/.test(messageOf(error))
  return /import\/exports/.test(messageOf(error)) ? -1 : text.lastIndexOf(isOfExpression ? '{' : '<', place)
}

/** The tree of an MDX text, for finding its parts by their offsets. What is no valid JSX counts as Markdown. */
export function parseMdx(source: string, linesAbove: number): Root {
  if (source.length > MAX_LENGTH) throw new Problem('It is over the size limit of 1 MB for MDX.', 'Split it.')
  let text = masked(source)
  let firstError: unknown
  for (let repairs = 0; repairs <= MAX_REPAIRS; repairs++) {
    try {
      return fromMarkdown(text, {extensions: [mdxjs()], mdastExtensions: [mdxFromMarkdown()]})
    } catch (error) {
      firstError ??= error
      const offset = offsetOfFault(error, text)
      if (offset < 0) break
      text = `${text.slice(0, offset)}x${text.slice(offset + 1)}`
    }
  }
  const line = Number(asFields(firstError).line) + linesAbove
  throw new Problem(
    `It is not valid MDX${line ? ` at line ${line}` : ''}: ${messageOf(firstError).replace(/ \(\d+:\d+-\d+:\d+\)|\.$/g, '')}.`,
    'Correct it there.',
  )
}
