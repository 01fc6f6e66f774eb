import {Parser} from 'htmlparser2'
import {htmlToText} from '../../../lib/html-text.ts'
import {wordsOf} from '../../../lib/text.ts'

/** WordPress cuts after 55 words, and themes after as few as this. */
const SHORTEST_CUT = 10
/** WordPress looks inside these blocks for an excerpt's text, and inside no others. */
const WRAPPER = /\bwp-block-(group|columns?|quote|media-text)/

/** How many words the paragraphs have that WordPress is sure to put into an excerpt. */
function countSureWords(content: string): number {
  const isSearched: boolean[] = []
  let text = ''
  let paragraphs = 0
  new Parser({
    onopentag(name, {class: classes = ''}) {
      const isTaken = isSearched.at(-1) ?? true
      if (name === 'p' && isTaken) paragraphs++
      isSearched.push(isTaken && (paragraphs > 0 || WRAPPER.test(classes)))
    },
    ontext(part) {
      if (paragraphs > 0) text += part
    },
    onclosetag(name) {
      if (isSearched.pop() && name === 'p' && paragraphs--) text += ' '
    },
  }).end(content)
  return wordsOf(text).length
}

/** Whether the HTML's text has these words in this order, with or without others between them. */
function holdsInOrder(html: string, words: string[]): boolean {
  let next = 0
  for (const word of wordsOf(htmlToText(html))) if (word === words[next]) next++
  return next === words.length
}

/** A page builder keeps a plain copy of its text, with repeats and in another order. The excerpt is made from that copy. */
function isPlainCopy(content: string, words: string[]): boolean {
  const shown = new Set(wordsOf(htmlToText(content.replaceAll('<', ' <'))))
  const shared = new Set(words.filter((word) => shown.has(word)))
  return shared.size >= 0.9 * new Set(words).size && shared.size >= Math.min(0.75 * shown.size, 30)
}

/** An excerpt's text, and what marks it as cut: an ellipsis, with up to three words such as "Read more" after it. */
const TEXT_AND_ELLIPSIS = /^(.*?)(\[?(?:…|\.\.\.)\]?(?:\s*[^\s…]+(?:\s+[^\s…]+){0,2})?\s*)?$/s

/** Whether WordPress made this excerpt from the content's first words, as it does for a post that has no excerpt. */
export function isAutomatic(excerpt: string, content: string): boolean {
  const text = htmlToText(excerpt.replace(/<a [^>]*(more-link|read-more)[\s\S]*/, '…'))
  const [, opening = '', ellipsis] = TEXT_AND_ELLIPSIS.exec(text) ?? []
  const words = wordsOf(opening)
  // The start of a long text is quick to search, and nearly always has the words.
  const start = content.slice(0, Math.max(0, content.indexOf('</p>', 1000)))
  const isFromContent = holdsInOrder(start, words) || holdsInOrder(content, words)
  if (isFromContent && ellipsis && words.length >= SHORTEST_CUT) return true
  const sure = countSureWords(content)
  return sure ? isFromContent && words.length >= sure : isPlainCopy(content, words)
}
