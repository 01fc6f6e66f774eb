import {htmlToText} from '../../../lib/html-text.ts'
import {element, escapeHtml} from '../../../lib/markup.ts'
import {toneIn} from '../../rules/callouts.ts'
import {isWorthKeeping, stemOf} from '../../rules/images.ts'
import {labelFor} from '../../rules/links.ts'
import {wordSet} from '../../words.ts'
import {figure, hasContent, heading, recording, wrap} from '../markup.ts'
import {assignRoles} from './assign-roles.ts'
import {NAMELESS} from './element-names.ts'
import {type Content, hasKind, type Image, type Link, type Owner, ofKind, type Part, type PartOf} from './parts.ts'

// Writes what was found as HTML. Settings come in any order, so the parts are put in the usual order: image, title,
// text, repeated items, buttons.

/** An element's HTML, before its name gives it a shape. */
interface Pieces {
  images: string
  title?: string
  /** Subtitles and figures. */
  lines: string[]
  text: string
  /** Repeated items, recordings, files, buttons and links. */
  closing: string
}

const LONGEST_TITLE = 200
const LONGEST_CELL = 80
const LINK_WORDS = wordSet('link url href')
/** More would make the search for each button's link quadratic. */
const MOST_COMPARED = 20

function withLink(html: string, link: Link | undefined, className?: string): string {
  if (!className && (!link || /<a\s/i.test(html))) return html
  return element('a', {class: className, href: link?.href, target: link?.newTab ? '_blank' : '', rel: link?.rel}, html)
}

/** Takes out of `links` the link that is named most like the part `taker`, or else the first. */
function takeLink(links: PartOf<'link'>[], taker?: Part): Link | undefined {
  const likeness = ({setting}: Part): number => {
    const sharedWords = setting.words.filter((word) => taker?.setting.words.includes(word))
    return sharedWords.length + (setting.series === taker?.setting.series ? 2 : 0)
  }
  const [best] = links.slice(0, MOST_COMPARED).sort((one, other) => likeness(other) - likeness(one))
  return best && links.splice(links.indexOf(best), 1)[0]?.link
}

/** Takes out of `links` the link of the element as a whole, which is no button's or social profile's. */
function takeMainLink(links: PartOf<'link'>[], title: string | undefined): Link | undefined {
  const main = links.find(({setting, link}) => {
    if (link.label && link.label !== title) return false
    const isNamedLink = setting.words.length < 4 && setting.words.some((word) => LINK_WORDS.has(word))
    return isNamedLink && !setting.is('socialProfile')
  })
  return main && takeLink(links, main)
}

/** Each image once, the background first. An image that `inner` shows already is left out. */
function writeImages(parts: Part[], link: Link | undefined, owner: Owner, inner: string): string {
  const {context, choices, missing} = owner
  const seen = new Set<string>()
  const write = ({url, id, alt}: Image, part: Part): string => {
    const attachment = id ? context.options.lookups?.attachment?.(id) : undefined
    const src = url ?? attachment?.url
    if (!src && id) missing.push(id)
    if (!src || seen.has(stemOf(src)) || inner.includes(`${stemOf(src)}.`)) return ''
    seen.add(stemOf(src))
    if (part.kind === 'background' && !isWorthKeeping(src, choices(), context)) return ''
    if (part.kind === 'images' && /\.(mp[34]|m4[av]|webm|mov|ogg|wav)$/i.test(src)) return recording(src)
    const caption = url ? undefined : attachment?.caption
    return figure(withLink(element('img', {src, alt: alt || attachment?.alt}), link), caption)
  }
  return [...ofKind(parts, 'background'), ...ofKind(parts, 'images')]
    .map((part) => {
      const figures = part.images.map((image) => write(image, part)).join('')
      return part.images.length > 1 ? figure(figures, '', 'gallery') : figures
    })
    .join('')
}

const inline = (html: string): string => html.replace(/<\/?(?:p|div|h[1-6])\b[^<>]*>/gi, ' ').trim()
const asButton = (label: string, link: Link | undefined): string => withLink(label, link, 'button-link')
const bySeries = (one: Part, other: Part): number => one.setting.series - other.setting.series

function writeTitle(html: string, tag: string | undefined, owner: Owner): string {
  if (/<(h[1-6]|ul|ol|table)\b/i.test(html) || html.length > LONGEST_TITLE) return wrap('div', owner.richText(html))
  if (tag && !tag.startsWith('h')) return wrap('p', inline(html))
  return heading(inline(html), tag, owner.name.is('heading') ? 'h2' : 'h3')
}

function isLine({parts}: Content): boolean {
  const [first, ...others] = parts.filter(({kind}) => kind !== 'link')
  return !first || (!others.length && 'html' in first && !/<(p|div|ul|h\d)\b|\n\n/.test(first.html))
}

/** Undefined unless each item has the same number of short texts. */
function asTable(items: Content[]): string | undefined {
  const isCell = (part: Part): boolean => 'html' in part && part.kind !== 'button' && part.html.length < LONGEST_CELL
  const width = items[0]?.parts.length ?? 0
  if (items.length < 2 || width < 3 || !items.every(({parts}) => parts.length === width && parts.every(isCell)))
    return undefined
  const writeCell = (part: Part): string => wrap('td', 'html' in part ? part.html : '')
  return wrap('table', items.map(({parts}) => wrap('tr', parts.map(writeCell).join(''))).join(''))
}

