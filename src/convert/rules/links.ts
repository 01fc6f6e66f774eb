import {schemeOf} from '../../lib/markup.ts'
import {shorten} from '../../lib/text.ts'
import {isSpan, span, type TypedObject} from '../../model/portable-text.ts'
import type {Context, ElementRule} from '../context.ts'
import {attribute, classTest, closest, find, findAll, type HtmlElement, textOf} from '../dom.ts'
import {addMark, blockObjectOf, eachInline, type Flow, isBlank} from '../flow.ts'
import {decorate} from './text.ts'

const isHeadingAnchor = classTest('anchor|headerlink|hash-link|header-anchor|anchorjs-link')

const isIconClass = classTest('fa[bsrl]?|fa-[\\w-]+|[\\w-]*icon[\\w-]*|[\\w-]*social[\\w-]*')
const isIcon = (element: HtmlElement): boolean => ['svg', 'i'].includes(element.localName) || isIconClass(element)
/** The relations that mean something to search engines. A browser implies `noopener` for a new tab. */
const RELATIONS = new Set(['nofollow', 'sponsored', 'ugc', 'me', 'external', 'license', 'author'])

interface Link {
  href: string
  newTab?: true
  rel?: string
}

/** Where a link leads and how. Undefined if the link has no URL, or runs a script. */
export function linkOf(element: HtmlElement, context: Context): Link | undefined {
  const href = context.resolve(attribute(element, 'href'))
  if (['javascript', 'vbscript', 'data'].includes(schemeOf(href))) {
    context.warn({
      code: 'script-link',
      message: 'A link that runs a script became plain text.',
      advice: 'Give it a real URL in the Studio, if it needs one.',
      detail: shorten(href),
    })
    return undefined
  }
  if (!href) return undefined
  const link: Link = {href}
  if (/^_?(blank|new)$/i.test(attribute(element, 'target'))) link.newTab = true
  const relations = attribute(element, 'rel').toLowerCase().split(/\s+/)
  const rel = relations.filter((relation) => RELATIONS.has(relation)).join(' ')
  return rel ? {...link, rel} : link
}

/** Puts the link on the text and images in `flow`, and says whether anything could carry it. */
function applyLink(flow: Flow, link: Link, context: Context): boolean {
  const images = flow.map(blockObjectOf).filter((object): object is TypedObject => object?._type === 'image')
  let hasText = false
  eachInline(flow, (inline) => {
    if (inline._type === 'inlineImage') images.push(inline)
    else if (isSpan(inline) && !isBlank(inline)) hasText = true
  })
  for (const image of images) if (!image.href) Object.assign(image, link)
  if (hasText) addMark(flow, context.annotate({_type: 'link', ...link}))
  return hasText || images.length > 0
}

const textLinks = new WeakMap<HtmlElement, Set<string>>()

/** Whether the body has another link to the same URL, with text. */
function isLinkedByText(link: HtmlElement): boolean {
  const root = closest(link, ({parentElement}) => !parentElement) ?? link
  const hasText = (other: HtmlElement): boolean =>
    other.localName === 'a' && !other.firstElementChild && textOf(other) !== ''
  const urls = textLinks.get(root) ?? new Set(findAll(root, hasText).map((other) => attribute(other, 'href')))
  textLinks.set(root, urls)
  return urls.has(attribute(link, 'href'))
}

/** What can stand for a URL that has no text: its site's name, or the email address or phone number. */
export function labelFor(href: string): string {
  const host = URL.canParse(href) ? new URL(href).hostname.replace(/^www\./, '') : ''
  return host || href.replace(/^(mailto|tel):|\?.*/g, '')
}

export const linkRule: ElementRule = (tag, context) => {
  if (tag.name !== 'a') return undefined
  const {element} = tag
  const link = linkOf(element, context)
  const isInPage = link?.href.startsWith('#')
  if (isInPage && isHeadingAnchor(element) && !/[\p{L}\p{N}]/u.test(textOf(element))) return []
  // WordPress shows an "Edit" link only to a signed-in editor.
  if (link && /\/wp-admin\/.*\baction=edit\b/.test(link.href) && !/\s\S+\s/.test(textOf(element))) return []
  const flow = decorate(context.flow(element), tag, context)
  if (!link || applyLink(flow, link, context) || isInPage) return flow
  const holdsBlock = flow.some((item) => (blockObjectOf(item)?._type ?? '__boundary') !== '__boundary')
  // Nobody saw a link with nothing in it. An icon's link needs words, since the icon is left out.
  if ((!holdsBlock && !isIcon(element) && !find(element, isIcon)) || isLinkedByText(element)) return flow
  const label = attribute(element, 'aria-label') || attribute(element, 'title') || labelFor(link.href)
  return [...flow, span(' '), span(label, [context.annotate({_type: 'link', ...link})]), span(' ')]
}
