import {autop} from '@wordpress/autop'

// `autop` takes quadratic time over many code blocks, long runs of whitespace and unclosed scripts, so these are masked.

const CODE_BLOCK = /<pre[\s\S]*?(<\/pre>|$)/g
const STAND_IN = /<dl replatform-code-(\d+)><\/dl>/g
const INLINE_MATH = /<(math\b(?:(?!<math).){1,5000}?)<\/math>/g
/** A noncharacter, which no text holds. */
const MASK = '\ufdd0'

function shortenWhitespace(run: string): string {
  return '\n'.repeat(Math.min(2, run.split('\n').length - 1)) || ' '
}

/** The first unclosed tag of each name stays, as it may end a paragraph. */
function maskUnclosed(text: string): string {
  let masked = text
  for (const name of ['script', 'style', 'svg', 'math']) {
    const first = masked.indexOf(`<${name}`, masked.lastIndexOf(`</${name}>`))
    if (first < 0) continue
    masked = masked.slice(0, first + 1) + masked.slice(first + 1).replaceAll(`<${name}`, `<${MASK}${name}`)
  }
  return masked
}

/** Adds paragraphs and line breaks as WordPress does to classic content. */
export function addParagraphs(text: string): string {
  const code: string[] = []
  const prose = text
    .replace(CODE_BLOCK, (block, closer) => (closer ? `<dl replatform-code-${code.push(block) - 1}></dl>` : block))
    .replace(/\s{200,}/g, shortenWhitespace)
  // WordPress takes a formula for a block, and would end the sentence before it.
  const inline = prose.replace(INLINE_MATH, `<${MASK}$1</${MASK}math>`)
  return autop(maskUnclosed(inline))
    .replaceAll(MASK, '')
    .replace(STAND_IN, (standIn, number) => code[Number(number)] ?? standIn)
}
