import type {FieldValue, Post} from '../../site.ts'
import {addFields, group, list, type OptionalFields, plain} from '../fields.ts'

/** What a product and each of its variations have. Prices are in the shop's currency. */
export interface Offer {
  sku?: string
  price?: number
  regularPrice?: number
  salePrice?: number
  /** `instock`, `outofstock` or `onbackorder`. */
  stockStatus?: string
  stockQuantity?: number
  weight?: number
  dimensions?: {length?: number; width?: number; height?: number}
}

export interface Variation extends Offer {
  /** Those left out may be any. */
  attributes: {name: string; value: string}[]
  imageId?: string
  description?: string
}

export interface Product extends Offer {
  /** `simple`, `variable`, `grouped` or `external`. */
  type?: string
  currency?: string
  /** The prices of its variations, where those are not given. */
  prices?: number[]
  galleryIds: string[]
  attributes: {name: string; values: string[]}[]
  variations: Variation[]
  externalUrl?: string
  groupedIds: string[]
  upsellIds: string[]
  crossSellIds: string[]
}

const image = (id: string | undefined): FieldValue | undefined => (id ? {kind: 'image', id} : undefined)
const posts = (ids: string[]): FieldValue | undefined => list(ids.map((id) => ({kind: 'post', id})))

function offerFields({
  sku,
  price,
  regularPrice,
  salePrice,
  stockStatus,
  stockQuantity,
  weight,
  dimensions,
}: Offer): OptionalFields {
  return {
    sku: plain(sku),
    price: plain(price),
    regularPrice: plain(regularPrice),
    salePrice: plain(salePrice),
    stockStatus: plain(stockStatus),
    stockQuantity: plain(stockQuantity),
    weight: plain(weight),
    dimensions: group({
      length: plain(dimensions?.length),
      width: plain(dimensions?.width),
      height: plain(dimensions?.height),
    }),
  }
}

function variationValue(variation: Variation): FieldValue | undefined {
  const chosen = variation.attributes.filter(({value}) => value)
  const attributes = chosen.map(({name, value}) =>
    group({name: plain(name), value: plain(value)}, 'variationAttribute'),
  )
  const fields = {
    attributes: list(attributes),
    image: image(variation.imageId),
    description: plain(variation.description),
  }
  return group({...offerFields(variation), ...fields}, 'variation')
}

function productFields(product: Product): OptionalFields {
  const prices = [...(product.prices ?? []), ...product.variations.flatMap(({price}) => price ?? [])]
  const [min, max] = [Math.min(...prices), Math.max(...prices)]
  const attributes = product.attributes.map(({name, values}) =>
    group({name: plain(name), values: plain(values)}, 'productAttribute'),
  )
  // A product with variations has no price of its own, and is shown from the lowest.
  const own = prices.length ? {...product, price: min, regularPrice: undefined, salePrice: undefined} : product
  return {
    ...offerFields(own),
    priceRange: min < max ? group({min: plain(min), max: plain(max)}) : undefined,
    currency: plain(product.currency),
    productType: plain(product.type),
    gallery: list(product.galleryIds.map(image)),
    attributes: list(attributes),
    variations: list(product.variations.map(variationValue)),
    externalUrl: plain(product.externalUrl),
    groupedProducts: posts(product.groupedIds),
    upsells: posts(product.upsellIds),
    crossSells: posts(product.crossSellIds),
  }
}

const NO_PRODUCT = {galleryIds: [], attributes: [], variations: [], groupedIds: [], upsellIds: [], crossSellIds: []}
export const PRODUCT_FIELDS = Object.keys(productFields(NO_PRODUCT))

/** The same fields, whichever way the product was read. */
export function addProduct(post: Post, product: Product): void {
  addFields(post, productFields(product), 'shop')
}
