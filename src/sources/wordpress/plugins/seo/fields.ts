import {asText} from '../../../../lib/values.ts'
import {optionalId, plainText} from '../../common/values.ts'
import type {Post, Seo, Term} from '../../site.ts'
import {isPostOrTerm} from '../helpers.ts'
import type {ExportHooks} from '../plugin.ts'

/** An item's SEO values as a plugin stores or sends them. */
export interface GivenSeo extends Record<'title' | 'description' | 'canonical' | 'image', unknown> {
  noIndex: boolean
  primaryCategory?: unknown
}

export function toSeo({title, description, canonical, image, noIndex}: GivenSeo): Seo {
  return {
    title: plainText(title),
    description: plainText(description),
    canonical: asText(canonical),
    image: asText(image),
    noIndex,
  }
}

/** Plugins keep the id after the category has been taken off the post. */
export function setPrimaryCategory(item: Post | Term, stored: unknown): void {
  const id = optionalId(stored)
  if (item.kind === 'post' && id && item.terms.category?.includes(id)) item.primaryCategoryId ??= id
}

/** A site that changed its SEO plugin has the meta of both. What an earlier plugin in `PLUGINS` gave stands. */
function addSeo(item: Post | Term, seo: Seo): void {
  const {title, description, canonical, image, noIndex, unresolved = []} = item.seo ?? {}
  item.seo = {
    title: title || seo.title,
    description: description || seo.description,
    canonical: canonical || seo.canonical,
    image: image || seo.image,
    noIndex: noIndex || seo.noIndex,
    unresolved: title && description ? unresolved : [...unresolved, ...(seo.unresolved ?? [])],
  }
}

/** The export hooks of a plugin that keeps its SEO values in meta. `fill` resolves the variables in them. */
export function seoFromMeta(
  read: (item: Post | Term) => GivenSeo,
  fill: (seo: Seo, item: Post | Term) => Seo = (seo) => seo,
): ExportHooks {
  return {
    extend(item) {
      if (!isPostOrTerm(item)) return
      const given = read(item)
      setPrimaryCategory(item, given.primaryCategory)
      const seo = toSeo(given)
      addSeo(item, seo.title || seo.description ? fill(seo, item) : seo)
    },
  }
}
