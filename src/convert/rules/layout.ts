import {withoutEmpty} from '../../lib/values.ts'
import type {Context, ElementRule} from '../context.ts'
import {attribute, children, classTest, find, findAll, type HtmlElement, named, TEXT_NODE, textOf} from '../dom.ts'
import {asBlock, asGroup, type Flow, standAlone} from '../flow.ts'
import {captionOf} from './figures.ts'
import {imageObject, isWorthKeeping, urlInStyle} from './images.ts'
import {linkOf} from './links.ts'

const isColumn = classTest(
  'column|wp-block-column|elementor-column|et_pb_column|wpb_column|fusion-layout-column|fl-col',
)
const isButton = classTest('wp-block-button__link|elementor-button|et_pb_button|vc_btn3|fusion-button|button-link')
const SECTIONS = new Set(['div', 'section', 'header', 'figure', 'span'])
const isNamedButton = classTest('(?:[\\w-]+[-_])?(?:button|btn)(?:-link|__link|-base)?')
const isButtonWrapper = classTest('wp-block-button')
const isCover = classTest('wp-block-cover|wp-block-cover-image|wp-block-cover__image-background|et_parallax_bg')

/** A link within a sentence stays a link, even if it is styled as a button. */
function standsApart({parentElement}: HtmlElement): boolean {
  let count = 0
  for (let node = parentElement?.firstChild; node && count < 20; node = node.nextSibling, count++)
    if (node.nodeType === TEXT_NODE && node.nodeValue?.trim()) return false
  return !/^(li|td|th|h[1-6]|strong|em|b|i|span|summary)$/.test(parentElement?.localName ?? '')
}

export function details(element: HtmlElement, heading: HtmlElement | undefined, context: Context): Flow {
  const [summary, rest] = heading ? captionOf(heading, context) : [[], []]
  heading?.remove()
  const content = [...rest, ...context.content(element)]
  return standAlone(summary.length || content.length ? [withoutEmpty({_type: 'details', summary, content})] : [])
}

/** A link in the label of a fold or a tab only opens that fold or tab. */
export function withoutOwnLinks(label: HtmlElement, {anchors}: Context): HtmlElement {
  for (const link of findAll(label, named('a'))) {
    const href = attribute(link, 'href')
    if (!href.startsWith('#')) continue
    link.removeAttribute('href')
    anchors.linked.delete(href.slice(1))
  }
  return label
}

/** The image behind a section. A cover block's image is never decoration. */
function backgroundOf(element: HtmlElement, context: Context): string | undefined {
  const style = attribute(element, 'style')
  const url = (style.includes('url(') && urlInStyle(style)) || attribute(element, 'data-bg')
  if (!url || isCover(element)) return url
  return isWorthKeeping(url, style, context) ? url : undefined
}

function button(link: HtmlElement, context: Context): Flow | undefined {
  const isWrapped = link.parentElement && isButtonWrapper(link.parentElement)
  const looksLikeButton = isWrapped || isButton(link) || (isNamedButton(link) && standsApart(link))
  if (!looksLikeButton || !textOf(link) || find(link, named('img'))) return undefined
  for (const br of findAll(link, named('br'))) br.before(' ')
  const fields = withoutEmpty({_type: 'button', text: textOf(link), ...linkOf(link, context)})
  return [asBlock({_type: 'buttons', buttons: [fields]})]
}

export const layoutRule: ElementRule = ({element, name, hasClass}, context) => {
  if (name === 'details') return details(element, children(element).find(named('summary')), context)
  if (name === 'a') return button(element, context)
  if (!SECTIONS.has(name)) return undefined
  const url = name !== 'span' || isCover(element) ? backgroundOf(element, context) : undefined
  const background = url ? [imageObject(url, attribute(element, 'aria-label'), context)] : []
  if (name === 'div' && hasClass && isColumn(element))
    return asGroup([...background, ...context.layout(element)], '__column')
  if (!url) return undefined
  // Often the same image is inside too, for narrow screens or for search engines.
  if (find(element, (inner) => attribute(inner, 'src') === url)) return undefined
  return asGroup([...background, ...context.layout(element)])
}
