import {element} from '../../../lib/markup.ts'
import {wordSet} from '../../words.ts'
import type {Link, Part, PartOf} from './parts.ts'

const LINK_WORDS = wordSet('link url href')
/** More would make the search for each button's link quadratic. */
const MOST_COMPARED = 20

export function withLink(html: string, link: Link | undefined, className?: string): string {
  if (!className && (!link || /<a\s/i.test(html))) return html
  return element('a', {class: className, href: link?.href, target: link?.newTab ? '_blank' : '', rel: link?.rel}, html)
}

/** Takes out of `links` the link that is named most like the part `taker`, or else the first. */
export function takeLink(links: PartOf<'link'>[], taker?: Part): Link | undefined {
  const likeness = ({setting}: Part): number => {
    const sharedWords = setting.words.filter((word) => taker?.setting.words.includes(word))
    return sharedWords.length + (setting.series === taker?.setting.series ? 2 : 0)
  }
  const [best] = links.slice(0, MOST_COMPARED).sort((one, other) => likeness(other) - likeness(one))
  return best && links.splice(links.indexOf(best), 1)[0]?.link
}

/** Takes out of `links` the link of the element as a whole, which is no button's or social profile's. */
export function takeMainLink(links: PartOf<'link'>[], title: string | undefined): Link | undefined {
  const main = links.find(({setting, link}) => {
    if (link.label && link.label !== title) return false
    return (
      setting.words.length < 4 && setting.words.some((word) => LINK_WORDS.has(word)) && !setting.is('socialProfile')
    )
  })
  return main && takeLink(links, main)
}
