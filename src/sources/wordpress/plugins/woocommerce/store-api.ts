import {htmlToLines} from '../../../../lib/html-text.ts'
import {asFields, asList, asObjects, asText, type Fields} from '../../../../lib/values.ts'
import {isoDate} from '../../common/dates.ts'
import {personName, plainText, validIds} from '../../common/values.ts'
import type {Comment} from '../../site.ts'
import {numberIn} from '../fields.ts'
import type {Offer, Product, Variation} from './product.ts'

// The Store API needs no credentials. It shows what a visitor sees: published products, at the prices on their pages.

/** Prices are in cents, or whatever the currency's smallest unit is. */
function amountIn(prices: Fields, given: unknown): number | undefined {
  const units = numberIn(given)
  return units === undefined ? undefined : units / 10 ** (Number(prices.currency_minor_unit) || 0)
}

export function sizesIn({weight, dimensions}: Fields): Pick<Offer, 'weight' | 'dimensions'> {
  const {length, width, height} = asFields(dimensions)
  return {
    weight: numberIn(weight),
    dimensions: {length: numberIn(length), width: numberIn(width), height: numberIn(height)},
  }
}

export const imageIdsIn = ({images}: Fields): string[] => validIds(asObjects(images).map(({id}) => id))

function stockStatusIn({is_on_backorder: isAwaited, is_in_stock: isInStock}: Fields): string {
  if (isAwaited) return 'onbackorder'
  return isInStock ? 'instock' : 'outofstock'
}

function offerIn(product: Fields): Offer {
  const prices = asFields(product.prices)
  // A product without a price has the price zero here.
  const isPriced = product.price_html !== '' || Number(prices.price) > 0
  const amount = (name: string): number | undefined => (isPriced ? amountIn(prices, prices[name]) : undefined)
  return {
    ...sizesIn(product),
    sku: asText(product.sku),
    price: amount('price'),
    regularPrice: amount('regular_price'),
    salePrice: product.on_sale ? amount('sale_price') : undefined,
    stockStatus: stockStatusIn(product),
    stockQuantity: numberIn(/\d+/.exec(asText(asFields(product.stock_availability).text))?.[0]),
  }
}

/** `answers` are the Store API's answers for variations, by id. */
export function fromStoreApi(product: Fields, featuredId: string | undefined, answers: Map<string, Fields>): Product {
  const prices = asFields(product.prices)
  const attributes = asObjects(product.attributes)
  function toVariation({id, attributes: chosen}: Fields): Variation {
    const answer = answers.get(asText(id))
    const named = asObjects(chosen).map(({name, value}) => {
      const terms = asObjects(attributes.find((attribute) => attribute.name === name)?.terms)
      return {name: plainText(name), value: plainText(terms.find(({slug}) => slug === value)?.name ?? value)}
    })
    return {
      ...(answer && offerIn(answer)),
      attributes: named,
      // A variation without an image of its own is given the product's.
      imageId: imageIdsIn(answer ?? {}).find((imageId) => imageId !== featuredId),
      description: htmlToLines(asText(answer?.description)),
    }
  }
  const variations = asObjects(product.variations).map(toVariation)
  const range = Object.values(asFields(prices.price_range)).flatMap((units) => amountIn(prices, units) ?? [])
  return {
    ...offerIn(product),
    type: asText(product.type),
    currency: asText(prices.currency_code),
    prices: range,
    galleryIds: imageIdsIn(product).slice(featuredId ? 1 : 0),
    attributes: attributes.map(({name, terms}) => ({
      name: plainText(name),
      values: asObjects(terms).map((term) => plainText(term.name)),
    })),
    variations,
    externalUrl: product.type === 'external' ? asText(asFields(product.add_to_cart).url) : undefined,
    groupedIds: asList(product.grouped_products).map(asText),
    upsellIds: [],
    crossSellIds: [],
  }
}

export function toReview(review: Fields): Comment {
  return {
    kind: 'comment',
    id: asText(review.id),
    postId: asText(review.product_id),
    authorName: personName(review.reviewer),
    authorUrl: '',
    date: isoDate(asText(review.date_created_gmt)),
    content: {rendered: asText(review.review)},
    rating: numberIn(review.rating) || undefined,
  }
}
