import {htmlToLines, htmlToText} from '../../../../lib/html-text.ts'
import {capitalize, percentDecode, slugify} from '../../../../lib/text.ts'
import {addTo, asFields, asObjects, asText, type Fields} from '../../../../lib/values.ts'
import {optionalId} from '../../common/values.ts'
import type {Post} from '../../site.ts'
import {uploadPath} from '../../uploads.ts'
import {usedTerms} from '../../wxr/terms.ts'
import {type Card, type Catalogue, metaOf, value} from '../../wxr/wxr-index.ts'
import type {XmlRecord} from '../../wxr/xml-record.ts'
import {addGap, numberIn} from '../fields.ts'
import type {ExportReading} from '../plugin.ts'
import {addProduct, type Offer, type Product, type Variation} from './product.ts'

const idsIn = (stored: unknown): string[] =>
  [stored]
    .flat()
    .flatMap((ids) => asText(ids).split(','))
    .flatMap((id) => optionalId(id) ?? [])

/** The name of a shop-wide attribute is in a table that no export holds, so it is made from the slug. */
const attributeName = (name: string): string =>
  name.startsWith('pa_') ? capitalize(percentDecode(name.slice(3)).replace(/[-_]/g, ' ')) : htmlToText(name)

function offerIn(meta: Fields): Offer {
  const prices = [meta._price].flat().flatMap((price) => numberIn(price) ?? [])
  return {
    sku: asText(meta._sku),
    price: prices.length ? Math.min(...prices) : undefined,
    regularPrice: numberIn(meta._regular_price),
    salePrice: numberIn(meta._sale_price),
    stockStatus: asText(meta._stock_status),
    stockQuantity: meta._manage_stock === 'yes' ? numberIn(meta._stock) : undefined,
    weight: numberIn(meta._weight),
    dimensions: {length: numberIn(meta._length), width: numberIn(meta._width), height: numberIn(meta._height)},
  }
}

export function readExport(catalogue: Catalogue): ExportReading {
  const variationsByProduct = new Map<string, Card[]>()
  for (const card of catalogue.ofType('product_variation'))
    if (card.parentId && card.status === 'publish') addTo(variationsByProduct, card.parentId, card)
  let soldPaths: Set<string> | undefined

  const termName = (taxonomy: string, slug: string): string =>
    htmlToText(catalogue.terms.find(taxonomy, slug)?.name || percentDecode(slug))

  function toVariation(record: XmlRecord, attributes: Fields[], parent: Offer): Variation {
    const meta = metaOf(record)
    const chosen = Object.entries(meta).flatMap(([key, stored]) => {
      const slug = percentDecode(/^attribute_(.+)/.exec(key)?.[1] ?? '')
      const own = attributes.find(({name}) => name === slug || slugify(asText(name)) === slugify(slug))
      const text = slug.startsWith('pa_') ? termName(slug, asText(stored)) : htmlToText(asText(stored))
      return slug ? [{name: attributeName(asText(own?.name) || slug), value: text}] : []
    })
    const offer = offerIn(meta)
    return {
      ...offer,
      sku: offer.sku || parent.sku,
      attributes: chosen,
      imageId: optionalId(meta._thumbnail_id),
      description: htmlToLines(asText(meta._variation_description)),
    }
  }

  function toProduct({id, meta}: Post, record: XmlRecord): Product {
    const attributes = asObjects(Object.values(asFields(meta._product_attributes))).sort(
      (a, b) => Number(a.position) - Number(b.position),
    )
    const valuesOf = ({name, value: text, is_taxonomy: isShared}: Fields): string[] =>
      Number(isShared)
        ? usedTerms(record, asText(name)).map((slug) => termName(asText(name), slug))
        : asText(text).split('|').map(htmlToText).filter(Boolean)
    const shown = attributes.filter(
      ({is_visible: isVisible, is_variation: varies}) => Number(isVisible) || Number(varies),
    )
    const variations = (variationsByProduct.get(id) ?? []).map((card) => catalogue.record(card))
    variations.sort((a, b) => Number(value(a, 'wp:menu_order')) - Number(value(b, 'wp:menu_order')))
    const offer = offerIn(meta)
    return {
      ...offer,
      type: usedTerms(record, 'product_type')[0],
      prices: Array.isArray(meta._price) ? meta._price.flatMap((price) => numberIn(price) ?? []) : undefined,
      galleryIds: idsIn(meta._product_image_gallery),
      attributes: shown.map((attribute) => ({
        name: attributeName(asText(attribute.name)),
        values: valuesOf(attribute),
      })),
      variations: variations.map((variation) => toVariation(variation, attributes, offer)),
      externalUrl: asText(meta._product_url),
      groupedIds: idsIn(meta._children),
      upsellIds: idsIn(meta._upsell_ids),
      crossSellIds: idsIn(meta._crosssell_ids),
    }
  }

  function readSoldPaths(): Set<string> {
    const cards = [...catalogue.ofType('product'), ...catalogue.ofType('product_variation')]
    const files = cards.flatMap((card) => Object.values(asFields(metaOf(catalogue.record(card))._downloadable_files)))
    return new Set(asObjects(files).map(({file}) => uploadPath(asText(file))))
  }

  // Other plugins, and themes, have a type of this name too.
  const isShop = catalogue.terms.rows.some(({taxonomy}) => taxonomy === 'product_type')
  return {
    roleOf: (type) => (isShop && /^product(_(cat|tag|brand))?$/.test(type) ? 'public' : undefined),
    sells(url) {
      soldPaths ??= readSoldPaths()
      return soldPaths.has(uploadPath(url))
    },
    extend(item, record) {
      if (item.kind === 'comment' && record) item.rating = numberIn(metaOf(record).rating) || undefined
      if (item.kind !== 'post' || item.type !== 'product' || !record) return
      if (!isShop && !('_price' in item.meta)) return
      addProduct(item, toProduct(item, record))
      addGap(item, {fields: ['currency']})
    },
  }
}
