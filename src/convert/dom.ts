import {createRequire} from 'node:module'
import {checkMarkupNesting} from './limits.ts'

let sharedDocument: Document | undefined

/** One window serves every body, as a window is never freed. jsdom takes a second to load, so that waits for a use. */
export function loadDom(): Document {
  sharedDocument ??= new (createRequire(import.meta.url)('jsdom') as typeof import('jsdom')).JSDOM('').window.document
  return sharedDocument
}

export function parseHtml(html: string): Element {
  checkMarkupNesting(html)
  // Never attached to the document, so no script runs and no frame or style sheet loads.
  const body = loadDom().createElement('body')
  body.innerHTML = html
  return body
}

export function isElement(node: Node): node is Element {
  return node.nodeType === 1
}

export function attribute(element: Element | null | undefined, name: string): string {
  return element?.getAttribute(name)?.trim() ?? ''
}

/** Whether a class of the element is one of the alternatives in `names`, a regular expression. */
export function classTest(names: string): (element: Element) => boolean {
  const pattern = new RegExp(`(?:^|\\s)(?:${names})(?:\\s|$)`)
  return (element) => pattern.test(element.getAttribute('class') ?? '')
}

export function named(...names: string[]): (element: Element) => boolean {
  return (element) => names.includes(element.localName)
}

// These walk sibling links: jsdom's live lists and selectors are several times slower.
export function childNodes(parent: Node): Node[] {
  const nodes: Node[] = []
  for (let node = parent.firstChild; node; node = node.nextSibling) nodes.push(node)
  return nodes
}

export function children(parent: Node): Element[] {
  return childNodes(parent).filter(isElement)
}

export function findAll(parent: Node, test: (element: Element) => boolean, found: Element[] = []): Element[] {
  for (const child of children(parent)) {
    if (test(child)) found.push(child)
    findAll(child, test, found)
  }
  return found
}

export function find(parent: Node, test: (element: Element) => boolean): Element | undefined {
  for (const child of children(parent)) {
    const found = test(child) ? child : find(child, test)
    if (found) return found
  }
  return undefined
}

export function closest(node: Node, test: (element: Element) => boolean): Element | undefined {
  let ancestor = node.parentElement
  while (ancestor && !test(ancestor)) ancestor = ancestor.parentElement
  return ancestor ?? undefined
}

/** Children other than comments and blank text. */
export function significantNodes(parent: Node): Node[] {
  return childNodes(parent).filter((node) => isElement(node) || (node.nodeType === 3 && node.nodeValue?.trim()))
}

export function textOf(node: Node | undefined): string {
  return node?.textContent?.replace(/[ \t\r\n\f]+/g, ' ').trim() ?? ''
}

export function styleOf(element: Element, property: string): string {
  for (const declaration of attribute(element, 'style').split(';')) {
    const colon = declaration.indexOf(':')
    if (declaration.slice(0, colon).trim().toLowerCase() === property) return declaration.slice(colon + 1).trim()
  }
  return ''
}
