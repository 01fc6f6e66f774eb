import type {ElementRule, Tag} from '../context.ts'
import {attribute, classTest, find, type HtmlElement} from '../dom.ts'
import {asBlock, BUILT_IN, type Flow} from '../flow.ts'

/** KaTeX writes a formula three times: as MathML, as styled text, and as its source. */
const isRendered = classTest('katex|katex-display|mwe-math-element')
/** Elements that hold the source as text, for a script to draw. */
const holdsSource = classTest('math|arithmatex|katex-eq|wp-katex-eq|MathJax_Preview')
const isImage = classTest('latex|tex|ql-img-(?:inline-formula|displayed-equation)')
const DELIMITED = /^(?:\\\((?<inline>[\s\S]*)\\\)|\\\[(?<display>[\s\S]*)\\\]|\$\$(?<dollars>[\s\S]*)\$\$)$/

export function formula(source: string, isDisplay: boolean): Flow {
  const latex = {_type: 'latex', body: source.trim(), [BUILT_IN]: true}
  return [isDisplay ? asBlock(latex) : latex]
}

const annotationIn = (element: HtmlElement): string =>
  find(element, (inner) => attribute(inner, 'encoding') === 'application/x-tex')?.textContent ?? ''

function sourceOf({element, name, hasClass}: Tag): string {
  if (name === 'math') return attribute(element, 'data-latex') || annotationIn(element) || attribute(element, 'alttext')
  if (name === 'script') return /^math\/tex/.test(attribute(element, 'type')) ? (element.textContent ?? '') : ''
  if (!hasClass) return (name === 'span' || name === 'div') && !element.firstChild ? attribute(element, 'data-tex') : ''
  if (name === 'img') return isImage(element) ? attribute(element, 'alt') : ''
  if (isRendered(element)) return annotationIn(element)
  if (!holdsSource(element) || element.firstElementChild) return ''
  const text = element.textContent?.trim() ?? ''
  const {inline, display, dollars} = DELIMITED.exec(text)?.groups ?? {}
  return inline ?? display ?? dollars ?? (attribute(element, 'class').includes('katex') ? text : '')
}

export const formulaRule: ElementRule = (tag) => {
  const source = sourceOf(tag)
  if (!source.trim()) return undefined
  const {element, name} = tag
  const isDisplay =
    name === 'div' ||
    attribute(element, 'display') === 'block' ||
    attribute(element, 'data-katex-display') === 'true' ||
    /display/.test(attribute(element, 'class') + attribute(element, 'type'))
  return formula(source, isDisplay)
}
