import {pageKeyOf} from '../../../lib/urls.ts'
import {asFields, asObjects, asText, type Fields, isObject} from '../../../lib/values.ts'
import {personName} from '../common/values.ts'
import type {Post, Seo, Term} from '../site.ts'
import {addGap, postsAndTermsIn} from './helpers.ts'
import type {Answered, Plugin, RestAccess, RestHooks} from './plugin.ts'
import {type GivenSeo, seoFromMeta, toSeo} from './seo/fields.ts'
import {readHead} from './seo/head.ts'
import {type Syntax, variableFiller} from './seo/templates.ts'

const SYNTAX: Syntax = {
  variable: /%%([\w-]+)%%/g,
  names: {
    siteName: 'sitename',
    tagline: 'sitedesc',
    separator: 'sep',
    nothing: 'page pagenumber pagetotal',
    year: 'currentyear',
    id: 'id',
    title: 'title term_title',
    writtenExcerpt: 'excerpt_only',
    summary: 'excerpt term_description',
    date: 'date',
    author: 'name',
    primaryCategory: 'primary_category',
    categories: 'category',
    tags: 'tag',
    keyword: 'focuskw',
  },
  keywordKey: '_yoast_wpseo_focuskw',
  customField: (name) => /^cf_(.+)/.exec(name)?.[1],
}

const storedSeo = ({meta}: Post | Term): GivenSeo => ({
  title: meta._yoast_wpseo_title,
  description: meta._yoast_wpseo_metadesc,
  canonical: meta._yoast_wpseo_canonical,
  image: asText(meta['_yoast_wpseo_opengraph-image']) || meta['_yoast_wpseo_twitter-image'],
  noIndex: asText(meta['_yoast_wpseo_meta-robots-noindex']) === '1',
  primaryCategory: meta._yoast_wpseo_primary_category,
})

function seoIn({yoast_head_json: head, yoast_head: markup}: Fields): Seo | undefined {
  if (!isObject(head)) return markup ? readHead(asText(markup)).seo : undefined
  const {title, description, canonical, og_image: images, robots} = head
  const image = asObjects(images)[0]?.url
  return toSeo({title, description, canonical, image, noIndex: asFields(robots).index === 'noindex'})
}

/** Outside production, Yoast gives every item of one answer the head of the first item. */
function mayHaveWrongHead({item, answer}: Answered<Post | Term>, first: Fields | undefined): boolean {
  const head = answer.yoast_head_json ?? answer.yoast_head
  if (!head) return false
  const url = asText(asFields(head).og_url)
  const isElsewhere = URL.canParse(url) && URL.canParse(item.link) && pageKeyOf(url) !== pageKeyOf(item.link)
  const repeatsFirst =
    answer !== first && JSON.stringify(head) === JSON.stringify(first?.yoast_head_json ?? first?.yoast_head)
  return isElsewhere || repeatsFirst
}

async function askAlone(item: Post | Term, route: string, site: RestAccess): Promise<void> {
  const answer = await site.api.get(`${route}/${item.id}`, {_fields: 'id,yoast_head,yoast_head_json'})
  if (answer.status === 200 && isObject(answer.data)) item.seo = seoIn(answer.data)
  else addGap(item, {fields: ['seo'], refusal: site.refusal(route, answer)})
}

function readRest(site: RestAccess): RestHooks {
  let isInUse = site.has('yoast/')
  return {
    async extend(batch, route) {
      const asking = postsAndTermsIn(batch).map(async ({item, answer}) => {
        isInUse ||= 'yoast_head_json' in answer
        if (mayHaveWrongHead({item, answer}, batch[0]?.answer)) await askAlone(item, route, site)
        else item.seo ??= seoIn(answer)
      })
      await Promise.all(asking)
    },
    async authorOf(postRoute) {
      const {data} = isInUse ? await site.api.get(postRoute, {_fields: 'id,yoast_head_json'}) : {data: {}}
      return personName(asFields(asFields(data).yoast_head_json).author) || undefined
    },
  }
}

export const yoast: Plugin = {
  ownsMeta: (key) =>
    /^_yoast_wpseo_(title|metadesc|canonical|meta-robots-noindex|opengraph-image(-id)?|primary_category)$/.test(key),
  readExport: (wxr) => seoFromMeta(storedSeo, variableFiller(SYNTAX, wxr)),
  readRest,
}
