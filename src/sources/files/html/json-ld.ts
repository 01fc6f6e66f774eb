import {asFields, asText, type Fields, objectsIn, parseJson} from '../../../lib/values.ts'

const ARTICLE = /Article|Posting|Recipe|Report/

/** What a page's structured data says about its article, or else about the page. */
export function readJsonLd(page: Document): {title: string; date: string; modified: string; authors: string[]} {
  const scripts = [...page.querySelectorAll('script[type="application/ld+json"]')]
  const nodes = objectsIn(
    scripts.map(({textContent}) => parseJson(textContent ?? '')),
    (node) => '@type' in node,
  )
  const typeOf = (node: Fields): string => [node['@type']].flat().map(asText).join()
  const subject =
    nodes.find((node) => ARTICLE.test(typeOf(node))) ?? nodes.find((node) => /WebPage/.test(typeOf(node))) ?? {}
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
