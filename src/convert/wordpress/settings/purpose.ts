import {type Fields, memoize} from '../../../lib/values.ts'
import type {Purpose} from '../../rebuild.ts'

// Some makers run the words of a name together, so these look for parts of words.
const FORM =
  /(?<!plat|trans|per|in|uni)forms?(\b|\d|idable|inator)|\bcf ?7|\bcontact( us)?$|subscri(be|ption)|newsletter|mailchimp|sign ?up|\blog ?in\b|regist(er|ration)|search|survey|\bpoll|\bquiz|optin|donat(e|ion)/
const SHOP = /product|\bcart\b|checkout|woocommerce|\bwoo\b|\bwc\b|\bshop$|wishlist|my account|\bedd\b/
const LISTING =
  /posts|post ?(grid|list|carousel|slider|loop|block|masonry|tab|timeline|template|navigation)|blog|portfolio|recent|latest|related|archives?\b|categories|\bquery|\bloop\b|feed\b|\brss\b|instagram|tag cloud|events|courses|comments|sidebar|\b(nav )?menu$|navigation$|sitemap|page list|magazine|entries|calendar|(basic|masonry) grid/
const FORM_SETTING = /^(\w+_)?form(_?(id|fields|list))?$/i
const QUERY_SETTING = /per_?page|posts?_?(number|count|type|to_?show)|number_?(of_)?posts|^order_?by$|^query/i

/** With no content of its own, an element that counts or filters items shows some that are stored elsewhere. */
export function countsItems(settings: Fields): boolean {
  return Object.keys(settings).some((key) =>
    /^(items|limit|count|number|columns?|p+age|cat(egor\w+|_slug)?)$/.test(key),
  )
}

type Kind = Exclude<Purpose, 'other'> | undefined

const purposeOfName = memoize((name): Kind => {
  if (FORM.test(name)) return 'form'
  if (SHOP.test(name)) return 'shop'
  return LISTING.test(name) ? 'listing' : undefined
})

/** What an element is for, if it is of a kind that only the old site can run. */
export function purposeOf(name: string, settings: Fields): Kind {
  const keys = Object.keys(settings).filter((key) => settings[key] !== '')
  if (keys.some((key) => FORM_SETTING.test(key))) return 'form'
  // -1 is WordPress's word for "all posts".
  const isQuery = (key: string): boolean =>
    QUERY_SETTING.test(key) || (settings[key] === '-1' && /num|count|limit|page|item|post/.test(key))
  return purposeOfName(name) ?? (keys.some(isQuery) ? 'listing' : undefined)
}
