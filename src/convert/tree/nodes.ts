// The members of the DOM that the built-in rules may use. Both jsdom and the light tree have them.

export const ELEMENT_NODE = 1
export const TEXT_NODE = 3
export const COMMENT_NODE = 8

export interface HtmlNode {
  readonly nodeType: number
  readonly nodeValue: string | null
  readonly parentElement: HtmlElement | null
  readonly firstChild: HtmlNode | null
  readonly nextSibling: HtmlNode | null
  textContent: string | null
  hasChildNodes(): boolean
  contains(other: HtmlNode): boolean
  remove(): void
  before(node: HtmlNode | string): void
}

export interface HtmlElement extends HtmlNode {
  readonly localName: string
  readonly innerHTML: string
  readonly outerHTML: string
  readonly ownerDocument: {createElement(name: string): HtmlElement}
  readonly firstElementChild: HtmlElement | null
  readonly lastElementChild: HtmlElement | null
  readonly previousElementSibling: HtmlElement | null
  readonly nextElementSibling: HtmlElement | null
  getAttribute(name: string): string | null
  hasAttribute(name: string): boolean
  hasAttributes(): boolean
  setAttribute(name: string, value: string): void
  removeAttribute(name: string): void
}
