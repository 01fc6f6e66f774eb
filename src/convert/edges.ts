import {COMMENT_NODE, childNodes, type HtmlElement, type HtmlNode, isElement} from './dom.ts'

// A builder's element may be written as several HTML elements: its background, its title, its content. A wrapper
// around them would show in users' rules, so markers tell where they start and end, and go before any rule runs.
// HTML reads `<?…>` as a comment, and unlike `<!--…-->` it cannot close a comment that an author has put around it.

const START = '?replatform-start'
const END = '?replatform-end'

export const withEdges = (html: string): string => `<${START}>${html}<${END}>`

export const hasEdges = (html: string): boolean => html.includes(START) || html.includes(END)

/** For markup that users see: a handler's `content`, or the source in an `html` block. */
export const withoutEdges = (html: string): string => html.replaceAll(`<${START}>`, '').replaceAll(`<${END}>`, '')

/** A start marker stays behind in a paragraph that the element after it has closed. */
function nodeAfter(node: HtmlNode): HtmlNode | null {
  return node.nextSibling ?? (node.parentElement && nodeAfter(node.parentElement))
}

/** Removes the markers below `parent`, and notes in `edges` the last node of each element by its first. */
export function takeEdges(parent: HtmlElement, edges: Map<HtmlNode, HtmlNode>, firsts: (HtmlNode | null)[] = []): void {
  let previous: HtmlNode | undefined
  for (const node of childNodes(parent)) {
    const marker = node.nodeType === COMMENT_NODE && node.nodeValue
    if (marker === START) {
      firsts.push(nodeAfter(node))
      node.remove()
    } else if (marker === END) {
      const first = firsts.pop()
      if (previous && first?.parentElement === parent) edges.set(first, previous)
      node.remove()
    } else {
      if (isElement(node)) takeEdges(node, edges, firsts)
      // In a `<textarea>`, an `<iframe>` or a comment, a marker is only text.
      else if (node.nodeValue && hasEdges(node.nodeValue)) node.nodeValue = withoutEdges(node.nodeValue)
      previous = node
    }
  }
}