/** `panels`: the content of each item, where it is stored apart from the item. */
function writeItems(items: Content[], panels: string[], owner: Owner): string {
  if (!panels.length && !owner.name.is('button') && items.every(isLine)) {
    const lines = items.map((item) => writeContent({...item, titleTag: 'p'}, '', {...owner, name: NAMELESS}))
    return wrap('ul', lines.map((line) => wrap('li', line)).join(''))
  }
  const table = owner.name.is('tabular') && asTable(items)
  if (table) return table
  const html = items.map((item, index) => wrap('div', writeContent(item, panels[index] ?? '', owner, true))).join('')
  const isImage = ({parts}: Content): boolean => ofKind(parts, 'images', 'background', 'link').length === parts.length
  const isGallery = items.length > 1 && items.every(isImage)
  return (isGallery ? figure(html, '', 'gallery') : html) + panels.slice(items.length).join('')
}

/** The `panels` belong to the first list of items. */
function writeItemsAndMedia(parts: Part[], panels: string[], owner: Owner): string {
  return [
    ...ofKind(parts, 'items').map(({items}, index) => writeItems(items, index ? [] : panels, owner)),
    ...ofKind(parts, 'recording').map(({url}) => recording(url)),
    ...ofKind(parts, 'file').map(({url}) => wrap('div', element('a', {href: url}, escapeHtml(url)), 'file-download')),
  ].join('')
}

/** A link that no text, image or button has taken. */
function writeSpareLink(link: Link, owner: Owner): string {
  const label = link.label ?? escapeHtml(labelFor(link.href))
  return link.label || owner.name.is('button') ? asButton(label, link) : wrap('p', withLink(label, link))
}

function writePieces(parts: Part[], inner: string, panels: string[], owner: Owner): Pieces {
  const links = ofKind(parts, 'link')
  const buttons = ofKind(parts, 'button').map((part) => asButton(inline(part.html), takeLink(links, part)))
  const isLabel = owner.name.is('button') && !buttons.length && htmlToText(inner) !== '' && !/<(a|img)\s/i.test(inner)
  if (isLabel) buttons.push(asButton(inline(inner), takeLink(links)))
  const body = isLabel ? '' : inner

  const [title, ...otherTitles] = ofKind(parts, 'title')
  const hasImage = hasKind(parts, 'images')
  const caption = hasImage && !title ? ofKind(parts, 'text').find(({setting}) => setting.last === 'caption') : undefined
  const texts = ofKind(parts, 'text').filter((part) => part !== caption)
  // The element's own link goes on its title, or else on its image, or else on its only text.
  const isOneText = !title && !hasImage && texts.length + Number(hasContent(body)) === 1
  const mainLink = title || hasImage || isOneText ? takeMainLink(links, title?.html) : undefined
  const writeText = (html: string): string => wrap('div', withLink(html, isOneText ? mainLink : undefined))

  const figures = writeImages(parts, title ? undefined : mainLink, owner, body)
  const prose = [...otherTitles, ...texts].sort(bySeries).map(({html}) => writeText(owner.richText(html)))
  const spareLinks = links.map(({link}) => writeSpareLink(link, owner))
  return {
    images: caption ? figure(figures, caption.html) : figures,
    title: title && withLink(title.html, mainLink),
    lines: ofKind(parts, 'subtitle', 'figure').map(({html}) => inline(html)),
    text: prose.join('') + writeText(body),
    closing: writeItemsAndMedia(parts, panels, owner) + buttons.join('') + spareLinks.join(''),
  }
}

/** `inner` is the element's own content as HTML, or a panel for each of its repeated items. */
export function writeContent(content: Content, inner: string | string[], owner: Owner, isItem = false): string {
  const {name} = owner
  const innerHtml = [inner].flat().join('')
  if (!content.parts.length && !name.is('quote') && !name.is('callout') && !name.is('button'))
    return wrap('div', innerHtml)
  const parts = assignRoles(content.parts, name).toSorted(bySeries)
  const hasItems = hasKind(parts, 'items')
  const panels = hasItems && Array.isArray(inner) ? inner : []
  const {images, title, lines, text, closing} = writePieces(parts, panels.length ? '' : innerHtml, panels, owner)
  const label = inline(title ?? '')
  const rest = lines.map((line) => wrap('p', line)).join('') + text + closing

  if (name.is('quote') && !hasItems && hasContent(text) && !text.includes('<blockquote')) {
    const credit = [label, ...lines].filter(Boolean).join(', ')
    return images + wrap('blockquote', wrap('div', text) + (credit && wrap('cite', credit))) + closing
  }
  const holdsFolds = !isItem && (hasItems || innerHtml.includes('<details'))
  if (name.is('fold') && title !== undefined && !holdsFolds && hasContent(images + text + closing))
    return wrap('details', wrap('summary', label) + images + rest)
  if (name.is('callout') && !images && hasContent((title ?? '') + text)) {
    const tone = toneIn(`${name.words.join(' ')} ${owner.choices()}`)
    const titleHtml = title ? wrap('p', label, 'callout-title') : ''
    return element('aside', {class: 'callout', 'data-tone': tone}, titleHtml + rest)
  }
  return images + (title === undefined ? '' : writeTitle(title, content.titleTag, owner)) + rest
}
