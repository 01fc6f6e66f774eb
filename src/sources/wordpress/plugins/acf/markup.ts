import {isEmbeddable} from '../../../../convert/embed-url.ts'
import {isProse, isText} from '../../../../convert/wordpress/settings/vocabulary.ts'
import {element, escapeHtml} from '../../../../lib/markup.ts'
import {asText, isObject} from '../../../../lib/values.ts'
import type {FieldValue} from '../../site.ts'
import {toAttachment} from '../../wxr/items.ts'
import {type Catalogue, value} from '../../wxr/wxr-index.ts'

// Only the theme knows how a block shows its fields. These are shown plainly, in their order.

const NAMES_HEADING = /(^|_)(title|heading|headline)$/
const NAMES_STYLE =
  /(^|_)(colou?r|style|variant|layout|align(ment)?|size|width|height|columns|theme|icon|class|anchor|padding|margin|spacing|position|type|id)$/

const link = (href: string, text: string, target = ''): string =>
  element('p', {}, element('a', {href, target}, escapeHtml(text || href)))

function textMarkup(name: string, text: string): string {
  if (/^https?:\/\/\S+$/.test(text)) return isEmbeddable(text) ? element('p', {}, escapeHtml(text)) : link(text, '')
  if (NAMES_HEADING.test(name)) return element('h2', {}, text)
  const isContent = NAMES_STYLE.test(name) ? isProse(text) : isText(text)
  return isContent ? element('p', {}, text) : ''
}

function plainMarkup(name: string, given: unknown): string {
  if (Array.isArray(given)) return given.map((item) => plainMarkup(name, item)).join('')
  if (!isObject(given)) return textMarkup(name, asText(given))
  return given.url
    ? link(asText(given.url), asText(given.title), asText(given.target))
    : textMarkup(name, asText(given.address))
}

function itemMarkup(kind: string, id: string, catalogue: Catalogue): string {
  const card = catalogue.cards.get(id)
  if (card?.type === 'attachment') {
    const {url, alt, title} = toAttachment(card, catalogue)
    return kind === 'image' ? element('p', {}, element('img', {src: url, alt})) : link(url, title)
  }
  const record = card?.status === 'publish' ? catalogue.record(card) : undefined
  return record ? link(value(record, 'link'), value(record, 'title')) : ''
}

/** A field as classic content. What is private, hidden or only a setting gives nothing. */
export function fieldMarkup(name: string, field: FieldValue, catalogue: Catalogue): string {
  switch (field.kind) {
    case 'plain':
      return plainMarkup(name, field.value)
    case 'html':
      return field.html
    case 'image':
    case 'file':
    case 'post':
      return itemMarkup(field.kind, field.id, catalogue)
    case 'object':
      return fieldsMarkup(field.fields, catalogue)
    case 'list': {
      const ids = field.items.flatMap((item) => (item.kind === 'image' ? item.id : []))
      if (ids.length > 1) return `[gallery ids="${ids.join()}"]`
      return field.items.map((item) => fieldMarkup(name, item, catalogue)).join('\n\n')
    }
    default:
      return ''
  }
}

export function fieldsMarkup(fields: Record<string, FieldValue>, catalogue: Catalogue): string {
  const parts = Object.entries(fields).map(([name, field]) => fieldMarkup(name, field, catalogue))
  return parts.filter(Boolean).join('\n\n')
}
