import type {Problem} from '../../../../lib/errors.ts'
import {asFields, asList, asObjects, asText, type Fields} from '../../../../lib/values.ts'
import {once} from '../../common/values.ts'
import type {Query} from '../../rest/api.ts'
import {fetchItems} from '../../rest/lists.ts'
import type {Post} from '../../site.ts'
import {addGap, addWarning, postsIn} from '../helpers.ts'
import type {RestAccess, RestHooks} from '../plugin.ts'
import {fromAdminApi} from './admin-api.ts'
import {addProduct, PRODUCT_FIELDS} from './product.ts'
import {fromStoreApi, toReview} from './store-api.ts'

const STORE = 'wc/store/v1/products'
const ADMIN = 'wc/v3/products'
const HIDDEN_FROM_VISITORS = ['stockQuantity', 'upsells', 'crossSells', 'weight', 'dimensions']

const byId = (answers: Fields[]): Map<string, Fields> => new Map(answers.map((answer) => [asText(answer.id), answer]))

async function readAsVisitor(posts: Post[], site: RestAccess): Promise<void> {
  let refused: Problem | undefined
  const fetchByIds = async (ids: string[], query: Query = {}): Promise<Map<string, Fields>> =>
    byId(await fetchItems(site.api, STORE, {query, ids}, (problem) => (refused = problem)))
  const answers = await fetchByIds(posts.map(({id}) => id))
  const variationIds = [...answers.values()].flatMap(({variations}) => asObjects(variations).map(({id}) => asText(id)))
  const variations = await fetchByIds(variationIds, {type: 'variation'})
  for (const post of posts) {
    const answer = answers.get(post.id)
    if (answer) addProduct(post, fromStoreApi(answer, post.featuredMediaId, variations))
    if (refused) addGap(post, {fields: answer ? ['variations'] : PRODUCT_FIELDS, refusal: site.refusal(STORE, refused)})
    else addGap(post, {fields: answer ? HIDDEN_FROM_VISITORS : PRODUCT_FIELDS})
    if (!answer && !refused)
      addWarning(post, {
        code: 'product-hidden',
        message: 'The shop does not show this caller a product’s price and stock.',
        advice: 'Import with a shop manager’s WP_USER and WP_APP_PASSWORD, or from an export file.',
      })
  }
}

export function readRest(site: RestAccess): RestHooks {
  if (!site.has('wc/')) return {}
  const {api} = site
  let isManager = site.capabilities?.manage_woocommerce === true
  const readCurrency = once(async () => asText(asFields((await api.get('wc/v3/data/currencies/current')).data).code))

  async function variationsOf({id, variations}: Fields, query: Query): Promise<Fields[]> {
    if (!asList(variations).length) return []
    return fetchItems(api, `${ADMIN}/${asText(id)}/variations`, {query}, (problem) => {
      throw problem
    })
  }

  /** Returns the products that could not be read this way. */
  async function readAsManager(posts: Post[]): Promise<Post[]> {
    const ids = isManager ? posts.map(({id}) => id) : []
    const answers = byId(await fetchItems(api, ADMIN, {query: {status: 'any'}, ids}, () => (isManager = false)))
    const reading = posts.map(async (post) => {
      const answer = answers.get(post.id)
      if (!answer) return
      const [currency, variations] = await Promise.all([readCurrency(), variationsOf(answer, {status: 'publish'})])
      addProduct(post, {...fromAdminApi(answer, post.featuredMediaId, variations), currency})
    })
    await Promise.all(reading)
    return posts.filter(({id}) => !answers.has(id))
  }

  return {
    async extend(batch) {
      const products = postsIn(batch).flatMap(({item}) => (item.type === 'product' ? item : []))
      await readAsVisitor(await readAsManager(products), site)
    },
    comments: async () => (await fetchItems(api, `${STORE}/reviews`, {})).map(toReview),
    async soldFiles() {
      const query = {status: 'any', _fields: 'id,downloads,variations'}
      const products = isManager ? await fetchItems(api, ADMIN, {query}) : []
      const variations = await Promise.all(products.map((product) => variationsOf(product, query)))
      const downloads = [...products, ...variations.flat()].flatMap((offer) => asObjects(offer.downloads))
      return downloads.map(({file}) => asText(file))
    },
  }
}
