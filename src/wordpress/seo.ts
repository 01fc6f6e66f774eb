import {Parser} from 'htmlparser2'
import {htmlToText} from '../common/html-text.ts'
import {asFields, asList, asObjects, asText, type Fields, lookUp} from '../common/values.ts'
import type {Seo} from './site.ts'

export const isSeoKey = (key: string): boolean =>
  /^_yoast_wpseo_(title|metadesc|canonical|meta-robots-noindex|opengraph-image(-id)?)$|^rank_math_(title|description|canonical_url|robots|facebook_image(_id)?)$/.test(
    key,
  )

/** From the meta of Yoast or Rank Math, which holds templates. `variables` has the values of this post or term. */
export function seoFromMeta(meta: Fields, variables: () => Record<string, string>): Seo | undefined {
  const first = (yoast: string, rankMath: string): string =>
    asText(meta[`_yoast_wpseo_${yoast}`]) || asText(meta[`rank_math_${rankMath}`])
  const unresolved: string[] = []
  function resolve(template: string): string {
    const values = template.includes('%') ? variables() : {}
    const text = htmlToText(template).replace(
      /%%([\w-]+)%%|%([a-z_]{2,})(?:\(([^)]*)\))?%/g,
      (whole, yoast?: string, rankMath?: string, argument?: string) => {
        const name = yoast ?? rankMath ?? ''
        const customField = name.startsWith('cf_') ? name.slice(3) : name === 'customfield' ? argument : undefined
        const value = customField ? asText(meta[customField]) : lookUp(values, name)
        if (value === undefined) unresolved.push(whole)
        return value ?? ''
      },
    )
    // An empty variable leaves its separator behind.
    return template.includes('%')
      ? text
          .replace(/\s+/g, ' ')
          .replace(/( -)+(?= - )|^(\s*- )+|( -)+\s*$/g, '')
          .trim()
      : text
  }
  const noIndex =
    asText(meta['_yoast_wpseo_meta-robots-noindex']) === '1' || asList(meta.rank_math_robots).includes('noindex')
  return {
    title: resolve(first('title', 'title')),
    description: resolve(first('metadesc', 'description')),
    canonical: first('canonical', 'canonical_url'),
    image: first('opengraph-image', 'facebook_image') || first('twitter-image', 'twitter_image'),
    noIndex,
    unresolved,
  }
}

/** From `yoast_head_json`, whose templates are resolved. */
export function seoFromYoast(head: Fields): Seo {
  return {
    title: htmlToText(asText(head.title)),
    description: htmlToText(asText(head.description)),
    canonical: asText(head.canonical),
    image: asText(asObjects(head.og_image)[0]?.url),
    noIndex: asFields(head.robots).index === 'noindex',
  }
}

/** From the `<head>` markup that Rank Math and older versions of Yoast give. */
export function seoFromHead(html: string): Seo {
  const seo: Seo = {}
  let title = ''
  let isInTitle = false
  new Parser({
    onopentag(name, {name: key, property, rel, content = '', href}) {
      isInTitle = name === 'title'
      if (key === 'description') seo.description = content
      if (key === 'robots') seo.noIndex = /\bnoindex\b/.test(content)
      if (property === 'og:title') seo.title = content
      if (property === 'og:image') seo.image ??= content
      if (rel === 'canonical') seo.canonical = href
    },
    ontext(text) {
      if (isInTitle) title += text
    },
    onclosetag() {
      isInTitle = false
    },
  }).end(html)
  return {...seo, title: title.trim() || seo.title}
}
