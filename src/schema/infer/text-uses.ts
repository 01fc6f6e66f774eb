import {convert} from '../../convert/convert.ts'
import {IMAGE_EXTENSIONS} from '../../lib/file-types.ts'
import {asFields, isObject} from '../../lib/values.ts'
import {emptyShape, type Shape, widenShape} from './shape.ts'

// In a record, a body, an image and a slug are all just text. This tells them apart by what the texts look like.

type Use = 'html' | 'markdown' | 'image' | 'images' | 'slug'

const IMAGE_URL = String.raw`(?:https?:\/\/[^\s;,|]+|[^\s:;,|<>][^:;,|<>\n]*)\.(?:${IMAGE_EXTENSIONS})(?:\?\S*?)?`
const LABELLED = String.raw`[^,\n]+\.(?:${IMAGE_EXTENSIONS}) \(https?:\S+\)`
const IMAGE = new RegExp(`^(?:${IMAGE_URL}|${LABELLED})$`, 'i')
const HTML = /<\/(p|div|h[1-6]|ul|ol|li|a|b|i|em|strong|span|table|figure|blockquote)>|<(br|img)\b/i
const MARKDOWN = /^#{1,6} \S|^[-*] \S.*\n[-*] \S|^```|^> \S|\]\([^\s()]+\)|\*\*[^\s*][^*\n]*\*\*/m
const MAX_SAMPLES = 30
/** Many bodies are one plain paragraph, while a column of images holds little else. */
const LEAST_SHARE = {richText: 0.1, images: 0.8}

function guessUse(text: string, name: string): Use | undefined {
  if (/^\s*[[{]\s*["{[]|^\s*<(script|style|\?xml)/.test(text)) return undefined
  if (HTML.test(text)) return 'html'
  const parts = text.length < 20_000 ? text.split(/\s*[;|\n]\s*|,\s*(?=http|[^,]+ \(http)|(?<=\.\w{3,4}),\s*/) : []
  const isImage = (part: string): boolean =>
    IMAGE.test(part.slice(0, 2000)) ||
    (/(image|photo|picture|thumbnail|avatar|logo)s?(Src|Url)?$/i.test(name) && /^https?:\S+$/.test(part))
  if (parts.length && parts.every(isImage) && !/^(file)?name$|alt|title/i.test(name))
    return parts.length > 1 ? 'images' : 'image'
  if (name === 'slug' && !/\s/.test(text)) return 'slug'
  return MARKDOWN.test(text.slice(0, 20_000)) ? 'markdown' : undefined
}

interface Tally {
  total: number
  counts: Partial<Record<Use, number>>
  bodies: {text: string; from: 'html' | 'markdown'}[]
}

/** Values of the kind that the texts will become, or none if they stay text. */
function valuesLike({total, counts, bodies}: Tally): unknown[] {
  const {html = 0, markdown = 0, image = 0, images = 0, slug = 0} = counts
  const sample = {_type: 'image', _sanityAsset: 'image@'}
  if (image + images >= total * LEAST_SHARE.images) return [images ? [sample] : sample]
  if (slug === total) return [{_type: 'slug', current: 'slug'}]
  if (html + markdown < total * LEAST_SHARE.richText) return []
  return [convert('Text').blocks, ...bodies.map(({text, from}) => convert(text, {from}).blocks)]
}

/** Counts what the texts of each field look like, and then gives the field the shape that most of them call for. */
export class TextUses {
  readonly #tallies = new Map<Shape, Tally>()

  /** Call it after `widenShape(shape, value)`. */
  note(shape: Shape | undefined, value: unknown, name = ''): void {
    if (!shape) return
    if (Array.isArray(value))
      for (const item of value) this.note(shape.members.get(isObject(item) ? 'object' : typeof item), item, name)
    for (const [key, field] of Object.entries(asFields(value))) this.note(shape.fields.get(key), field, key)
    if (typeof value !== 'string' || !value) return
    const tally = this.#tallies.get(shape) ?? {total: 0, counts: {}, bodies: []}
    this.#tallies.set(shape, tally)
    tally.total++
    const use = guessUse(value, name)
    if (use) tally.counts[use] = (tally.counts[use] ?? 0) + 1
    if ((use === 'html' || use === 'markdown') && tally.bodies.length < MAX_SAMPLES)
      tally.bodies.push({text: value, from: use})
  }

  apply(shape: Shape, isItem = false): void {
    for (const field of shape.fields.values()) this.apply(field)
    for (const member of shape.members.values()) this.apply(member, true)
    const tally = this.#tallies.get(shape)
    if (!tally || shape.fields.size || shape.members.size) return
    // Text takes a number too, and a number takes no text.
    if (shape.kinds.delete('number') || shape.kinds.delete('boolean')) return void shape.kinds.add('string')
    // Sanity has no list in a list.
    const values = valuesLike(tally).filter((value) => !isItem || !Array.isArray(value))
    if (values.length) Object.assign(shape, emptyShape())
    for (const value of values) widenShape(shape, value)
  }
}
