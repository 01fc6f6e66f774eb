import {htmlToText} from '../../../lib/html-text.ts'
import {asFields, asText} from '../../../lib/values.ts'
import type {Post, Seo, Term} from '../site.ts'
import type {Plugin} from './plugin.ts'
import {headOfPage, lackingSeo, seoOfHead} from './seo/head.ts'
import {addSeo, hasSeo, setPrimaryCategory} from './seo/templates.ts'

// The SEO Framework keeps a post's fields under the keys of the Genesis theme framework.

const SIGNATURE = /<!-- (Start )?The SEO Framework/i
const TERM_KEY = 'autodescription-term-settings'

function storedSeo({kind, meta}: Post | Term): Seo {
  const term = asFields(meta[TERM_KEY])
  const [title, description, canonical, image, noIndex] =
    kind === 'term'
      ? [term.doctitle, term.description, term.canonical, term.social_image_url, term.noindex]
      : [
          meta._genesis_title,
          meta._genesis_description,
          meta._genesis_canonical_uri,
          meta._social_image_url,
          meta._genesis_noindex,
        ]
  return {
    title: htmlToText(asText(title)),
    description: htmlToText(asText(description)),
    canonical: asText(canonical),
    image: asText(image),
    noIndex: Number(noIndex) === 1,
  }
}

export const seoFramework: Plugin = {
  ownsMeta: (key) =>
    key === TERM_KEY ||
    /^(_genesis_(title|description|canonical_uri|noindex)|_social_image_(url|id)|_primary_term_category)$/.test(key),

  readExport: () => ({
    extend(item) {
      if (!hasSeo(item)) return
      setPrimaryCategory(item, item.meta._primary_term_category)
      addSeo(item, storedSeo(item))
    },
  }),

  readRest: (site) => ({
    async extend(batch) {
      const reading = lackingSeo(batch).map(async ({item}) => {
        const head = await headOfPage(item, SIGNATURE, site)
        if (head) item.seo = seoOfHead(head)
        else if (Object.values(storedSeo(item)).some(Boolean)) item.seo = storedSeo(item)
      })
      await Promise.all(reading)
    },
  }),
}
