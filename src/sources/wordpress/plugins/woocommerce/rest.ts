import type {Problem} from '../../../../lib/errors.ts'
import {htmlToLines, htmlToText} from '../../../../lib/html-text.ts'
import {asFields, asList, asObjects, asText, type Fields} from '../../../../lib/values.ts'
import {optionalId} from '../../common/values.ts'
import type {Query} from '../../rest/api.ts'
import {collect, listAll, listChosen} from '../../rest/pages.ts'
import type {Post} from '../../site.ts'
import {addGap, addWarning, numberIn} from '../fields.ts'
import type {RestAccess, RestReading} from '../plugin.ts'
import {addProduct, type Offer, PRODUCT_FIELDS, type Product, type Variation} from './product.ts'
import {fromStoreApi, sizesIn, toReview} from './store-api.ts'

const STORE = 'wc/store/v1/products'
/** For a shop's managers. It has drafts too, and prices as they were entered. */
const MANAGED = 'wc/v3/products'

const byId = (answers: Fields[]): Map<string, Fields> => new Map(answers.map((answer) => [asText(answer.id), answer]))

function managedOffer(answer: Fields): Offer {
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

function managedVariation(answer: Fields, featuredId: string | undefined): Variation {
  const imageId = optionalId(asFields(answer.image).id)
  return {
    ...managedOffer(answer),
    attributes: asObjects(answer.attributes).map(({name, option}) => ({
      name: htmlToText(asText(name)),
      value: htmlToText(asText(option)),
    })),
    imageId: imageId === featuredId ? undefined : imageId,
    description: htmlToLines(asText(answer.description)),
  }
}

function managedProduct(answer: Fields, featuredId: string | undefined, variations: Fields[]): Product {
  const ids = (name: string): string[] => asList(answer[name]).map(asText)
  const shown = asObjects(answer.attributes).filter(({visible, variation}) => visible || variation)
  const inOrder = variations.toSorted((a, b) => Number(a.menu_order) - Number(b.menu_order))
  return {
    ...managedOffer(answer),
    type: asText(answer.type),
    galleryIds: asObjects(answer.images)
      .flatMap(({id}) => optionalId(id) ?? [])
      .slice(featuredId ? 1 : 0),
    attributes: shown.map(({name, options}) => ({
      name: htmlToText(asText(name)),
      values: asList(options).map((option) => htmlToText(asText(option))),
    })),
    variations: inOrder.map((variation) => managedVariation(variation, featuredId)),
    externalUrl: asText(answer.external_url),
    groupedIds: ids('grouped_products'),
    upsellIds: ids('upsell_ids'),
    crossSellIds: ids('cross_sell_ids'),
  }
}

export function readRest(site: RestAccess): RestReading {
  if (!site.has('wc/')) return {}
  const {api} = site
  let isManager = site.capabilities?.manage_woocommerce === true
  let currency: Promise<string> | undefined

  const chosen = (
    route: string,
    query: Query,
    ids: string[],
    onRefusal: (problem: Problem) => void,
  ): Promise<Fields[]> => collect(listChosen(api, route, query, 'include', ids), onRefusal)
  const managedVariations = (id: unknown, query: Query): Promise<Fields[]> =>
    collect(listAll(api, `${MANAGED}/${asText(id)}/variations`, query), (problem) => {
      throw problem
    })

  /** Returns the products that it could not read. */
  async function readAsManager(posts: Post[]): Promise<Post[]> {
    const ids = isManager ? posts.map(({id}) => id) : []
    const answers = byId(await chosen(MANAGED, {status: 'any'}, ids, () => (isManager = false)))
    if (!answers.size) return posts
    currency ??= api.get('wc/v3/data/currencies/current').then(({data}) => asText(asFields(data).code))
    const reading = posts.map(async (post) => {
      const answer = answers.get(post.id)
      if (!answer) return
      const variations = asList(answer.variations).length ? await managedVariations(post.id, {status: 'publish'}) : []
      addProduct(post, {...managedProduct(answer, post.featuredMediaId, variations), currency: await currency})
    })
    await Promise.all(reading)
    return posts.filter(({id}) => !answers.has(id))
  }

  async function readAsVisitor(posts: Post[]): Promise<void> {
    let refused: Problem | undefined
    const onRefusal = (problem: Problem): void => {
      refused = problem
    }
    const answers = byId(
      await chosen(
        STORE,
        {},
        posts.map(({id}) => id),
        onRefusal,
      ),
    )
    const variationIds = [...answers.values()].flatMap(({variations}) =>
      asObjects(variations).map(({id}) => asText(id)),
    )
    const variations = byId(await chosen(STORE, {type: 'variation'}, variationIds, onRefusal))
    for (const post of posts) {
      const answer = answers.get(post.id)
      if (answer) addProduct(post, fromStoreApi(answer, post.featuredMediaId, variations))
      if (refused)
        addGap(post, {fields: answer ? ['variations'] : PRODUCT_FIELDS, refusal: site.refusal(STORE, refused)})
      else
        addGap(post, {
          fields: answer ? ['stockQuantity', 'upsells', 'crossSells', 'weight', 'dimensions'] : PRODUCT_FIELDS,
        })
      if (!answer && !refused)
        addWarning(post, {
          code: 'product-hidden',
          message: 'The shop does not show this caller a product’s price and stock.',
          advice: 'Import with a shop manager’s WP_USER and WP_APP_PASSWORD, or from an export file.',
        })
    }
  }

  return {
    async extend(batch) {
      const posts = batch.flatMap(({item}) => (item.kind === 'post' && item.type === 'product' ? item : []))
      await readAsVisitor(await readAsManager(posts))
    },
    async comments() {
      return (await collect(listAll(api, `${STORE}/reviews`, {}), () => {})).map(toReview)
    },
    async soldFiles() {
      const query = {status: 'any', _fields: 'id,downloads,variations'}
      const products = isManager ? await collect(listAll(api, MANAGED, query), () => {}) : []
      const variable = products.filter(({variations}) => asList(variations).length)
      const variations = await Promise.all(variable.map(({id}) => managedVariations(id, query)))
      return [...products, ...variations.flat()].flatMap(({downloads}) =>
        asObjects(downloads).map(({file}) => asText(file)),
      )
    },
  }
}
