import {asFields, asList, asText} from '../../../lib/values.ts'
import type {Post, Term} from '../site.ts'
import {addGap} from './helpers.ts'
import type {Plugin, RestAccess, RestHooks} from './plugin.ts'
import {type GivenSeo, seoFromMeta, setPrimaryCategory} from './seo/fields.ts'
import {type Head, headOfPage, lackingSeo, readHead} from './seo/head.ts'
import {type Syntax, variableFiller} from './seo/templates.ts'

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

const storedSeo = ({meta}: Post | Term): GivenSeo => ({
  title: meta.rank_math_title,
  description: meta.rank_math_description,
  canonical: meta.rank_math_canonical_url,
  image: asText(meta.rank_math_facebook_image) || meta.rank_math_twitter_image,
  noIndex: asList(meta.rank_math_robots).includes('noindex'),
  primaryCategory: meta.rank_math_primary_category,
})

function readRest(site: RestAccess): RestHooks {
  if (!site.has('rankmath/')) return {}
  // The route exists only when Rank Math's headless support is switched on.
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
    if (answer && hasRoute) addGap(item, {fields: ['seo'], refusal: site.refusal(HEAD, answer)})
    else lacksHeads = true
    return undefined
  }

  return {
    async extend(batch) {
      const heads = await Promise.all(lackingSeo(batch).map(async (item) => ({item, head: await headOf(item)})))
      const categoriesOf = (item: Post | Term): string[] => (item.kind === 'post' ? (item.terms.category ?? []) : [])
      // The head names a post's only category even if nobody chose that as primary.
      const chosen = heads.filter(({item, head}) => head?.section && categoriesOf(item).length > 1)
      const categories = await site.terms(chosen.flatMap(({item}) => categoriesOf(item)))
      for (const {item, head} of heads) if (head) item.seo = head.seo
      for (const {item, head} of chosen)
        for (const {id} of categories.filter(({title}) => title === head?.section)) setPrimaryCategory(item, id)
    },
    *diagnostics() {
      const message = 'The site uses Rank Math, which keeps its SEO fields out of the API.'
      const advice = 'Switch on its Headless CMS Support, or import an export file instead (Tools → Export).'
      if (lacksHeads) yield {code: 'seo-hidden', message, advice}
    },
  }
}

export const rankMath: Plugin = {
  types: {internal: /^(rm_content_editor|rank_math_schema)$/},
  ownsMeta: (key) =>
    /^rank_math_(title|description|canonical_url|robots|facebook_image(_id)?|primary_category)$/.test(key),
  readRest,
  readExport: (wxr) => seoFromMeta(storedSeo, variableFiller(SYNTAX, wxr)),
}
