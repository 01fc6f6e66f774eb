import {nameToEmoji} from 'gemoji'
import {IMAGE_EXTENSIONS} from '../../../lib/file-types.ts'
import {lookUp} from '../../../lib/values.ts'
import {indentedCodeTest, replaceTokens} from './tokens.ts'

const SPACED_NAME = String.raw`[^\s()<>"'][^\n()<>"']{0,200} [^\n()<>"']{0,200}\.(?:${IMAGE_EXTENSIONS}|pdf|md)`
const SHORTHANDS = [
  {pattern: /(?<![\w/=]):(?<name>[\w+-]{1,60}):(?![\w/])(?:\{ *\.[\w. -]{1,100}\})?/},
  {pattern: /(?<![\w+])\+\+(?<keys>[a-z\d-]{1,20}(?:\+[a-z\d-]{1,20}){0,5})\+\+(?![\w+])/},
  {pattern: new RegExp(String.raw`\]\((?<spaced>${SPACED_NAME})\)`)},
]
/** The icon sets of MkDocs themes. */
const ICON = /^(material|octicons|fontawesome|simple|lucide)-/

/** Turns `:smile:` into its emoji and `++ctrl+s++` into keys, leaves out icons, and allows spaces in a file's name. */
export function expandShorthands(markdown: string): string {
  if (!SHORTHANDS.some(({pattern}) => pattern.test(markdown))) return markdown
  const isCode = indentedCodeTest(markdown)
  return replaceTokens(markdown, SHORTHANDS, ({0: source, groups: {name = '', keys, spaced} = {}, index}) => {
    if (isCode(index)) return source
    if (spaced) return `](<${spaced}>)`
    if (keys) return `<kbd>${keys}</kbd>`
    return ICON.test(name) ? '' : (lookUp(nameToEmoji, name) ?? source)
  })
}
