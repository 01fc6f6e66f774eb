import {memoize} from '../lib/values.ts'

// The members of the DOM that the built-in rules may use. Both jsdom and the light tree have them.

export const ELEMENT_NODE = 1
export const TEXT_NODE = 3
export const COMMENT_NODE = 8

export interface HtmlNode {
  readonly nodeType: number
  readonly parentElement: HtmlElement | null
  readonly firstChild: HtmlNode | null
  readonly nextSibling: HtmlNode | null
  nodeValue: string | null
  textContent: string | null
  remove(): void
  before(node: HtmlNode | string): void
}

export interface HtmlElement extends HtmlNode {
  readonly localName: string
  readonly innerHTML: string
  readonly outerHTML: string
  readonly ownerDocument: {createElement(name: string): HtmlElement}
  readonly firstElementChild: HtmlElement | null
  readonly previousElementSibling: HtmlElement | null
  readonly nextElementSibling: HtmlElement | null
  getAttribute(name: string): string | null
  hasAttribute(name: string): boolean
  hasAttributes(): boolean
  setAttribute(name: string, value: string): void
  removeAttribute(name: string): void
}

type ElementTest = (element: HtmlElement) => boolean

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
export function classTest(names: string): ElementTest {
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

export function named(...names: string[]): ElementTest {
  return (element) => names.includes(element.localName)
}

// The functions below walk sibling links: jsdom's live lists and selectors are several times slower.
export function childNodes(parent: HtmlNode): HtmlNode[] {
  const nodes: HtmlNode[] = []
  for (let node = parent.firstChild; node; node = node.nextSibling) nodes.push(node)
  return nodes
}

export const children = (parent: HtmlNode): HtmlElement[] => childNodes(parent).filter(isElement)

export function findAll(parent: HtmlNode, test: ElementTest, found: HtmlElement[] = []): HtmlElement[] {
  for (let node = parent.firstChild; node; node = node.nextSibling) {
    if (!isElement(node)) continue
    if (test(node)) found.push(node)
    findAll(node, test, found)
  }
  return found
}

export function find(parent: HtmlNode, test: ElementTest): HtmlElement | undefined {
  for (let node = parent.firstChild; node; node = node.nextSibling) {
    const found = isElement(node) && (test(node) ? node : find(node, test))
    if (found) return found
  }
  return undefined
}

export function closest(node: HtmlNode, test: ElementTest): HtmlElement | undefined {
  let ancestor = node.parentElement
  while (ancestor && !test(ancestor)) ancestor = ancestor.parentElement
  return ancestor ?? undefined
}

/** One space for each run of whitespace. A single space is not matched, so most texts need no copy. */
export const collapseSpaces = (text: string): string => text.replace(/[ \t\r\n\f]{2,}|[\t\r\n\f]/g, ' ')

export function textOf(node: Pick<HtmlNode, 'textContent'> | undefined): string {
  return collapseSpaces(node?.textContent ?? '').trim()
}

export function styleOf(element: HtmlElement, property: string): string {
  if (!element.hasAttribute('style')) return ''
  for (const declaration of attribute(element, 'style').split(';')) {
    const colon = declaration.indexOf(':')
    if (declaration.slice(0, colon).trim().toLowerCase() === property) return declaration.slice(colon + 1).trim()
  }
  return ''
}
