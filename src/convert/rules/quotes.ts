import type {TypedObject} from '../../model/portable-text.ts'
import type {ElementRule} from '../context.ts'
import {childNodes, children, classTest, type HtmlElement, type HtmlNode, isElement, TEXT_NODE, textOf} from '../dom.ts'
import {standAlone} from '../flow.ts'
import {captionOf} from './figures.ts'
import {toStyledBlocks} from './text.ts'

const isCitation = classTest('citation')
const isSignificant = (node: HtmlNode): boolean =>
  isElement(node) || (node.nodeType === TEXT_NODE && Boolean(node.nodeValue?.trim()))

/** A closing `<cite>` or `<footer>`, bare or as the only words of its paragraph. */
function citationIn(quote: HtmlElement): HtmlElement | undefined {
  const nodes = childNodes(quote).filter(isSignificant)
  const last = nodes.at(-1)
  if (!last || !isElement(last) || nodes.length === 1) return undefined
  if (last.localName === 'cite' || last.localName === 'footer') return last
  const cite = children(last).at(-1)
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
  const blocks = toStyledBlocks(context.flow(element), 'blockquote')
  return standAlone(cite ? [...blocks, ...citationOf(cite)] : blocks)
}
