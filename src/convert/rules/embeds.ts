import {schemeOf} from '../../lib/markup.ts'
import {asFields, asText, parseJson, withoutEmpty} from '../../lib/values.ts'
import type {TypedObject} from '../../model/portable-text.ts'
import type {Context, ElementRule, Tag} from '../context.ts'
import {attribute, classTest, closest, find, findAll, type HtmlElement, named, textOf} from '../dom.ts'
import {canonicalEmbedUrl} from '../embed-url.ts'
import {asBlock, type Flow, standAlone} from '../flow.ts'
import {captionOf} from './figures.ts'

const isSocialPost = classTest(
  'twitter-tweet|twitter-video|instagram-media|tiktok-embed|bluesky-embed|reddit-embed-bq|reddit-card|fb-post|fb-video|wp-embedded-content|text-post-media|mastodon-embed',
)
const GIST = /^(https:)?\/\/gist\.github\.com\//
const isInstagram = classTest('instagram-media')
const isEmbedWrapper = classTest('wp-block-embed__wrapper|embed')
const isElementorVideo = classTest('elementor-widget-video')
const isLazyYouTube = classTest('rll-youtube-player')

export function embedObject(url: string, context: Context): TypedObject {
  return {_type: 'embed', url: canonicalEmbedUrl(context.resolve(url))}
}

/** The quoted text is all that is left when the post is deleted, so it becomes the caption. */
function socialPost(element: HtmlElement, context: Context): Flow | undefined {
  const links = findAll(element, named('a')).map((link) => attribute(link, 'href'))
  const stated = ['data-instgrm-permalink', 'cite', 'data-href'].map((name) => attribute(element, name)).find(Boolean)
  const url = stated ?? links.findLast((link) => /\/(status(es)?|post|comments|p)\//.test(link)) ?? links[0]
  if (!url) return undefined
  const isOwnText = (node: HtmlElement): boolean =>
    node.localName === 'p' && !/^(A (post|photo|video) (shared|posted) by|View this post)/.test(textOf(node))
  const [caption, rest] = captionOf(isInstagram(element) ? findAll(element, isOwnText) : element, context)
  // The query says which site embedded the post, except on WordPress and Facebook, where it can name the post.
  const page = /^https:\/\/(www\.)?(twitter|x|instagram|tiktok|bsky)\./.test(url) ? url.replace(/\?.*/, '') : url
  return standAlone([withoutEmpty({...embedObject(page, context), caption}), ...rest])
}

function frameUrl({element, name}: Tag): string {
  const movie =
    name === 'object' &&
    (find(element, named('embed')) ?? find(element, (param) => attribute(param, 'name') === 'movie'))
  const holder = movie || element
  const candidates = ['data-lazy-src', 'data-src', 'src', 'data', 'value'].map((key) => attribute(holder, key))
  return candidates.find((url) => url && ['', 'http', 'https'].includes(schemeOf(url))) ?? ''
}

/** WordPress writes an embedded post twice, as a quote and a frame. Lazy loaders repeat a frame in `<noscript>`. */
function isRepeatedFrame({element, name}: Tag): boolean {
  const parent = element.parentElement
  if (parent?.localName === 'noscript' && parent.previousElementSibling?.localName === name) return true
  const isTwin = (other: HtmlElement): boolean => other !== element && (isSocialPost(other) || other.localName === name)
  return isSocialPost(element) && closest(element, (ancestor) => find(ancestor, isTwin) !== undefined) !== undefined
}

export const embedRule: ElementRule = (tag, context) => {
  const {element, name, hasClass} = tag
  const embed = (url: string): Flow => [asBlock(embedObject(url, context))]
  if (name === 'iframe' || name === 'embed' || name === 'object') {
    if (isRepeatedFrame(tag)) return []
    const url = frameUrl(tag)
    return url ? embed(url) : context.keepAsHtml(element.outerHTML, name)
  }
  if (name === 'script' && GIST.test(attribute(element, 'src'))) return embed(attribute(element, 'src'))
  if (name === 'script') return undefined
  if (name === 'lite-youtube') return embed(`https://www.youtube.com/watch?v=${attribute(element, 'videoid')}`)
  if (!hasClass) return undefined
  if (isSocialPost(element)) return socialPost(element, context)
  if (isLazyYouTube(element) && attribute(element, 'data-src')) return embed(attribute(element, 'data-src'))
  if (name === 'div' && isEmbedWrapper(element) && /^https?:\/\/\S+$/.test(textOf(element)))
    return embed(textOf(element))
  const video =
    isElementorVideo(element) && asText(asFields(parseJson(attribute(element, 'data-settings'))).youtube_url)
  return video ? embed(video) : undefined
}
