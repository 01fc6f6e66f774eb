import {asFields, asList, asText} from '../../../lib/values.ts'
import {problemWith} from '../rest/api.ts'
import type {Post, Term} from '../site.ts'
import {addGap} from './fields.ts'
import type {Plugin, RestAccess, RestReading} from './plugin.ts'
import {type Head, headOfPage, lackingSeo, readHead, seoOfHead} from './seo/head.ts'
import {addSeo, hasSeo, type Syntax, setPrimaryCategory, withVariables} from './seo/templates.ts'

const HEAD = 'rankmath/v1/getHead'
const SIGNATURE = /<!-- Search Engine Optimization by Rank Math/

const SYNTAX: Syntax = {
  variable: /%([a-z_]{2,}(?:\([^)]*\))?)%/g,
  names: {
    siteName: 'sitename',
    tagline: 'sitedesc',
    separator: 'sep',
    nothing: 'page pagenumber pagetotal',
    year: 'currentyear',
    id: 'id',
    title: 'title seo_title term',
    writtenExcerpt: 'excerpt_only',
    summary: 'excerpt seo_description term_description',
    date: 'date',
    author: 'name post_author',
    primaryCategory: 'category primary_category primary_taxonomy_terms',
    categories: 'categories',
    tags: 'tag tags',
    keyword: 'focuskw',
  },
  keywordKey: 'rank_math_focus_keyword',
  customField: (name) => /^customfield\((.+)\)/.exec(name)?.[1],
}

function readRest(site: RestAccess): RestReading {
  // It answers only with its headless support switched on.
  let hasRoute = true
  let lacksHeads = false

  async function headOf(item: Post | Term): Promise<Head | undefined> {
    const answer = hasRoute ? await site.api.get(HEAD, {url: item.link}) : undefined
    if (answer?.code === 'rest_no_route') hasRoute = false
    const markup = asText(asFields(answer?.data).head)
    if (markup) return readHead(markup)
    if (answer?.status === 200 && answer.data !== undefined) return undefined
    const head = await headOfPage(item, SIGNATURE, site)
    if (head) return head
    if (answer && hasRoute) addGap(item, {fields: ['seo'], refusal: site.refusal(HEAD, problemWith(answer))})
    else lacksHeads = true
    return undefined
  }

  return {
    async extend(batch) {
      if (!site.has('rankmath/')) return
      const heads = await Promise.all(lackingSeo(batch).map(async ({item}) => ({item, head: await headOf(item)})))
      const categoriesOf = (item: Post | Term): string[] => (item.kind === 'post' ? (item.terms.category ?? []) : [])
      // Of a single category, the head does not say whether anyone chose it.
      const chosen = heads.filter(({item, head}) => head?.section && categoriesOf(item).length > 1)
      const categories = await site.terms(chosen.flatMap(({item}) => categoriesOf(item)))
      for (const {item, head} of heads) if (head) item.seo = seoOfHead(head)
      for (const {item, head} of chosen)
        for (const {id} of categories.filter(({title}) => title === head?.section)) setPrimaryCategory(item, id)
    },
    *diagnostics() {
      if (!lacksHeads) return
      yield {
        kind: 'warning',
        warning: {
          code: 'seo-hidden',
          message: 'The site uses Rank Math, which keeps its SEO fields out of the API.',
          advice: 'Switch on its Headless CMS Support, or import an export file instead (Tools → Export).',
        },
      }
    },
  }
}

export const rankMath: Plugin = {
  types: {internal: /^(rm_content_editor|rank_math_schema)$/},
  ownsMeta: (key) =>
    /^rank_math_(title|description|canonical_url|robots|facebook_image(_id)?|primary_category)$/.test(key),
  readRest,
  readExport: (catalogue) => ({
    extend(item) {
      if (!hasSeo(item)) return
      const text = (name: string): string => asText(item.meta[`rank_math_${name}`])
      setPrimaryCategory(item, text('primary_category'))
      const seo = {
        title: text('title'),
        description: text('description'),
        canonical: text('canonical_url'),
        image: text('facebook_image') || text('twitter_image'),
        noIndex: asList(item.meta.rank_math_robots).includes('noindex'),
      }
      addSeo(item, withVariables(seo, SYNTAX, item, catalogue))
    },
  }),
}
