import {asText, lookUp} from '../lib/values.ts'
import {ALL_OBJECTS} from '../model/blocks/index.ts'
import {linkedParagraph, plainText, richText, type TypedObject, urlOf} from '../model/portable-text.ts'

/** Media become a link to their URL. A type of the user's own becomes the text of its fields. */
function defaultFallback(object: TypedObject): TypedObject[] {
  const url = urlOf(object)
  if (!url) {
    const names = Object.keys(object).filter((name) => !name.startsWith('_') && name !== 'caption')
    return names.flatMap((name) => richText(object[name]))
  }
  const link = linkedParagraph(plainText(object.title ?? object.alt), url)
  const href = asText(object.href)
  return href ? [link, linkedParagraph('', href)] : [link]
}

/** The content of a block object in simpler blocks, in reading order. */
export function flatten(object: TypedObject): TypedObject[] {
  const body = lookUp(ALL_OBJECTS, object._type)?.fallback?.(object) ?? defaultFallback(object)
  return [...body, ...richText(object.caption)]
}
