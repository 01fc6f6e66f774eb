import {element} from '../../../lib/markup.ts'
import {isWorthKeeping} from '../../backgrounds.ts'
import {figure, recording} from '../markup.ts'
import {withLink} from './links.ts'
import {type Image, type Link, type Owner, ofKind, type Part} from './parts.ts'

const stemOf = (url: string): string => url.replace(/(-\d+x\d+|-scaled)?\.\w+(\?.*)?$/, '')

/** Each image once, the background first. An image that `inner` shows already is left out. */
export function writeImages(parts: Part[], link: Link | undefined, owner: Owner, inner: string): string {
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
