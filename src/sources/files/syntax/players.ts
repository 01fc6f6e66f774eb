import {isEmbeddable} from '../../../convert/embed-url.ts'
import {element} from '../../../lib/markup.ts'
import {nameWords} from '../../../lib/text.ts'
import {asText, type Fields} from '../../../lib/values.ts'

const PAGES: [service: RegExp, urlOf: (id: string, user: string) => string][] = [
  [/you ?tube/, (id) => `https://www.youtube.com/watch?v=${id}`],
  [/vimeo/, (id) => `https://vimeo.com/${id}`],
  [/^x$|tweet|twitter/, (id, user) => `https://x.com/${user || 'i'}/status/${id}`],
  [/instagram/, (id) => `https://www.instagram.com/p/${id}/`],
  [/\bgist\b/, (id, user) => `https://gist.github.com/${user ? `${user}/` : ''}${id}`],
  [/code ?pen/, (id, user) => `https://codepen.io/${user || 'anon'}/pen/${id}`],
]
const ID_KEY = /^((video|you_?tube|vimeo|tweet|post|gist)_?)?id$|^(slug_?hash|hash|tweetlink)$/i

/** The player for a URL that names a video or a sound file. */
export function recordingAt(src: string): string | undefined {
  if (/\.(mp4|webm|mov)$/i.test(src)) return element('video', {src}, '')
  return /\.(mp3|m4a|ogg|wav)$/i.test(src) ? element('audio', {src}, '') : undefined
}

/** The embed or recording that a component or a shortcode plays. Settings without a name have the keys 0 and 1. */
export function playerOf(name: string, props: Fields): string | undefined {
  const words = nameWords(name).join(' ')
  const [, pageOf] = PAGES.find(([service]) => service.test(words)) ?? []
  const stated = Object.keys(props).find((key) => ID_KEY.test(key))
  const id = asText(stated ? props[stated] : (props[1] ?? props[0]))
  const url = asText(props.src ?? props.url ?? props.href) || id
  const recording = recordingAt(url)
  if (recording) return recording
  const isPlayer = pageOf || /\b(embed|iframe)\b/.test(words) || (/video|player/.test(words) && isEmbeddable(url))
  if (isPlayer && /^https?:/.test(url)) return element('iframe', {src: url}, '')
  const user = asText(props.user ?? props.username ?? (props[1] && props[0]))
  return pageOf && /^[\w/-]+$/.test(id) ? element('iframe', {src: pageOf(id, user)}, '') : undefined
}
