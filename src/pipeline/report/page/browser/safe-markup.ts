import type {Loss} from '../../loss.ts'

const KEPT_TAGS =
  /^(p|div|h[1-6]|ul|ol|li|dl|dt|dd|blockquote|footer|cite|figure|figcaption|table|caption|thead|tbody|tfoot|tr|td|th|pre|code|b|strong|i|em|u|s|del|sub|sup|br|hr|a|details|summary)$/
const DROPPED_TAGS = /^(script|style|template|noscript|svg|math|title)$/
const EMBEDDED_TAGS = /^(iframe|audio|video|embed|object)$/

export function make<Name extends keyof HTMLElementTagNameMap>(
  name: Name,
  className = '',
  ...children: (Node | string)[]
): HTMLElementTagNameMap[Name] {
  const element = document.createElement(name)
  if (className) element.className = className
  element.append(...children)
  return element
}

export function linkTo(link: HTMLAnchorElement, url: string): HTMLAnchorElement {
  return /^https?:\/\//i.test(url)
    ? Object.assign(link, {href: url, target: '_blank', rel: 'noopener noreferrer'})
    : link
}

/** Styles and handlers would only be refused, with a complaint in the console for each. */
function withoutStyles(html: string): string {
  return html
    .replace(/<base\b/gi, '<span ')
    .replace(/<style\b/gi, '<script ')
    .replace(/<\/style/gi, '</script')
    .replace(/<[^<>]*>/g, (tag) => tag.replace(/\s(?=(style|on\w+)=)/gi, ' data-'))
}

function isLost(element: Element, url: string, loss: Loss | undefined): boolean {
  if (!loss) return false
  if (element.localName === 'table') return loss.tables > 0
  return loss.links.includes(url) || loss.images.includes(element.getAttribute('src') ?? '')
}

/** `text`, with the lost words marked. */
export function highlighted(text: string, loss: Loss | undefined): (Node | string)[] {
  if (!loss?.words.length) return [text]
  const lost = new Set(loss.words)
  const parts = text.split(/([\p{sc=Han}\p{sc=Hiragana}\p{sc=Katakana}]|[\p{L}\p{N}\p{M}]+)/u)
  return parts.map((part) => (lost.has(part.normalize('NFC').toLowerCase()) ? make('mark', '', part) : part))
}

/**
 * A readable copy of untrusted markup. It is parsed in an inert document and rebuilt from a short list of tags, with
 * none of its attributes, so it can neither run nor style anything. `imageAt` decides which images load.
 */
export function safeCopy(html: string, imageAt: (url: string) => string | undefined, loss?: Loss): (Node | string)[] {
  function copy(node: Node): (Node | string)[] {
    if (node.nodeType === Node.TEXT_NODE) return highlighted(node.nodeValue ?? '', loss)
    // A form's named fields shadow its properties, so a form is not read, only labelled.
    if (node instanceof HTMLFormElement) return [make('div', 'placeholder', 'form')]
    if (!(node instanceof Element) || DROPPED_TAGS.test(node.localName)) return []
    const name = node.localName
    const url = node.getAttribute('data-src') ?? node.getAttribute('src') ?? node.getAttribute('href') ?? ''
    if (EMBEDDED_TAGS.test(name)) return [make('div', 'placeholder', `${name} ${url}`)]
    let result: HTMLElement
    if (name === 'img') {
      const src = imageAt(url)
      const label = node.getAttribute('alt') || url.replace(/^data:.*|.*\//, '')
      result = src
        ? Object.assign(make('img'), {src, alt: label, loading: 'lazy'})
        : make('span', 'placeholder', `Image: ${label}`)
    } else if (KEPT_TAGS.test(name)) {
      result = document.createElement(name)
      for (const part of [...node.childNodes].flatMap(copy)) result.append(part)
    } else return [...node.childNodes].flatMap(copy)

    if (result instanceof HTMLAnchorElement) linkTo(result, url)
    if (result instanceof HTMLDetailsElement) result.open = true
    if (result instanceof HTMLTableCellElement && node instanceof HTMLTableCellElement)
      Object.assign(result, {colSpan: node.colSpan, rowSpan: node.rowSpan})
    if (/(^| )(wp-block-)?(columns|gallery)( |$)/.test(node.getAttribute('class') ?? '')) result.classList.add('row')
    if (isLost(node, url, loss)) result.classList.add('lost')
    return [result]
  }
  const inert = new DOMParser().parseFromString(`<body>${withoutStyles(html)}`, 'text/html')
  // An element named "body" would shadow the property.
  return [...(Reflect.get(Document.prototype, 'body', inert) as HTMLElement).childNodes].flatMap(copy)
}
