import {isEmbeddable} from '../../../../convert/embed-url.ts'
import {isProse, isText} from '../../../../convert/wordpress/settings/values.ts'
import {element, escapeHtml} from '../../../../lib/markup.ts'
import {asText, isObject} from '../../../../lib/values.ts'
import type {FieldValue} from '../../site.ts'
import {toAttachment} from '../../wxr/items.ts'
import type {WxrIndex} from '../../wxr/wxr-index.ts'
import {textOf} from '../../wxr/xml-record.ts'

// Only the theme knows how a block shows its fields. Here the fields become plain HTML, in their order.

const HEADING_NAME = /(^|_)(title|heading|headline)$/
const STYLE_NAME =
  /(^|_)(colou?r|style|variant|layout|align(ment)?|size|width|height|columns|theme|icon|class|anchor|padding|margin|spacing|position|type|id)$/

const link = (href: string, text: string, target = ''): string =>
  element('p', {}, element('a', {href, target}, escapeHtml(text || href)))

function textMarkup(name: string, text: string): string {
  if (/^https?:\/\/\S+$/.test(text)) return isEmbeddable(text) ? element('p', {}, escapeHtml(text)) : link(text, '')
  if (HEADING_NAME.test(name)) return element('h2', {}, text)
  const isContent = STYLE_NAME.test(name) ? isProse(text) : isText(text)
  return isContent ? element('p', {}, text) : ''
}

function plainMarkup(name: string, given: unknown): string {
  if (Array.isArray(given)) return given.map((item) => plainMarkup(name, item)).join('')
  if (!isObject(given)) return textMarkup(name, asText(given))
  return given.url
    ? link(asText(given.url), asText(given.title), asText(given.target))
    : textMarkup(name, asText(given.address))
}

function itemMarkup(kind: string, id: string, wxr: WxrIndex): string {
  const row = wxr.posts.get(id)
  if (row?.type === 'attachment') {
    const {url, alt, title} = toAttachment(row, wxr.record(row))
    return kind === 'image' ? element('p', {}, element('img', {src: url, alt})) : link(url, title)
  }
  const record = row?.status === 'publish' ? wxr.record(row) : undefined
  return record ? link(textOf(record, 'link'), textOf(record, 'title')) : ''
}

/** A field as classic content. What is private, hidden or only a setting gives nothing. */
export function fieldMarkup(name: string, field: FieldValue, wxr: WxrIndex): string {
  switch (field.kind) {
    case 'plain':
      return plainMarkup(name, field.value)
    case 'html':
      return field.html
    case 'image':
    case 'file':
    case 'post':
      return itemMarkup(field.kind, field.id, wxr)
    case 'object':
      return fieldsMarkup(field.fields, wxr)
    case 'list': {
      const ids = field.items.flatMap((item) => (item.kind === 'image' ? item.id : []))
      if (ids.length > 1) return `[gallery ids="${ids.join()}"]`
      return field.items.map((item) => fieldMarkup(name, item, wxr)).join('\n\n')
    }
    default:
      return ''
  }
}

export function fieldsMarkup(fields: Record<string, FieldValue>, wxr: WxrIndex): string {
  const parts = Object.entries(fields).map(([name, field]) => fieldMarkup(name, field, wxr))
  return parts.filter(Boolean).join('\n\n')
}
