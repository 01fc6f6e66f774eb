import {htmlToLines} from '../../../../lib/html-text.ts'
import {asFields, asList, asObjects, asText, type Fields} from '../../../../lib/values.ts'
import {optionalId, plainText} from '../../common/values.ts'
import {numberIn} from '../fields.ts'
import type {Offer, Product, Variation} from './product.ts'
import {imageIdsIn, sizesIn} from './store-api.ts'

// `wc/v3` is for a shop's managers. It has drafts too, and prices as they were entered.

function offerIn(answer: Fields): Offer {
  return {
    ...sizesIn(answer),
    sku: asText(answer.sku),
    price: numberIn(answer.price),
    regularPrice: numberIn(answer.regular_price),
    salePrice: numberIn(answer.sale_price),
    stockStatus: asText(answer.stock_status),
    stockQuantity: answer.manage_stock === true ? numberIn(answer.stock_quantity) : undefined,
  }
}

function toVariation(answer: Fields, featuredId: string | undefined): Variation {
  const imageId = optionalId(asFields(answer.image).id)
  return {
    ...offerIn(answer),
    attributes: asObjects(answer.attributes).map(({name, option}) => ({
      name: plainText(name),
      value: plainText(option),
    })),
    imageId: imageId === featuredId ? undefined : imageId,
    description: htmlToLines(asText(answer.description)),
  }
}

export function fromAdminApi(answer: Fields, featuredId: string | undefined, variations: Fields[]): Product {
  const ids = (name: string): string[] => asList(answer[name]).map(asText)
  const shown = asObjects(answer.attributes).filter(({visible, variation}) => visible || variation)
  const inOrder = variations.toSorted((a, b) => Number(a.menu_order) - Number(b.menu_order))
  return {
    ...offerIn(answer),
    type: asText(answer.type),
    galleryIds: imageIdsIn(answer).slice(featuredId ? 1 : 0),
    attributes: shown.map(({name, options}) => ({name: plainText(name), values: asList(options).map(plainText)})),
    variations: inOrder.map((variation) => toVariation(variation, featuredId)),
    externalUrl: asText(answer.external_url),
    groupedIds: ids('grouped_products'),
    upsellIds: ids('upsell_ids'),
    crossSellIds: ids('cross_sell_ids'),
  }
}
