import {htmlToText} from '../../../lib/html-text.ts'
import {asFields, asText, isObject} from '../../../lib/values.ts'
import type {Catalogue} from '../wxr/wxr-index.ts'
import {unreadContent} from './fields.ts'
import type {ExportReading, Plugin} from './plugin.ts'
import {headOfPage, lackingSeo, readHead, seoOfHead} from './seo/head.ts'
import {addSeo, hasSeo, type Syntax, setPrimaryCategory, withVariables} from './seo/templates.ts'

const SIGNATURE = /<!-- All in One SEO/

/** Version 4 writes `#post_title`, and version 3 `%post_title%`. A hashtag in a description is neither. */
const SYNTAX: Syntax = {
  variable:
    /#(custom_field-[\w-]+|tagline|categories|(?:post|site|separator|author|current|taxonomy|page|tax)_[a-z_]+)|%([a-z]+_[a-z_]+)%/g,
  names: {
    siteName: 'site_title blog_title',
    tagline: 'tagline site_description blog_description',
    separator: 'separator_sa',
    nothing: 'page_number',
    year: 'current_year',
    title: 'post_title page_title',
    writtenExcerpt: 'post_excerpt_only',
    summary: 'post_excerpt post_content',
    date: 'post_date',
    author: 'author_name',
    primaryCategory: 'taxonomy_title category_title',
    categories: 'categories',
  },
  customField: (name) => /^custom_field-(.+)/.exec(name)?.[1],
}

function readExport(catalogue: Catalogue): ExportReading {
  let hasOwnTable = false
  return {
    extend(item) {
      if (!hasSeo(item)) return
      const {meta} = item
      const isPresent = '_aioseo_title' in meta || '_aioseo_description' in meta
      hasOwnTable ||= isPresent
      // An upgrade to version 4 leaves the older keys behind, and no longer reads them.
      const text = (name: string): string => asText(meta[`${isPresent ? '_aioseo_' : '_aioseop_'}${name}`])
      const social = asFields(meta._aioseop_opengraph_settings)
      const seo = {
        title: text('title'),
        description: text('description'),
        canonical: text('custom_link'),
        image: isPresent ? '' : asText(social.aioseop_opengraph_settings_customimg),
        noIndex: text('noindex') === 'on',
      }
      addSeo(item, withVariables(seo, SYNTAX, item, catalogue))
    },
    *diagnostics() {
      if (hasOwnTable)
        yield unreadContent(
          'All in One SEO',
          'All in One SEO keeps “no index”, canonical URLs and share images in a table that no export holds. Titles and descriptions arrived.',
          'If the site still runs it, import from the site’s URL to get the rest.',
        )
    },
  }
}

export const allInOneSeo: Plugin = {
  ownsMeta: (key) => /^_aioseop?_(title|description|custom_link|noindex)$/.test(key),
  readExport,
  readRest: (site) => ({
    async extend(batch) {
      for (const {item, answer} of batch) {
        if (!hasSeo(item) || !answer.aioseo_head) continue
        const title = htmlToText(asText(asFields(answer.aioseo_head_json).title))
        const seo = seoOfHead(readHead(asText(answer.aioseo_head)))
        item.seo ??= {...seo, title: title || seo.title}
        const primary = asFields(answer.aioseo_meta_data).primary_term
        if (isObject(primary)) setPrimaryCategory(item, primary.category)
      }
      // Its older free versions add nothing to the API.
      const reading = lackingSeo(batch).map(async ({item}) => {
        const head = await headOfPage(item, SIGNATURE, site)
        item.seo = head && seoOfHead(head)
      })
      await Promise.all(reading)
    },
  }),
}
