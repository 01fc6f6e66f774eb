import {wordsOf} from '../../lib/text.ts'
import {asText, objectsIn} from '../../lib/values.ts'
import {isTextBlock, plainText, type TypedObject, urlOf} from '../../model/portable-text.ts'
import type {Context} from '../context.ts'
import {FROM_HANDLER} from '../handlers.ts'
import {stemOf} from '../rules/images.ts'

const LOOKAHEAD = 500

/** A text that is equal for a block as stored and as rendered, which differ in quotes, dashes and image sizes. */
function signature(block: TypedObject): string {
  const parts = objectsIn(block, ({_type}) => _type !== 'span').map((object) =>
    isTextBlock(object)
      ? plainText([object])
      : asText(object.code ?? object.text ?? object.html) + stemOf(urlOf(object)),
  )
  const isLinked = objectsIn(block, ({_type}) => _type === 'link').length > 0
  return `${block._type} ${isLinked} ${wordsOf(parts.join(' ')).join(' ')}`
}

const isHandled = (block: TypedObject): boolean => objectsIn(block, (object) => FROM_HANDLER in object).length > 0
const holdsSource = (block: TypedObject): boolean => objectsIn(block, ({_type}) => _type === 'html').length > 0

/** The warning about an element that has no `html` block any more says what took its place. */
function amendWarnings(blocks: TypedObject[], {warnings}: Context): void {
  const sources = objectsIn(blocks, ({_type}) => _type === 'html').map(({html}) => asText(html))
  for (const warning of warnings.filter(({code}) => /^(unknown-|possible-|to-rebuild)/.test(code))) {
    const isRebuild = warning.code === 'to-rebuild'
    const name = (isRebuild ? warning.detail : warning.name)?.replace(/^(core|elementor)\//, '')
    if (!name || sources.some((html) => html.includes(name))) continue
    const subject = isRebuild ? `${warning.detail}: ` : ''
    warning.detail = `${subject}What WordPress rendered for it is kept, as fixed content.`
  }
}

/**
 * Stored content is the truer form, but only rendered content shows what plugins put out. Where the two agree the
 * stored block stays; where they part, the rendered blocks come in, beside whatever the user's handlers made.
 */
export function spliceRendered(stored: TypedObject[], rendered: TypedObject[], context: Context): TypedObject[] {
  const signatures = rendered.map(signature)
  const unresolved = [...context.unresolved]
  const parts: TypedObject[][] = []
  let storedGap: TypedObject[] = []
  let position = 0
  let tookRendered = false

  function closeGap(end: number): void {
    const renderedGap = rendered.slice(position, end)
    const texts = renderedGap.map((block) => plainText([block]))
    // A switched-off plugin leaves its shortcode in the rendered text.
    const isOutput = (text: string): boolean => !unresolved.some((start) => text.startsWith(start))
    const isStillLiteral = texts.every((text) => unresolved.some((start) => text.includes(start)))
    const handled = storedGap.filter(isHandled)
    const isAnswered = handled.length > 0 && !storedGap.some(holdsSource)
    if (isStillLiteral || isAnswered) parts.push(storedGap)
    else {
      const isLeftOver = (block: TypedObject): boolean => isHandled(block) || holdsSource(block)
      parts.push(texts.every(isOutput) ? handled : storedGap.filter(isLeftOver), renderedGap)
      tookRendered = true
    }
    storedGap = []
  }

  for (const block of stored) {
    const distance = signatures.slice(position, position + LOOKAHEAD).indexOf(signature(block))
    if (distance < 0) {
      storedGap.push(block)
      continue
    }
    closeGap(position + distance)
    parts.push([block])
    position += distance + 1
  }
  closeGap(rendered.length)

  const result = parts.flat()
  if (tookRendered) amendWarnings(result, context)
  return result
}
