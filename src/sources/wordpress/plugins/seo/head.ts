import {Parser} from 'htmlparser2'
import {htmlToText} from '../../../../lib/html-text.ts'
import {asFields, asObjects, asText, parseJson} from '../../../../lib/values.ts'
import type {Post, Seo, Term} from '../../site.ts'
import type {Answered, RestAccess} from '../plugin.ts'

export interface Head extends Seo {
  /** The name of the primary category. */
  section?: string
}

/** The page's title in its JSON-LD, which a head has even where the theme prints the `<title>`. */
function pageNameIn(json: string): string {
  const nodes = asObjects(asFields(parseJson(json))['@graph'])
  const page = nodes.find((node) => [node['@type']].flat().some((type) => /Page$/.test(asText(type))))
  return htmlToText(asText(page?.name))
}

/** Reads the markup of a `<head>`. */
export function readHead(html: string): Head {
  const head: Head = {}
  const titles = {tag: '', structured: '', social: ''}
  let text = ''
  let isStructured = false
  new Parser({
    onopentag(_, {name, property, rel, type, content = '', href}) {
      text = ''
      isStructured = type === 'application/ld+json'
      if (name === 'description') head.description = content
      if (name === 'robots') head.noIndex ||= /\bnoindex\b/.test(content)
      if (property === 'og:title') titles.social = content
      if (property === 'og:image') head.image ??= content
      if (property === 'article:section') head.section ??= content
      if (rel === 'canonical') head.canonical = href
    },
    ontext(part) {
      text += part
    },
    onclosetag(name) {
      if (name === 'title') titles.tag ||= text.trim()
      if (name === 'script' && isStructured) titles.structured ||= pageNameIn(text)
    },
  }).end(html.replace(/<\/head>[\s\S]*/i, ''))
  return {...head, title: titles.tag || titles.structured || titles.social || undefined}
}

export function seoOfHead({section, ...seo}: Head): Seo {
  return seo
}

/** The public posts and terms of a batch that have no SEO fields yet. */
export function lackingSeo(batch: Answered[]): Answered<Post | Term>[] {
  return batch.filter((one): one is Answered<Post | Term> => {
    const {item} = one
    return (item.kind === 'term' || (item.kind === 'post' && item.status === 'publish')) && !item.seo
  })
}

/** For a plugin that is not in the API: the head of the item's page, if it bears the plugin's `signature`. */
export async function headOfPage({link}: Post | Term, signature: RegExp, site: RestAccess): Promise<Head | undefined> {
  const html = signature.test(site.sourcePage) ? await site.page(link) : ''
  return signature.test(html) ? readHead(html) : undefined
}
