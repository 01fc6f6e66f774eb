import {escapeHtml} from '../../lib/markup.ts'
import {asFields, asObjects, asText, parseJson, unique, withoutEmpty} from '../../lib/values.ts'
import {linkedParagraph, type TypedObject} from '../../model/portable-text.ts'
import type {Context, ElementRule} from '../context.ts'
import {attribute, classTest, find, findAll, type HtmlElement, named, textOf} from '../dom.ts'
import {isEmbeddable} from '../embed-url.ts'
import {type Flow, standAlone} from '../flow.ts'
import {embedObject} from './embeds.ts'
import {imageObject} from './images.ts'

const isFileBlock = classTest('wp-block-file|file-download')
const isInPlaylist = ({parentElement}: HtmlElement): boolean =>
  /\bwp-playlist\b/.test(attribute(parentElement, 'class'))
const isDownloadButton = classTest('wp-block-file__button')

/** WordPress numbers its players with `?_=1`. */
const withoutNumber = (url: string): string => url.replace(/[?&]_=\d+$/, '')

function fileObject(_type: string, url: string, context: Context): TypedObject {
  return {_type, _sanityAsset: `file@${context.resolve(withoutNumber(url))}`}
}

function player(element: HtmlElement, name: string, context: Context): TypedObject[] | undefined {
  const holders = [element, ...findAll(element, named('source'))]
  const sources = holders.map((holder) => attribute(holder, 'data-src') || attribute(holder, 'src'))
  const [url, ...others] = unique(sources.filter(Boolean))
  if (!url) return undefined
  if (isEmbeddable(url)) return [embedObject(withoutNumber(url), context)]
  if (others.length) {
    context.warn({
      code: 'other-formats',
      message: 'A player offered its recording in several formats. The first one is imported.',
      advice: 'Nothing, unless you need another of the formats.',
      detail: others.join(' '),
    })
  }
  const poster = attribute(element, 'poster')
  const tracks = findAll(element, named('track')).filter((track) => attribute(track, 'src'))
  return [
    {...fileObject(name, url, context), poster: poster ? imageObject(poster, '', context) : undefined},
    ...tracks.map((track) => linkedParagraph(attribute(track, 'label'), context.resolve(attribute(track, 'src')))),
  ]
}

/** The tracks that WordPress hands to its playlist's script. */
export function playlist(script: HtmlElement, context: Context): Flow {
  const {type, tracks} = asFields(parseJson(script.textContent ?? ''))
  return standAlone(
    asObjects(tracks).map(({src, title, caption}) => ({
      ...fileObject(type === 'video' ? 'video' : 'audio', asText(src), context),
      caption: context.content(context.parse(asText(caption) || escapeHtml(asText(title)))),
    })),
  )
}

export const mediaRule: ElementRule = ({element, name, hasClass}, context) => {
  if (name === 'audio' || name === 'video') {
    if (isInPlaylist(element)) return []
    const blocks = player(element, name, context)
    return blocks ? standAlone(blocks) : context.keepAsHtml(element.outerHTML, name)
  }
  // A playlist's list for browsers without scripts would repeat the tracks.
  if (name === 'noscript' && isInPlaylist(element)) return []
  if (!hasClass || !isFileBlock(element)) return undefined
  const link =
    find(element, (inner) => inner.localName === 'a' && !isDownloadButton(inner)) ?? find(element, named('a'))
  const url = attribute(link, 'href')
  if (!link || !url) return undefined
  const title = isDownloadButton(link) || textOf(link) === url ? '' : textOf(link)
  const isOfFile = (inner: HtmlElement): boolean =>
    inner === link || inner.localName === 'object' || isDownloadButton(inner)
  for (const part of findAll(element, isOfFile)) part.remove()
  return standAlone([withoutEmpty({...fileObject('file', url, context), title}), ...context.content(element)])
}
