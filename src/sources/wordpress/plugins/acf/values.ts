import {isEmailAddress} from '../../../../lib/secrets.ts'
import {asList, asText, isObject, lookUp, withoutEmpty} from '../../../../lib/values.ts'
import {isoDate} from '../../common/dates.ts'
import {optionalId} from '../../common/values.ts'
import type {FieldValue} from '../../site.ts'

/** ACF's field types by field name, for fields whose definition the source does not give. */
export type FieldTypes = Record<string, string>

const REFERENCE_KINDS: Record<string, 'image' | 'file' | 'post' | 'term' | 'user'> = {
  image: 'image',
  gallery: 'image',
  file: 'file',
  post_object: 'post',
  relationship: 'post',
  page_link: 'post',
  taxonomy: 'term',
  user: 'user',
}

export const looksLikeRichText = (value: unknown): boolean =>
  typeof value === 'string' && /<\/(p|div|h[1-6]|ul|ol|table|a|strong|em)>|<img /.test(value)

/** Gives a value, as ACF stores it, the kind that its field type means. `offset`: how far the site's clock is ahead of UTC. */
export function typedValue(type: string, value: unknown, offset: number): FieldValue | undefined {
  if (type === 'true_false') return {kind: 'plain', value: value === true || Number(value) === 1}
  if (value === '' || value == null || value === false) return undefined
  const kind = lookUp(REFERENCE_KINDS, type)
  if (kind) {
    const toReference = (item: unknown): FieldValue => {
      const id = optionalId(isObject(item) ? (item.ID ?? item.id ?? item.term_id) : item)
      return id ? {kind, id} : {kind: 'plain', value: isObject(item) ? undefined : item}
    }
    return Array.isArray(value) ? {kind: 'list', items: asList(value).map(toReference)} : toReference(value)
  }
  if (isObject(value) && value.type === 'media_library') return typedValue('image', value.value, offset)
  if (type === 'icon_picker' && isObject(value) && !value.value) return undefined
  const text = asText(value)
  if (type === 'password' || type === 'email' || text.match(/[^\s,;]+/g)?.every(isEmailAddress))
    return {kind: 'private', value}
  if (type === 'wysiwyg') return {kind: 'html', html: text}
  if ((type === 'number' || type === 'range') && Number.isFinite(Number(text)))
    return {kind: 'plain', value: Number(text)}
  if (type === 'date_picker') return {kind: 'plain', value: text.replace(/^(\d{4})(\d\d)(\d\d)$/, '$1-$2-$3')}
  if (type === 'date_time_picker') return {kind: 'plain', value: isoDate('', text, offset) ?? text}
  return {kind: 'plain', value: isObject(value) ? withoutEmpty(value) : value}
}

/** Eight digits that could be a date as ACF stores it. */
export const looksLikeDate = (value: unknown): boolean =>
  /^(1[6-9]|20)\d\d(0[1-9]|1[0-2])(0[1-9]|[12]\d|3[01])$/.test(asText(value))
