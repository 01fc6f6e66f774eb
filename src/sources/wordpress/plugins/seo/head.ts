import {Parser} from 'htmlparser2'
import {asFields, asObjects, asText, parseJson} from '../../../../lib/values.ts'
import {plainText} from '../../common/values.ts'
import type {Post, Seo, Term} from '../../site.ts'
import {postsAndTermsIn} from '../helpers.ts'
import type {Answered, RestAccess} from '../plugin.ts'

/** What a page's `<head>` tells. */
export interface Head {
  seo: Seo
  /** The name of the primary category. */
  section?: string
}

/** The page's title in its JSON-LD, which a head has even where the theme prints the `<title>`. */
function pageNameIn(json: string): string {
  const nodes = asObjects(asFields(parseJson(json))['@graph'])
  const page = nodes.find((node) => [node['@type']].flat().some((type) => /Page$/.test(asText(type))))
  return plainText(page?.name)
}

export function readHead(html: string): Head {
  const seo: Seo = {}
  let section: string | undefined
  const titles = {tag: '', structured: '', social: ''}
  let text = ''
  let isStructured = false
  new Parser({
    onopentag(_, {name, property, rel, type, content = '', href}) {
      text = ''
      isStructured = type === 'application/ld+json'
      if (name === 'description') seo.description = content
      if (name === 'robots') seo.noIndex ||= /\bnoindex\b/.test(content)
      if (property === 'og:title') titles.social = content
      if (property === 'og:image') seo.image ??= content
      if (property === 'article:section') section ??= content
      if (rel === 'canonical') seo.canonical = href
    },
    ontext(part) {
      text += part
    },
    onclosetag(name) {
      if (name === 'title') titles.tag ||= text.trim()
      if (name === 'script' && isStructured) titles.structured ||= pageNameIn(text)
    },
  }).end(html.replace(/<\/head>[\s\S]*/i, ''))
  return {seo: {...seo, title: titles.tag || titles.structured || titles.social || undefined}, section}
}

/** The terms and published posts of a batch that have no SEO fields yet. */
export function lackingSeo(batch: Answered[]): (Post | Term)[] {
  const items = postsAndTermsIn(batch).map(({item}) => item)
  return items.filter((item) => !item.seo && (item.kind === 'term' || item.status === 'publish'))
}

/** For a plugin that is not in the API: the head of the item's page, if it bears the plugin's `signature`. */
export async function headOfPage({link}: Post | Term, signature: RegExp, site: RestAccess): Promise<Head | undefined> {
  const html = signature.test(site.sourcePage) ? await site.page(link) : ''
  return signature.test(html) ? readHead(html) : undefined
}

export async function addSeoFromPages(batch: Answered[], signature: RegExp, site: RestAccess): Promise<void> {
  const reading = lackingSeo(batch).map(async (item) => {
    item.seo = (await headOfPage(item, signature, site))?.seo
  })
  await Promise.all(reading)
}
