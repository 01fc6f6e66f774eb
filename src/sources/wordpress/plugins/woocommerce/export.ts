import {htmlToLines} from '../../../../lib/html-text.ts'
import {capitalize, percentDecode, slugify} from '../../../../lib/text.ts'
import {addTo, asFields, asObjects, asText, type Fields} from '../../../../lib/values.ts'
import {optionalId, plainText, validIds} from '../../common/values.ts'
import type {Post} from '../../site.ts'
import type {PostRow, WxrIndex} from '../../wxr/wxr-index.ts'
import {metaOf, orderOf, termSlugsOf, type XmlRecord} from '../../wxr/xml-record.ts'
import {numberIn} from '../fields.ts'
import {addGap} from '../helpers.ts'
import type {ExportHooks} from '../plugin.ts'
import {addProduct, type Offer, type Product, type Variation} from './product.ts'

const idsIn = (stored: unknown): string[] => validIds([stored].flat().flatMap((ids) => asText(ids).split(',')))

const pricesIn = (meta: Fields): number[] => [meta._price].flat().flatMap((price) => numberIn(price) ?? [])

const termName = ({terms}: WxrIndex, taxonomy: string, slug: string): string =>
  plainText(terms.find(taxonomy, slug)?.name || percentDecode(slug))

/** The name of a shop-wide attribute is in a table that no export holds, so it is made from the slug. */
const attributeName = (name: string): string =>
  name.startsWith('pa_') ? capitalize(percentDecode(name.slice(3)).replace(/[-_]/g, ' ')) : plainText(name)

function offerIn(meta: Fields): Offer {
  const prices = pricesIn(meta)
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

function toVariation(meta: Fields, attributes: Fields[], productSku: string, wxr: WxrIndex): Variation {
  const chosen = Object.entries(meta).flatMap(([key, stored]) => {
    const slug = percentDecode(/^attribute_(.+)/.exec(key)?.[1] ?? '')
    if (!slug) return []
    const attribute = attributes.find(({name}) => name === slug || slugify(asText(name)) === slugify(slug))
    const value = slug.startsWith('pa_') ? termName(wxr, slug, asText(stored)) : plainText(stored)
    return {name: attributeName(asText(attribute?.name) || slug), value}
  })
  return {
    ...offerIn(meta),
    sku: asText(meta._sku) || productSku,
    attributes: chosen,
    imageId: optionalId(meta._thumbnail_id),
    description: htmlToLines(asText(meta._variation_description)),
  }
}

function toProduct({meta}: Post, record: XmlRecord, variationRows: PostRow[], wxr: WxrIndex): Product {
  const attributes = asObjects(Object.values(asFields(meta._product_attributes)))
  attributes.sort((a, b) => Number(a.position) - Number(b.position))
  const shown = attributes.filter((attribute) => Number(attribute.is_visible) || Number(attribute.is_variation))
  const valuesOf = ({name, value, is_taxonomy: isShared}: Fields): string[] =>
    Number(isShared)
      ? termSlugsOf(record, asText(name)).map((slug) => termName(wxr, asText(name), slug))
      : asText(value).split('|').map(plainText).filter(Boolean)
  const variations = variationRows.map((row) => wxr.record(row)).sort((a, b) => orderOf(a) - orderOf(b))
  return {
    ...offerIn(meta),
    type: termSlugsOf(record, 'product_type')[0],
    prices: Array.isArray(meta._price) ? pricesIn(meta) : undefined,
    galleryIds: idsIn(meta._product_image_gallery),
    attributes: shown.map((attribute) => ({name: attributeName(asText(attribute.name)), values: valuesOf(attribute)})),
    variations: variations.map((variation) => toVariation(metaOf(variation), attributes, asText(meta._sku), wxr)),
    externalUrl: asText(meta._product_url),
    groupedIds: idsIn(meta._children),
    upsellIds: idsIn(meta._upsell_ids),
    crossSellIds: idsIn(meta._crosssell_ids),
  }
}

export function readExport(wxr: WxrIndex): ExportHooks {
  const variationsByProduct = new Map<string, PostRow[]>()
  for (const row of wxr.ofType('product_variation'))
    if (row.parentId && row.status === 'publish') addTo(variationsByProduct, row.parentId, row)
  // Other plugins, and themes, have a type named `product` too.
  const isShop = wxr.terms.ofTaxonomy('product_type').length > 0
  return {
    roleOf: (type) => (isShop && /^product(_(cat|tag|brand))?$/.test(type) ? 'public' : undefined),
    soldFiles() {
      const rows = [...wxr.ofType('product'), ...wxr.ofType('product_variation')]
      const files = rows.flatMap((row) => Object.values(asFields(metaOf(wxr.record(row))._downloadable_files)))
      return asObjects(files).map(({file}) => asText(file))
    },
    extend(item, record) {
      if (item.kind === 'comment' && record) item.rating = numberIn(metaOf(record).rating) || undefined
      if (item.kind !== 'post' || item.type !== 'product' || !record) return
      if (!isShop && !('_price' in item.meta)) return
      addProduct(item, toProduct(item, record, variationsByProduct.get(item.id) ?? [], wxr))
      addGap(item, {fields: ['currency']})
    },
  }
}
