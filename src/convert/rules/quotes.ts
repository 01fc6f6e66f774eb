import {isTextBlock, type TypedObject} from '../../model/portable-text.ts'
import type {ElementRule} from '../context.ts'
import {classTest, isElement, significantNodes, textOf} from '../dom.ts'
import {standAlone, toBlocks} from '../flow.ts'
import type {HtmlElement} from '../tree/nodes.ts'
import {captionOf} from './figures.ts'

const isCitation = classTest('citation')

/** A closing `<cite>` or `<footer>`, bare or as the only words of its paragraph. */
function citationIn(quote: HtmlElement): HtmlElement | undefined {
  const nodes = significantNodes(quote)
  const last = nodes.at(-1)
  if (!last || !isElement(last) || nodes.length === 1) return undefined
  if (last.localName === 'cite' || last.localName === 'footer') return last
  const cite = last.lastElementChild
  const isAlone = cite?.localName === 'cite' && /^[\s—–―-]*$/.test(textOf(last).replace(textOf(cite), ''))
  return isAlone ? cite : undefined
}

export const quoteRule: ElementRule = ({element, name, hasClass}, context) => {
  const citationOf = (source: HtmlElement): TypedObject[] => {
    const [citation, rest] = captionOf(source, context)
    return citation.length ? [{_type: 'citation', citation}, ...rest] : rest
  }
  if (name === 'footer' && hasClass && isCitation(element)) return standAlone(citationOf(element))
  if (name !== 'blockquote') return undefined

  const cite = citationIn(element)
  const holder = cite?.parentElement === element ? cite : cite?.parentElement
  holder?.remove()
  const blocks = toBlocks(context.flow(element))
  for (const block of blocks) if (isTextBlock(block) && block.style === 'normal') block.style = 'blockquote'
  return standAlone(cite ? [...blocks, ...citationOf(cite)] : blocks)
}
