import {htmlToText} from '../../../lib/html-text.ts'
import {asFields, asObjects, asText, type Fields, isObject} from '../../../lib/values.ts'
import {personName} from '../common/values.ts'
import {pathOf} from '../mapping/urls.ts'
import {problemWith} from '../rest/api.ts'
import type {Post, Seo, Term} from '../site.ts'
import {addGap} from './fields.ts'
import type {Answered, Plugin, RestAccess, RestReading} from './plugin.ts'
import {readHead, seoOfHead} from './seo/head.ts'
import {addSeo, hasSeo, type Syntax, setPrimaryCategory, withVariables} from './seo/templates.ts'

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

function seoIn({yoast_head_json: head, yoast_head: markup}: Fields): Seo | undefined {
  if (!isObject(head)) return markup ? seoOfHead(readHead(asText(markup))) : undefined
  return {
    title: htmlToText(asText(head.title)),
    description: htmlToText(asText(head.description)),
    canonical: asText(head.canonical),
    image: asText(asObjects(head.og_image)[0]?.url),
    noIndex: asFields(head.robots).index === 'noindex',
  }
}

/** Outside production, Yoast gives every item of one answer the head of the first. */
function mayBeAnothers({item, answer}: Answered<Post | Term>, first: Fields | undefined): boolean {
  const head = answer.yoast_head_json ?? answer.yoast_head
  if (!head) return false
  const url = asText(asFields(head).og_url)
  const isElsewhere = URL.canParse(url) && URL.canParse(item.link) && pathOf(url) !== pathOf(item.link)
  const repeatsFirst =
    answer !== first && JSON.stringify(head) === JSON.stringify(first?.yoast_head_json ?? first?.yoast_head)
  return isElsewhere || repeatsFirst
}

async function askAlone(item: Post | Term, route: string, site: RestAccess): Promise<void> {
  const answer = await site.api.get(`${route}/${item.id}`, {_fields: 'id,yoast_head,yoast_head_json'})
  if (answer.status === 200 && isObject(answer.data)) item.seo = seoIn(answer.data)
  else addGap(item, {fields: ['seo'], refusal: site.refusal(route, problemWith(answer))})
}

function readRest(site: RestAccess): RestReading {
  let isInUse = site.has('yoast/')
  return {
    async extend(batch, route) {
      const asking = batch.map(async ({item, answer}) => {
        if (!hasSeo(item)) return
        isInUse ||= 'yoast_head_json' in answer
        if (mayBeAnothers({item, answer}, batch[0]?.answer)) await askAlone(item, route, site)
        else item.seo ??= seoIn(answer)
      })
      await Promise.all(asking)
    },
    async authorOf(postRoute) {
      const {data} = isInUse ? await site.api.get(postRoute, {_fields: 'id,yoast_head_json'}) : {data: {}}
      return personName(asText(asFields(asFields(data).yoast_head_json).author)) || undefined
    },
  }
}

export const yoast: Plugin = {
  ownsMeta: (key) =>
    /^_yoast_wpseo_(title|metadesc|canonical|meta-robots-noindex|opengraph-image(-id)?|primary_category)$/.test(key),

  readExport: (catalogue) => ({
    extend(item) {
      if (!hasSeo(item)) return
      const text = (name: string): string => asText(item.meta[`_yoast_wpseo_${name}`])
      setPrimaryCategory(item, text('primary_category'))
      const seo = {
        title: text('title'),
        description: text('metadesc'),
        canonical: text('canonical'),
        image: text('opengraph-image') || text('twitter-image'),
        noIndex: text('meta-robots-noindex') === '1',
      }
      addSeo(item, withVariables(seo, SYNTAX, item, catalogue))
    },
  }),

  readRest,
}
