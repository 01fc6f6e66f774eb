import {memoize} from '../lib/values.ts'
import {ELEMENT_NODE, type HtmlElement, type HtmlNode, TEXT_NODE} from './tree/nodes.ts'

export function isElement(node: HtmlNode): node is HtmlElement {
  return node.nodeType === ELEMENT_NODE
}

export function attribute(element: HtmlElement | null | undefined, name: string): string {
  return element?.getAttribute(name)?.trim() ?? ''
}

let testCount = 0
/** The answer of each `classTest` for a `class` attribute. The rules ask about the same attribute in turn. */
const answersFor = memoize((): (boolean | undefined)[] => Array(testCount))
let latest = {classes: '', answers: [] as (boolean | undefined)[]}

/** Whether a class of the element is one of the alternatives in `names`, a regular expression. */
export function classTest(names: string): (element: HtmlElement) => boolean {
  const pattern = new RegExp(`(?:^|\\s)(?:${names})(?:\\s|$)`)
  const number = testCount++
  return (element) => {
    const classes = element.getAttribute('class')
    if (!classes) return false
    if (classes !== latest.classes) latest = {classes, answers: answersFor(classes)}
    latest.answers[number] ??= pattern.test(classes)
    return latest.answers[number]
  }
}

export function named(...names: string[]): (element: HtmlElement) => boolean {
  return (element) => names.includes(element.localName)
}

// The functions below walk sibling links: jsdom's live lists and selectors are several times slower.
export function childNodes(parent: HtmlNode): HtmlNode[] {
  const nodes: HtmlNode[] = []
  for (let node = parent.firstChild; node; node = node.nextSibling) nodes.push(node)
  return nodes
}

export function children(parent: HtmlNode): HtmlElement[] {
  const elements: HtmlElement[] = []
  for (let node = parent.firstChild; node; node = node.nextSibling) if (isElement(node)) elements.push(node)
  return elements
}

export function findAll(
  parent: HtmlNode,
  test: (element: HtmlElement) => boolean,
  found: HtmlElement[] = [],
): HtmlElement[] {
  for (let node = parent.firstChild; node; node = node.nextSibling) {
    if (!isElement(node)) continue
    if (test(node)) found.push(node)
    findAll(node, test, found)
  }
  return found
}

export function find(parent: HtmlNode, test: (element: HtmlElement) => boolean): HtmlElement | undefined {
  for (let node = parent.firstChild; node; node = node.nextSibling) {
    const found = isElement(node) && (test(node) ? node : find(node, test))
    if (found) return found
  }
  return undefined
}

export function closest(node: HtmlNode, test: (element: HtmlElement) => boolean): HtmlElement | undefined {
  let ancestor = node.parentElement
  while (ancestor && !test(ancestor)) ancestor = ancestor.parentElement
  return ancestor ?? undefined
}

/** Children other than comments and blank text. */
export function significantNodes(parent: HtmlNode): HtmlNode[] {
  return childNodes(parent).filter((node) => isElement(node) || (node.nodeType === TEXT_NODE && node.nodeValue?.trim()))
}

export function textOf(node: Pick<HtmlNode, 'textContent'> | undefined): string {
  return node?.textContent?.replace(/[ \t\r\n\f]+/g, ' ').trim() ?? ''
}

export function styleOf(element: HtmlElement, property: string): string {
  for (const declaration of attribute(element, 'style').split(';')) {
    const colon = declaration.indexOf(':')
    if (declaration.slice(0, colon).trim().toLowerCase() === property) return declaration.slice(colon + 1).trim()
  }
  return ''
}
