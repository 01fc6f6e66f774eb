import {nameWords, shorten} from '../../lib/text.ts'
import {withoutEmpty} from '../../lib/values.ts'
import {span, type TypedObject} from '../../model/portable-text.ts'
import type {Context, ElementRule} from '../context.ts'
import {attribute, children, classTest, find, type HtmlElement, named, styleOf} from '../dom.ts'
import {asBlock} from '../flow.ts'
import {wordSet} from '../words.ts'

const ICON_SIZE = 48
const LAZY_SOURCES = `data-lazy-src data-src data-original data-lazy data-lazyload data-orig-src
  nitro-lazy-src`.split(/\s+/)
const SOURCE_SETS = ['data-lazy-srcset', 'data-srcset', 'srcset']

const isEmoji = classTest('emoji|wp-smiley|emojione|twemoji')
const isMarkedInline = classTest('inline-image')
const isReal = (url: string): boolean => url !== '' && !url.startsWith('data:')

/** What the URLs of all sizes of an image have in common. */
export const stemOf = (url: string): string => url.replace(/(-\d+x\d+|-scaled)?\.\w+(\?.*)?$/, '')

/** The largest candidate of a `srcset`, whose URLs may hold commas. */
function largestCandidate(element: HtmlElement): {url: string; size: number; unit: string} | undefined {
  return SOURCE_SETS.map((name) => attribute(element, name))
    .flatMap((set) => (set ? [...set.matchAll(/[\s,]*(\S*[^\s,])(?:\s+([\d.]+)([wx]))?/g)] : []))
    .map(([, url = '', size = '1', unit = 'x']) => ({url, size: Number(size), unit}))
    .filter(({url}) => isReal(url))
    .sort((a, b) => b.size - a.size)[0]
}

function sourceOf(image: HtmlElement): string {
  const source = attribute(image, 'src')
  const stated = LAZY_SOURCES.map((name) => attribute(image, name)).find(isReal) ?? source
  const largest = largestCandidate(image)
  // WordPress leaves very large files out of the set, so `src` can be the largest.
  const isSmaller = largest?.unit === 'w' && largest.size < Number(attribute(image, 'width')) && isReal(stated)
  if (largest && !isSmaller) return largest.url
  if (isReal(stated) || image.parentElement?.localName !== 'picture') return stated
  return children(image.parentElement).map(largestCandidate).find(Boolean)?.url ?? stated
}

function toPixels(size: string): number {
  if (/^[\d.]+(px)?$/.test(size)) return Number.parseFloat(size)
  return /^[12](\.\d+)?r?em$/.test(size) ? 16 : Infinity
}

function statedSizes(image: HtmlElement): number[] {
  const sizes = ['width', 'height'].map((side) => attribute(image, side) || styleOf(image, side))
  return sizes.filter((size) => size && size !== 'auto').map(toPixels)
}

export function imageObject(url: string, alt: string, context: Context): TypedObject {
  return withoutEmpty({_type: 'image', _sanityAsset: `image@${context.resolve(url)}`, alt})
}

const isImage = named('img', 'amp-img')
const imageIn = (element: HtmlElement | null): HtmlElement | undefined =>
  (element && (isImage(element) ? element : find(element, isImage))) ?? undefined

/** Lazy loaders pair each image with a plain copy in `<noscript>`, which is left out. */
function isTwin(noscript: HtmlElement): boolean {
  const plain = find(noscript, isImage)
  if (!plain) return false
  const neighbours = [noscript.previousElementSibling, noscript.nextElementSibling].filter(
    (element) => element?.localName !== 'noscript',
  )
  return neighbours.map(imageIn).some((lazy) => lazy && stemOf(sourceOf(lazy)) === stemOf(sourceOf(plain)))
}

const DECORATION =
  wordSet(`pattern patterns shape shapes texture textures overlay noise dot dots dotted gradient divider
  separator wave waves blob line lines shadow mask tile stripe stripes grid spacer blank pixel transparent placeholder
  icon arrow circle ellipse vector`)

export function urlInStyle(style: string): string | undefined {
  return /background[\w-]*:[^;]*?url\(\s*['"]?([^'")]+)/i.exec(style)?.[1]?.trim()
}

/** A background image arrives once, and not if its format, its name or its tiling shows it to be decoration. */
export function isWorthKeeping(url: string, style: string, {backgrounds}: Context): boolean {
  const file = url.replace(/[?#].*/, '').replace(/.*\//, '')
  const isTiled = /(?<![\w-])(repeat(-[xy])?|tile)(?![\w:-])/.test(style) && !/\bcover\b/.test(style)
  const isDecoration = isTiled || /\.(svg|gif)$/i.test(file) || nameWords(file).some((word) => DECORATION.has(word))
  if (isDecoration || url.startsWith('data:') || backgrounds.has(url)) return false
  backgrounds.add(url)
  return true
}

export const imageRule: ElementRule = ({element, name}, context) => {
  if (name === 'noscript') return isTwin(element) ? [] : undefined
  if (name !== 'img' && name !== 'amp-img') return undefined
  const alt = attribute(element, 'alt')
  const url = sourceOf(element)
  if (alt && (isEmoji(element) || url.includes('/images/core/emoji/'))) return [span(alt)]
  const sibling = element.nextElementSibling
  if (!isReal(url) && sibling?.localName === 'noscript' && find(sibling, isImage)) return []

  const sizes = statedSizes(element)
  const isPixel = sizes.length === 2 && sizes.every((size) => size <= 1) && url === attribute(element, 'src')
  if (!url || isPixel) {
    context.warn({
      code: 'empty-image',
      message: 'An image with no URL, or of one pixel, was left out.',
      advice: 'Nothing, if it was a spacer or a counter. Otherwise add the image in the Studio.',
      detail: shorten(element.outerHTML, 200),
    })
    return [span(alt)]
  }
  const image = imageObject(url, alt, context)
  const isIcon = isMarkedInline(element) || (sizes.length > 0 && sizes.every((size) => size <= ICON_SIZE))
  return [isIcon ? {...image, _type: 'inlineImage'} : asBlock(image)]
}
