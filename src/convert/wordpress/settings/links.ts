import {element} from '../../../lib/markup.ts'
import {type Link, ofKind, type Part} from './parts.ts'

export function linked(html: string, link: Link | undefined, className?: string): string {
  if (!className && (!link || /<a\s/i.test(html))) return html
  return element('a', {class: className, href: link?.href, target: link?.newTab ? '_blank' : '', rel: link?.rel}, html)
}

/** Hands out an element's links: to each button the one that is named most like it, and the rest in turn. */
export function linksOf(parts: Part[]): {take(user?: Part): Link | undefined; left: (Part & {kind: 'link'})[]} {
  const left = ofKind(parts, 'link')
  function take(user?: Part): Link | undefined {
    const likeness = ({words, series}: Part): number =>
      user ? words.filter((word) => user.words.includes(word)).length + (series === user.series ? 2 : 0) : 0
    const [best] = left.slice(0, 20).sort((one, other) => likeness(other) - likeness(one))
    return best && left.splice(left.indexOf(best), 1)[0]?.link
  }
  return {take, left}
}

/** Whether a link is that of the element as a whole, and no button's or social profile's. */
export function isMainLink({words, link}: Part & {kind: 'link'}, title: string | undefined): boolean {
  if (link.label && link.label !== title) return false
  const isNamedLink = words.length < 4 && words.some((word) => /^(link|url|href)$/.test(word))
  return isNamedLink && !/face|twit|insta|linked|tube/.test(words.join())
}
