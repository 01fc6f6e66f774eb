import {textOf} from '../../../convert/dom.ts'
import {checkLength} from '../../../convert/limits.ts'
import {markFormulasInHtml} from '../../../convert/markdown/formulas.ts'
import {parsePage} from '../../../convert/tree/jsdom.ts'
import {Problem, UsageProblem} from '../../../lib/errors.ts'
import {wordsOf} from '../../../lib/text.ts'
import {asFields, asText, type Fields, objectsIn, parseJson, withoutEmpty} from '../../../lib/values.ts'
import {proseLength, removeClutter, unwrapLayoutTables} from './clutter.ts'

export interface Article {
  /** What the page says about itself. */
  frontMatter: Fields
  body: string
  /** The markup that was taken out of the body. */
  clutter?: string[]
  isEmpty?: boolean
  /** The page holds little but the teasers of other pages. */
  isListing?: boolean
}

const ARTICLE_TYPE = /Article|Posting|Recipe|Report/
const FURNITURE =
  'header, footer, nav, aside, [role=banner], [role=navigation], [role=contentinfo], [role=complementary], .sidebar, #sidebar, #header, #footer, #nav, #comments, .skip-link'

function select(page: Document, selector: string): Element[] {
  try {
    return [...page.querySelectorAll(selector)].filter((element) => !element.parentElement?.closest(selector))
  } catch {
    throw new UsageProblem(`"${selector}" is not a CSS selector.`, 'Write it like --selector ".post-body".')
  }
}

/** The page's only article. With none, or with several as in a list of posts, the whole main part. */
function mainPart(page: Document): Element {
  const main = page.querySelector('main, [role=main]') ?? page.body
  const articles = [...main.querySelectorAll('article')].filter(
    (article) => !article.parentElement?.closest(`article, ${FURNITURE}`),
  )
  const [article] = articles
  if (!article || articles.length > 1) return main
  // One teaser among the page's own text is not the page.
  const rest = main.cloneNode(true) as Element
  for (const element of rest.querySelectorAll(`article, ${FURNITURE}`)) element.remove()
  return article.querySelector('h1') || textOf(article).length >= textOf(rest).length ? article : main
}

/** The article's own date. A date within the prose, or in the future, belongs to an event. */
function statedTime(root: Element): string | undefined {
  // One paragraph can hold many dates, so its length is measured once.
  const lengths = new Map<Element, number>()
  function lengthOf(element: Element): number {
    const length = lengths.get(element) ?? textOf(element).length
    lengths.set(element, length)
    return length
  }
  const isOwn = (time: Element): boolean =>
    lengthOf(time.closest('p, li, td') ?? time) < lengthOf(time) + 60 &&
    !(Date.parse(time.getAttribute('datetime') ?? '') > Date.now())
  return [...root.querySelectorAll('time[datetime]')].find(isOwn)?.getAttribute('datetime') ?? undefined
}

const isByline = (paragraph: Element): boolean =>
  textOf(paragraph).length <= 80 &&
  (/meta|byline|date|author|categor|tags/i.test(paragraph.className) ||
    paragraph.querySelector('time, a') !== null ||
    /^(by|posted|published)\b|\d{4}/i.test(textOf(paragraph)))

function removeFurniture(root: Element): void {
  for (const element of root.querySelectorAll(FURNITURE)) {
    const isContent =
      element.closest('blockquote, figure, details') ||
      /footnote|endnote|note|callout|warning|tip\b/i.test(`${element.className} ${element.getAttribute('role')}`)
    const isSidenote =
      element.matches('article aside') && proseLength(element) > Math.max(80, textOf(element).length * 0.8)
    if (isContent || isSidenote) continue
    // An article's own header holds its lead image and standfirst, beside the title and byline. A section's header holds its heading.
    const isOwn =
      element.localName === 'header' && (root.localName === 'article' || element.closest('article, section'))
    const kept = isOwn
      ? [...element.querySelectorAll('figure, img, p, h2, h3, h4')].filter((part) =>
          part.localName === 'p' ? !isByline(part) : !part.parentElement?.closest('figure, p'),
        )
      : []
    element.replaceWith(...kept)
  }
}

function isListing(root: Element): boolean {
  const isTeaser = (article: Element): boolean =>
    article.querySelector('a[href]:not([href^="#"], [href*="//"][target])') !== null && textOf(article).length < 1500
  const teasers = [...root.querySelectorAll('article')].filter(isTeaser)
  const length = teasers.reduce((sum, teaser) => sum + textOf(teaser).length, 0)
  return teasers.length > 2 && length > textOf(root).length * 0.7
}

