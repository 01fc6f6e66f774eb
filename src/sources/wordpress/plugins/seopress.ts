import {htmlToText} from '../../../lib/html-text.ts'
import {asFields, asText} from '../../../lib/values.ts'
import {problemWith} from '../rest/api.ts'
import type {Post, Term} from '../site.ts'
import {addGap} from './fields.ts'
import type {Plugin, RestAccess} from './plugin.ts'
import {lackingSeo} from './seo/head.ts'
import {addSeo, hasSeo, type Syntax, setPrimaryCategory, withVariables} from './seo/templates.ts'

const SYNTAX: Syntax = {
  variable: /%%([\w-]+)%%/g,
  names: {
    siteName: 'sitetitle sitename',
    tagline: 'tagline sitedesc',
    separator: 'sep',
    nothing: 'page current_pagination',
    year: 'currentyear',
    title: 'post_title title term_title _category_title tag_title',
    summary: 'post_excerpt post_content term_description _category_description tag_description',
    date: 'post_date date',
    author: 'post_author',
    primaryCategory: 'post_category',
    tags: 'post_tag',
    keyword: 'target_keyword',
  },
  keywordKey: '_seopress_analysis_target_kw',
  customField: (name) => /^_cf_(.+)/.exec(name)?.[1],
}

async function askFor(item: Post | Term, site: RestAccess): Promise<void> {
  const route = `seopress/v1/${item.kind}s`
  const answer = await site.api.get(`${route}/${item.id}`)
  if (answer.status !== 200 || answer.data === undefined)
    return addGap(item, {fields: ['seo'], refusal: site.refusal(route, problemWith(answer))})
  const {title, description, canonical, og, robots, primarycat} = asFields(asFields(answer.data).data)
  // A protected post gets no answer.
  if (title === undefined) return
  item.seo = {
    title: htmlToText(asText(title)),
    description: htmlToText(asText(description)),
    canonical: asText(canonical),
    image: asText(asFields(og).image),
    noIndex: [true, 'yes', '1'].includes(asFields(robots).noindex as string),
  }
  setPrimaryCategory(item, primarycat)
}

export const seoPress: Plugin = {
  types: {internal: /^seopress_\w+$/},
  ownsMeta: (key) =>
    /^_seopress_(titles_(title|desc)|robots_(canonical|index|primary_cat)|social_fb_img\w*)$/.test(key),

  readExport: (catalogue) => ({
    extend(item) {
      if (!hasSeo(item)) return
      const text = (name: string): string => asText(item.meta[`_seopress_${name}`])
      setPrimaryCategory(item, text('robots_primary_cat'))
      const seo = {
        title: text('titles_title'),
        description: text('titles_desc'),
        canonical: text('robots_canonical'),
        image: text('social_fb_img') || text('social_twitter_img'),
        // In spite of its name, this key holds "no index".
        noIndex: text('robots_index') === 'yes',
      }
      addSeo(item, withVariables(seo, SYNTAX, item, catalogue))
    },
  }),

  readRest: (site) => ({
    async extend(batch) {
      if (site.has('seopress/')) await Promise.all(lackingSeo(batch).map(({item}) => askFor(item, site)))
    },
  }),
}
