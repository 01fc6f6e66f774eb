import {
  defaultTreeAdapter,
  html,
  parseFragment,
  serialize,
  serializeOuter,
  type Token,
  type TreeAdapter,
  type TreeAdapterTypeMap,
} from 'parse5'
import {COMMENT_NODE, childNodes, ELEMENT_NODE, type HtmlElement, TEXT_NODE} from '../dom.ts'
import {checkAttributes, checkNesting} from '../limits.ts'

const FRAGMENT_NODE = 11

const createElement = (name: string, namespace = html.NS.HTML, attributes: Token.Attribute[] = []): LightNode =>
  new LightNode(ELEMENT_NODE, null, name, namespace, attributes)
const createText = (text: string): LightNode => new LightNode(TEXT_NODE, text)

function firstElement(start: LightNode | null, step: 'nextSibling' | 'previousSibling'): LightNode | null {
  let node = start
  while (node && node.nodeType !== ELEMENT_NODE) node = node[step]
  return node
}

/** A node of any kind: one shape keeps the rules' property reads fast. Its links make every change constant in time. */
export class LightNode implements HtmlElement {
  parentNode: LightNode | null = null
  firstChild: LightNode | null = null
  lastChild: LightNode | null = null
  previousSibling: LightNode | null = null
  nextSibling: LightNode | null = null
  /** What a `<template>` holds. */
  content: LightNode | null = null

  constructor(
    readonly nodeType: number,
    public nodeValue: string | null,
    readonly localName = '',
    readonly namespaceURI = html.NS.HTML,
    public attributes: Token.Attribute[] = [],
  ) {}

  get ownerDocument(): HtmlElement['ownerDocument'] {
    return {createElement}
  }

  get parentElement(): LightNode | null {
    return this.parentNode?.nodeType === ELEMENT_NODE ? this.parentNode : null
  }

  get firstElementChild(): LightNode | null {
    return firstElement(this.firstChild, 'nextSibling')
  }

  get previousElementSibling(): LightNode | null {
    return firstElement(this.previousSibling, 'previousSibling')
  }

  get nextElementSibling(): LightNode | null {
    return firstElement(this.nextSibling, 'nextSibling')
  }

  get textContent(): string {
    let text = this.nodeValue ?? ''
    for (let node = this.firstChild; node; node = node.nextSibling) {
      if (node.nodeType !== COMMENT_NODE) text += node.textContent
    }
    return text
  }

  set textContent(text: string) {
    while (this.firstChild) this.firstChild.remove()
    if (text) this.insertBefore(createText(text), null)
  }

  get innerHTML(): string {
    return serialize(this, {treeAdapter, scriptingEnabled: false})
  }

  get outerHTML(): string {
    return serializeOuter(this, {treeAdapter, scriptingEnabled: false})
  }

  getAttribute(name: string): string | null {
    // `xlink:href` is another attribute than `href`.
    for (const attribute of this.attributes) if (attribute.name === name && !attribute.prefix) return attribute.value
    return null
  }

  hasAttribute(name: string): boolean {
    return this.getAttribute(name) !== null
  }

  hasAttributes(): boolean {
    return this.attributes.length > 0
  }

  /** The list is replaced, since the parser shares it among the copies of a misnested element. */
  setAttribute(name: string, value: string): void {
    this.attributes = this.hasAttribute(name)
      ? this.attributes.map((attribute) => (attribute.name === name ? {...attribute, value} : attribute))
      : [...this.attributes, {name, value}]
  }

  removeAttribute(name: string): void {
    this.attributes = this.attributes.filter((attribute) => attribute.name !== name)
  }

  insertBefore(node: LightNode, next: LightNode | null): void {
    const previous = next ? next.previousSibling : this.lastChild
    node.parentNode = this
    node.previousSibling = previous
    node.nextSibling = next
    if (previous) previous.nextSibling = node
    else this.firstChild = node
    if (next) next.previousSibling = node
    else this.lastChild = node
  }

  remove(): void {
    const {parentNode, previousSibling, nextSibling} = this
    if (!parentNode) return
    if (previousSibling) previousSibling.nextSibling = nextSibling
    else parentNode.firstChild = nextSibling
    if (nextSibling) nextSibling.previousSibling = previousSibling
    else parentNode.lastChild = previousSibling
    this.parentNode = null
    this.previousSibling = null
    this.nextSibling = null
  }

  before(node: LightNode | string): void {
    this.parentNode?.insertBefore(typeof node === 'string' ? createText(node) : node, this)
  }
}

type N = LightNode
type LightTree = TreeAdapterTypeMap<N, N, N, N, N, N, N, N, N, never>

function insertText(parent: LightNode, text: string, next: LightNode | null): void {
  const previous = next ? next.previousSibling : parent.lastChild
  if (previous?.nodeType === TEXT_NODE) previous.nodeValue += text
  else parent.insertBefore(createText(text), next)
}

const childrenOf = (parent: LightNode): LightNode[] => childNodes(parent) as LightNode[]

/** A parse runs to its end without a pause, so one adapter and one state serve them all. */
const parsing = {depth: 0, movedText: false}

// A body has no doctype and needs no positions, so the default adapter's members for both are never called.
const treeAdapter: TreeAdapter<LightTree> = {
  ...(defaultTreeAdapter as unknown as TreeAdapter<LightTree>),
  createDocumentFragment: () => new LightNode(FRAGMENT_NODE, null),
  createElement,
  createTextNode: createText,
  createCommentNode: (text) => new LightNode(COMMENT_NODE, text),
  appendChild: (parent, node) => parent.insertBefore(node, null),
  insertBefore: (parent, node, next) => parent.insertBefore(node, next),
  insertText: (parent, text) => insertText(parent, text, null),
  insertTextBefore(parent, text, next) {
    parsing.movedText = true
    insertText(parent, text, next)
  },
  detachNode: (node) => node.remove(),
  adoptAttributes() {},
  setTemplateContent(template, content) {
    template.content = content
  },
  getTemplateContent: (template) => template.content ?? template,
  getDocumentMode: () => html.DOCUMENT_MODE.NO_QUIRKS,
  getFirstChild: (node) => node.firstChild,
  getChildNodes: childrenOf,
  getParentNode: (node) => node.parentNode,
  getAttrList: (element) => element.attributes,
  getTagName: (element) => element.localName,
  getNamespaceURI: (element) => element.namespaceURI,
  getTextNodeContent: (node) => node.nodeValue ?? '',
  getCommentNodeContent: (node) => node.nodeValue ?? '',
  getNodeSourceCodeLocation: () => undefined,
  isTextNode: (node): node is LightNode => node.nodeType === TEXT_NODE,
  isCommentNode: (node): node is LightNode => node.nodeType === COMMENT_NODE,
  isElementNode: (node): node is LightNode => node.nodeType === ELEMENT_NODE,
  isDocumentTypeNode: (_): _ is never => false,
  // The parser's work grows with the square of the depth, so it is stopped at the limit.
  onItemPush: () => checkNesting(parsing.depth++),
  onItemPop: () => void parsing.depth--,
}

/** `movedText`: text stood loose in a table, and now stands before it, as in a browser. */
export function parseLight(markup: string): {body: LightNode; movedText: boolean} {
  checkAttributes(markup)
  parsing.depth = 0
  parsing.movedText = false
  const body = createElement('body')
  const fragment = parseFragment(body, markup, {treeAdapter, scriptingEnabled: false})
  for (const node of childrenOf(fragment)) body.insertBefore(node, null)
  return {body, movedText: parsing.movedText}
}
