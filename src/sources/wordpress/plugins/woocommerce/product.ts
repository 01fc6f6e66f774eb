import type {FieldValue, Post} from '../../site.ts'
import {addFields, group, list, type OptionalFields, plain, plainGroup, postReferences} from '../fields.ts'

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
  /** An attribute that is left out may have any value. */
  attributes: {name: string; value: string}[]
  imageId?: string
  description?: string
}

export interface Product extends Offer {
  /** `simple`, `variable`, `grouped` or `external`. */
  type?: string
  currency?: string
  /** The variations' prices, where the source gives them with the product. */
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

function offerFields(offer: Offer): OptionalFields {
  return {
    sku: plain(offer.sku),
    price: plain(offer.price),
    regularPrice: plain(offer.regularPrice),
    salePrice: plain(offer.salePrice),
    stockStatus: plain(offer.stockStatus),
    stockQuantity: plain(offer.stockQuantity),
    weight: plain(offer.weight),
    dimensions: plainGroup(offer.dimensions ?? {}),
  }
}

function variationValue({attributes, imageId, description, ...offer}: Variation): FieldValue | undefined {
  const chosen = attributes.filter(({value}) => value).map((attribute) => plainGroup(attribute, 'variationAttribute'))
  const fields = {attributes: list(chosen), image: image(imageId), description: plain(description)}
  return group({...offerFields(offer), ...fields}, 'variation')
}

function productFields(product: Product): OptionalFields {
  const prices = [...(product.prices ?? []), ...product.variations.flatMap(({price}) => price ?? [])]
  const [min, max] = [Math.min(...prices), Math.max(...prices)]
  // A product with variations has no price of its own, and is shown with their lowest price.
  const own = prices.length ? {...product, price: min, regularPrice: undefined, salePrice: undefined} : product
  return {
    ...offerFields(own),
    priceRange: min < max ? plainGroup({min, max}) : undefined,
    currency: plain(product.currency),
    productType: plain(product.type),
    gallery: list(product.galleryIds.map(image)),
    attributes: list(product.attributes.map((attribute) => plainGroup(attribute, 'productAttribute'))),
    variations: list(product.variations.map(variationValue)),
    externalUrl: plain(product.externalUrl),
    groupedProducts: postReferences(product.groupedIds),
    upsells: postReferences(product.upsellIds),
    crossSells: postReferences(product.crossSellIds),
  }
}

const NO_PRODUCT = {galleryIds: [], attributes: [], variations: [], groupedIds: [], upsellIds: [], crossSellIds: []}
export const PRODUCT_FIELDS = Object.keys(productFields(NO_PRODUCT))

/** A product gets the same fields, whichever way it was read. */
export function addProduct(post: Post, product: Product): void {
  addFields(post, productFields(product), 'shop')
}
