import {asFields, asText} from '../../../lib/values.ts'
import {plainText} from '../common/values.ts'
import type {Post, Term} from '../site.ts'
import type {WxrIndex} from '../wxr/wxr-index.ts'
import {postsAndTermsIn, unreadContent} from './helpers.ts'
import type {ExportHooks, Plugin} from './plugin.ts'
import {type GivenSeo, seoFromMeta, setPrimaryCategory} from './seo/fields.ts'
import {addSeoFromPages, readHead} from './seo/head.ts'
import {type Syntax, variableFiller} from './seo/templates.ts'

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

function readExport(wxr: WxrIndex): ExportHooks {
  let hasOwnTable = false
  function storedSeo({meta}: Post | Term): GivenSeo {
    // An upgrade to version 4 leaves the keys of version 3 behind, and no longer reads them.
    const isVersion4 = '_aioseo_title' in meta || '_aioseo_description' in meta
    hasOwnTable ||= isVersion4
    const prefix = isVersion4 ? '_aioseo_' : '_aioseop_'
    return {
      title: meta[`${prefix}title`],
      description: meta[`${prefix}description`],
      canonical: meta[`${prefix}custom_link`],
      image: isVersion4 ? '' : asFields(meta._aioseop_opengraph_settings).aioseop_opengraph_settings_customimg,
      noIndex: meta[`${prefix}noindex`] === 'on',
    }
  }
  return {
    ...seoFromMeta(storedSeo, variableFiller(SYNTAX, wxr)),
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
      for (const {item, answer} of postsAndTermsIn(batch).filter(({answer}) => answer.aioseo_head)) {
        const {seo} = readHead(asText(answer.aioseo_head))
        item.seo ??= {...seo, title: plainText(asFields(answer.aioseo_head_json).title) || seo.title}
        setPrimaryCategory(item, asFields(asFields(answer.aioseo_meta_data).primary_term).category)
      }
      // Its older free versions add nothing to the API.
      await addSeoFromPages(batch, SIGNATURE, site)
    },
  }),
}
