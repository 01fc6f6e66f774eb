import {textOf} from '../../../convert/dom.ts'

// An element goes only when its name and its shape agree. Readability, which scores every element, also drops short
// sections, lists of links and embeds that belong to the article.

const COMMENTS = /(^|[\s_-])(comments?(?![_-](open|closed))|commentlist|disqus|respond|giscus|utterances)([\s_-]|$)/i
const ASIDES =
  /(^|[\s_-])(shar(e|ing)\w*|social|addtoany|addthis|related\w*|yarpp|recommend\w*|breadcrumbs?|pagination|pager|(post|entry)[_-]nav\w*|prev[_-]?next|subscri\w+|newsletter|likes?|cookies?|advert\w*|ads|reading[_-]time|(post|entry|article)[_-](meta|tags|footer)|author[_-](box|bio|card))([\s_-]|$)/i
const SHARE_LINK = /[?&]share=|\/sharer?\b|\/intent\/|shareArticle|\/pin\/create|^whatsapp:|^mailto:\?/i
/** These classes say what a post is about, not what the element is. */
const TOPIC = /\b(tag|category|has|no|with)-\S+/g
const LONGEST_TEASER = 200
const LONGEST_BOX = 800

const namesOf = (element: Element): string =>
  `${element.getAttribute('class') ?? ''} ${element.id} ${element.getAttribute('aria-label') ?? ''}`
    .replace(TOPIC, '')
    .replace(/([a-z])([A-Z])/g, '$1-$2')

/** The length of what is not the text of a link, a button or a heading. */
export function proseLength(element: Element): number {
  const others = [...element.querySelectorAll('a, button, label, h2, h3, h4, h5, script, style')]
  return others.reduce((length, other) => length - textOf(other).length, textOf(element).length)
}

function isListOfShareLinks(element: Element): boolean {
  if (element.localName !== 'ul' || element.childElementCount < 2) return false
  const links = [...element.querySelectorAll('a')]
  return links.length > 1 && links.every((link) => SHARE_LINK.test(link.getAttribute('href') ?? ''))
}

/** A generator names a section of the article after its heading, which may be "Related work". */
function isSection(element: Element): boolean {
  const otherClasses = (element.getAttribute('class') ?? '').replace(/\b(section|level\d)\b/g, '').trim()
  const startsWithHeading = /^h\d$/.test(element.firstElementChild?.localName ?? '')
  return startsWithHeading && !otherClasses && !element.querySelector('form, [class*=comment]')
}

function isClutter(element: Element, articleLength: number): boolean {
  if (element.closest('pre, code, blockquote, table, figure') || /^(h\d|a|img|b|em|strong)$/.test(element.localName))
    return false
  if (isListOfShareLinks(element)) return true
  const names = namesOf(element)
  const isComments = COMMENTS.test(names) && element.localName !== 'span'
  if (!isComments && !ASIDES.test(names)) return false
  if (element.querySelector('h1') || isSection(element)) return false
  if (isComments) return textOf(element).length < articleLength
  const teasers = Math.max(1, element.querySelectorAll('article, li').length)
  const holdsContent = element.querySelector('pre, table, iframe[src*=youtube], blockquote') !== null
  const isBox = /author/i.test(names) || element.querySelector('form, input') !== null
  const longest = isBox ? LONGEST_BOX : LONGEST_TEASER * teasers
  return !holdsContent && proseLength(element) < longest && textOf(element).length < articleLength
}

/** Takes share buttons, related posts, comments and the like out of an article. Returns their markup. */
export function removeClutter(root: Element): string[] {
  const removed: string[] = []
  const articleLength = textOf(root).length
  for (const element of root.querySelectorAll('[class], [id], [aria-label], ul')) {
    if (!root.contains(element) || !isClutter(element, articleLength)) continue
    removed.push(element.outerHTML)
    element.remove()
  }
  return removed
}

/** Replaces a table that lays out the page with its cells. Cells that only hold links are menus: returns their markup. */
export function unwrapLayoutTables(root: Element): string[] {
  const menus: string[] = []
  const length = textOf(root).length
  for (const table of root.querySelectorAll('table')) {
    const cells = [...table.querySelectorAll(':scope > * > tr > *')]
    const holdsPage = (cell: Element): boolean =>
      textOf(cell).length > length / 2 && cell.querySelectorAll('p, h1, h2, h3, br, table').length > 1
    if (cells.some(({localName}) => localName === 'th') || !cells.some(holdsPage)) continue
    const parts = cells.flatMap((cell) => {
      const isMenu =
        !holdsPage(cell) && cell.querySelectorAll('a').length > 1 && proseLength(cell) < textOf(cell).length / 3
      if (isMenu) menus.push(cell.innerHTML)
      const part = root.ownerDocument.createElement('div')
      part.append(...cell.childNodes)
      return isMenu ? [] : [part]
    })
    table.replaceWith(...parts)
  }
  return menus
}
