import type {ElementRule} from '../context.ts'
import {attribute, children, classTest, findAll, type HtmlElement, named, textOf} from '../dom.ts'
import {details, withoutOwnLinks} from './layout.ts'

// Tabs have all their labels first, and then all their panels. Each pair becomes a `details` block.

const hasStripClass = classTest(
  '[\\w-]*tabs?[\\w-]*[-_](?:list|nav|navigation|titles|heading|wrapper|controls)|nav-tabs',
)
const hasPanelClass = classTest('[\\w-]*(?:tabs?|tta)[\\w-]*[-_](?:panel|pane|content|body|container)|et_pb_tab')
/** Narrow screens get each label again, before its panel. */
const isRepeatedLabel = classTest('[\\w-]*tab[\\w-]*-mobile-title')
const isPanel = (element: HtmlElement): boolean => attribute(element, 'role') === 'tabpanel' || hasPanelClass(element)
/** How many elements after a strip, and how far up from it and down from there, its panels are looked for. */
const REACH = 3

/** A block's markup lies in wrappers of its own. */
function unwrapped(element: HtmlElement): HtmlElement {
  const inner = element.firstElementChild
  const isWrapper = !inner?.nextElementSibling && !element.hasAttribute('class') && !isPanel(element)
  return inner && isWrapper ? unwrapped(inner) : element
}

function panelsIn(elements: HtmlElement[], count: number, depth = 0): HtmlElement[] | undefined {
  const panels = elements.map(unwrapped).filter(isPanel)
  if (panels.length === count) return panels
  for (const element of depth < REACH ? elements.slice(0, REACH) : []) {
    const inner = panelsIn(children(element), count, depth + 1)
    if (inner) return inner
  }
  return undefined
}

function panelsAfter(strip: HtmlElement, count: number): HtmlElement[] | undefined {
  let start: HtmlElement | null = strip
  for (let level = 0; start && level < REACH; level++, start = start.parentElement) {
    const following: HtmlElement[] = []
    for (let next = start.nextElementSibling; next && following.length < 2 * count; next = next.nextElementSibling)
      following.push(next)
    if (following.length) return panelsIn(following, count)
  }
  return undefined
}

function labelsIn(strip: HtmlElement): HtmlElement[] {
  const marked = findAll(strip, (inner) => attribute(inner, 'role') === 'tab')
  if (marked.length) return marked
  const items = findAll(strip, named('li'))
  return items.length ? items : children(strip)
}

export const tabRule: ElementRule = ({element, hasClass}, context) => {
  const label = context.tabLabels.get(element)
  if (label) return details(element, label, context)
  const next = hasClass && context.tabLabels.size > 0 && isRepeatedLabel(element) && element.nextElementSibling
  if (next && context.tabLabels.has(next)) return []
  if (element.getAttribute('role') !== 'tablist' && !(hasClass && hasStripClass(element))) return undefined
  const labels = labelsIn(element)
  const panels = labels.some(textOf) ? panelsAfter(element, labels.length) : undefined
  if (!panels) return undefined
  for (const [index, panel] of panels.entries()) {
    context.tabLabels.set(panel, withoutOwnLinks(labels[index] as HtmlElement, context))
  }
  return []
}
