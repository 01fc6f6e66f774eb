import {asFields, asText} from '../../../lib/values.ts'
import type {Post, Term} from '../site.ts'
import {addGap} from './helpers.ts'
import type {Plugin, RestAccess} from './plugin.ts'
import {type GivenSeo, seoFromMeta, setPrimaryCategory, toSeo} from './seo/fields.ts'
import {lackingSeo} from './seo/head.ts'
import {type Syntax, variableFiller} from './seo/templates.ts'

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

const storedSeo = ({meta}: Post | Term): GivenSeo => ({
  title: meta._seopress_titles_title,
  description: meta._seopress_titles_desc,
  canonical: meta._seopress_robots_canonical,
  image: asText(meta._seopress_social_fb_img) || meta._seopress_social_twitter_img,
  // In spite of its name, this key holds "no index".
  noIndex: meta._seopress_robots_index === 'yes',
  primaryCategory: meta._seopress_robots_primary_cat,
})

async function askFor(item: Post | Term, site: RestAccess): Promise<void> {
  const route = `seopress/v1/${item.kind}s`
  const answer = await site.api.get(`${route}/${item.id}`)
  if (answer.status !== 200 || answer.data === undefined)
    return addGap(item, {fields: ['seo'], refusal: site.refusal(route, answer)})
  const {title, description, canonical, og, robots, primarycat} = asFields(asFields(answer.data).data)
  // The answer for a protected post is empty.
  if (title === undefined) return
  const noIndex = [true, 'yes', '1'].includes(asFields(robots).noindex as string)
  item.seo = toSeo({title, description, canonical, image: asFields(og).image, noIndex})
  setPrimaryCategory(item, primarycat)
}

export const seoPress: Plugin = {
  types: {internal: /^seopress_\w+$/},
  ownsMeta: (key) =>
    /^_seopress_(titles_(title|desc)|robots_(canonical|index|primary_cat)|social_fb_img\w*)$/.test(key),
  readExport: (wxr) => seoFromMeta(storedSeo, variableFiller(SYNTAX, wxr)),
  readRest: (site) => ({
    async extend(batch) {
      if (site.has('seopress/')) await Promise.all(lackingSeo(batch).map((item) => askFor(item, site)))
    },
  }),
}