/** Some exports repeat the title and the standfirst at the start of the body. */
function removeRepeats(root: Element, heading: Element | undefined, texts: string[]): void {
  for (const element of [...root.querySelectorAll('h2, h3, h4, .p-summary')].slice(0, 4)) {
    if (element === heading || !texts.some((text) => wordsOf(text).join() === wordsOf(textOf(element)).join())) continue
    const rule = element.closest('section')?.querySelector('hr')
    if (rule && textOf(element.closest('section') ?? undefined).startsWith(textOf(element))) rule.remove()
    element.remove()
  }
}

/** What a page's structured data says about its article, or else about the page. */
function readJsonLd(page: Document): {title: string; date: string; modified: string; authors: string[]} {
  const scripts = [...page.querySelectorAll('script[type="application/ld+json"]')]
  const nodes = objectsIn(
    scripts.map(({textContent}) => parseJson(textContent ?? '')),
    (node) => '@type' in node,
  )
  const typeOf = (node: Fields): string => [node['@type']].flat().map(asText).join()
  const subject =
    nodes.find((node) => ARTICLE_TYPE.test(typeOf(node))) ?? nodes.find((node) => /WebPage/.test(typeOf(node))) ?? {}
  function nameOf(author: unknown): string {
    const {name, '@id': id} = asFields(author)
    return asText(author) || asText(name) || asText(nodes.find((node) => id && node['@id'] === id && node.name)?.name)
  }
  return {
    title: asText(subject.headline),
    date: asText(subject.datePublished),
    modified: asText(subject.dateModified),
    authors: [subject.author]
      .flat()
      .map(nameOf)
      .filter((name) => name && !/^https?:/.test(name)),
  }
}

/** The content of the first of these meta tags that has some. */
function metaOf(page: Document, ...names: string[]): string | undefined {
  const tags = names.map((name) =>
    page.querySelector(`meta[name="${name}" i], meta[property="${name}"], meta[itemprop="${name}"]`),
  )
  return tags.map((tag) => tag?.getAttribute('content')?.trim()).find(Boolean)
}

const textAt = (root: Element, selector: string): string => textOf(root.querySelector(selector) ?? undefined)

/** What a page says about its article, in the keys of front matter. */
function frontMatterOf(page: Document, root: Element, heading: Element | undefined): Fields & {title: string} {
  const stated = readJsonLd(page)
  const canonical = page.querySelector('link[rel=canonical], a.p-canonical')?.getAttribute('href') ?? ''
  const [firstAuthor = metaOf(page, 'author') ?? textAt(root, '.p-author')] = stated.authors
  return {
    title: textOf(heading) || stated.title || metaOf(page, 'og:title') || page.title,
    description: metaOf(page, 'description', 'og:description') ?? textAt(root, '.p-summary'),
    date:
      metaOf(page, 'article:published_time', 'date', 'datePublished', 'dc.date') ??
      (stated.date || statedTime(root) || statedTime(mainPart(page))),
    modified: metaOf(page, 'article:modified_time') ?? stated.modified,
    author: stated.authors.length > 1 ? stated.authors : firstAuthor,
    image: metaOf(page, 'og:image'),
    aliases: URL.canParse(canonical) ? [canonical] : undefined,
  }
}

const showsSomething = (part: Element): boolean =>
  part.querySelector('img, iframe, video, audio, svg, object') !== null ||
  [...part.childNodes].some((node) => !/^(SCRIPT|NOSCRIPT|STYLE|#comment)$/.test(node.nodeName) && textOf(node))

/** The article of a saved page. What `selector` matches is taken as it is. */
export function readArticle(html: string, selector: string | undefined): Article {
  checkLength(html.length)
  const page = parsePage(html)
  const parts = selector ? select(page, selector) : [mainPart(page)]
  const [root] = parts
  if (!root)
    throw new Problem(
      `Nothing in it matches the selector "${selector}".`,
      'Widen the selector, such as ".post-body, main".',
    )

  // A banner's heading is the site's name.
  const heading = [...root.querySelectorAll('h1'), ...page.querySelectorAll('article h1, main h1')].find(
    (h1) => root !== page.body || !h1.closest(FURNITURE),
  )
  const frontMatter = frontMatterOf(page, root, heading)
  const summary = textAt(root, '.p-summary')
  const clutter = selector ? [] : [...unwrapLayoutTables(root), ...removeClutter(root)]
  if (!selector) {
    removeFurniture(root)
    removeRepeats(root, heading, [frontMatter.title, summary].filter(Boolean))
  }
  const body = parts.map((part) => (selector ? part.outerHTML : part.innerHTML)).join('\n')
  const drawsFormulas = [...page.scripts].some(({src, text}) => /mathjax|katex/i.test(src + text))
  return {
    frontMatter: withoutEmpty(frontMatter),
    body: drawsFormulas ? markFormulasInHtml(body) : body,
    isListing: !selector && isListing(root),
    clutter,
    isEmpty: !parts.some(showsSomething),
  }
}
