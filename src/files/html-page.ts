import {Problem, UsageProblem} from '../common/errors.ts'
import type {Fields} from '../common/values.ts'
import {loadDom, textOf} from '../convert/dom.ts'
import {checkLength, checkMarkupNesting} from '../convert/limits.ts'

const FURNITURE =
  'header, footer, nav, aside, [role=banner], [role=navigation], [role=contentinfo], [role=complementary], .sidebar, #sidebar, #header, #footer, #nav, #comments, .skip-link'

function select(page: Document, selector: string): Element[] {
  try {
    return [...page.querySelectorAll(selector)].filter((element) => !element.parentElement?.closest(selector))
  } catch {
    throw new UsageProblem(`"${selector}" is not a CSS selector.`, 'Write it like --selector ".post-body".')
  }
}

/** The page's one article; with several, as on a list of posts, or none, all that is its main part. */
function mainPart(page: Document): Element {
  const main = page.querySelector('main, [role=main]') ?? page.body
  const articles = [...main.querySelectorAll('article')].filter(
    (article) => !article.parentElement?.closest(`article, ${FURNITURE}`),
  )
  return articles.length === 1 && articles[0] ? articles[0] : main
}

function removeFurniture(root: Element): void {
  for (const element of root.querySelectorAll(FURNITURE)) {
    const isContent =
      element.closest('blockquote, figure, details') ||
      /footnote|endnote|note|callout|warning|tip\b/i.test(`${element.className} ${element.getAttribute('role')}`)
    if (isContent) continue
    // An article's own header holds its lead picture and standfirst, beside the title and byline. A section's holds its heading.
    const isOwn =
      element.localName === 'header' && (root.localName === 'article' || element.closest('article, section'))
    const kept = isOwn
      ? [...element.querySelectorAll('figure, img, p, h2, h3, h4')].filter((part) =>
          part.localName === 'p' ? textOf(part).length > 80 : !part.parentElement?.closest('figure, p'),
        )
      : []
    element.replaceWith(...kept)
  }
}

/** A page's body, and what it says about itself, in the form of front matter. */
export function readHtmlPage(html: string, selector: string | undefined): {frontMatter: Fields; body: string} {
  checkLength(html.length)
  checkMarkupNesting(html)
  const page = new (loadDom().defaultView as Window & typeof globalThis).DOMParser().parseFromString(html, 'text/html')
  const meta = (...names: string[]): string | undefined =>
    names
      .map((name) =>
        page
          .querySelector(`meta[name="${name}" i], meta[property="${name}"], meta[itemprop="${name}"]`)
          ?.getAttribute('content')
          ?.trim(),
      )
      .find(Boolean)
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
  const canonical = page.querySelector('link[rel=canonical]')?.getAttribute('href') ?? ''
  const frontMatter = {
    title: textOf(heading) || meta('og:title') || page.title,
    description: meta('description', 'og:description'),
    date:
      meta('article:published_time', 'date', 'datePublished', 'dc.date') ??
      (root.querySelector('time[datetime]') ?? mainPart(page).querySelector('time[datetime]'))?.getAttribute(
        'datetime',
      ),
    author: meta('author'),
    image: meta('og:image'),
    aliases: URL.canParse(canonical) ? [canonical] : undefined,
  }
  if (!selector) removeFurniture(root)
  return {
    frontMatter: Object.fromEntries(Object.entries(frontMatter).filter(([, value]) => value)),
    body: parts.map((part) => (selector ? part.outerHTML : part.innerHTML)).join('\n'),
  }
}
