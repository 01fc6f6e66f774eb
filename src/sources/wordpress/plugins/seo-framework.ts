import {asFields} from '../../../lib/values.ts'
import type {Post, Term} from '../site.ts'
import type {Plugin} from './plugin.ts'
import {type GivenSeo, seoFromMeta, toSeo} from './seo/fields.ts'
import {addSeoFromPages, lackingSeo} from './seo/head.ts'

// The SEO Framework keeps a post's fields under the keys of the Genesis theme framework.

const SIGNATURE = /<!-- (Start )?The SEO Framework/i
const TERM_KEY = 'autodescription-term-settings'

function storedSeo({kind, meta}: Post | Term): GivenSeo {
  if (kind === 'term') {
    const {doctitle: title, description, canonical, social_image_url: image, noindex} = asFields(meta[TERM_KEY])
    return {title, description, canonical, image, noIndex: Number(noindex) === 1}
  }
  return {
    title: meta._genesis_title,
    description: meta._genesis_description,
    canonical: meta._genesis_canonical_uri,
    image: meta._social_image_url,
    noIndex: Number(meta._genesis_noindex) === 1,
    primaryCategory: meta._primary_term_category,
  }
}

export const seoFramework: Plugin = {
  ownsMeta: (key) =>
    key === TERM_KEY ||
    /^(_genesis_(title|description|canonical_uri|noindex)|_social_image_(url|id)|_primary_term_category)$/.test(key),
  readExport: () => seoFromMeta(storedSeo),
  readRest: (site) => ({
    async extend(batch) {
      await addSeoFromPages(batch, SIGNATURE, site)
      for (const item of lackingSeo(batch)) {
        const seo = toSeo(storedSeo(item))
        if (Object.values(seo).some(Boolean)) item.seo = seo
      }
    },
  }),
}
