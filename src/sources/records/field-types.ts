import type {SchemaType} from '@sanity/types'
import {asInstant, possibleDates} from '../../lib/dates.ts'
import {asText, type Fields, isObject, parseJson, unique} from '../../lib/values.ts'
import {describePortableText, extendsType, fieldsOf, membersOf} from '../../model/compile.ts'
import {fileFrom, imageFrom, portableTextFrom, referenceTo} from './helpers.ts'
import {type Decimal, readBoolean, readNumber} from './numbers.ts'
import type {RecordsSettings} from './options.ts'

export const MISFIT = Symbol('does not fit')

/** Whether a column of this type needs its cells read as numbers or dates. */
export const isQuantity = (type: SchemaType): boolean =>
  type.jsonType === 'number' || extendsType(type, 'date') || extendsType(type, 'datetime')

/** A list as JSON, as PostgreSQL writes it, or with separators. */
function listIn(text: string): unknown[] {
  const json = text.startsWith('[') && parseJson(text)
  if (Array.isArray(json)) return json
  const bare = text.replace(/^\{(.*)\}$/s, '$1')
  const item = /[;|\n]/.test(bare.replace(/"[^"]*"/g, ''))
    ? /[^\S\n]*"([^"]*)"\s*(?=[;|\n]|$)|[^;|\n]+/g
    : /\s*"([^"]*)"\s*(?=,|$)|[^,]+/g
  return [...bare.matchAll(item)].map(([whole, quoted]) => (quoted ?? whole).trim()).filter(Boolean)
}

/** A cell may be plain text, in which 2*3*4 is no emphasis. */
function richTextIn(text: string): unknown {
  return /<\/\w+>|<br/i.test(text)
    ? portableTextFrom(text, 'html')
    : portableTextFrom(text.replace(/(?<=[\p{L}\p{N}])\*(?=[\p{L}\p{N}])/gu, '\\*'), 'markdown')
}

/** A nested value that does not fit stays as it is, for the check against the schema to report. */
function withFieldTypes(object: Fields, type: SchemaType, options: RecordsSettings): Fields {
  const types = fieldsOf(type)
  const entries = Object.entries(object).map(([name, value]) => {
    const field = types.get(name)
    if (!field || value == null || '_type' in object) return [name, value]
    const fitted = value === '' ? undefined : asFieldType(value, field, options)
    return [name, fitted === MISFIT ? value : fitted]
  })
  return Object.fromEntries(entries)
}

function textOf(value: unknown): string {
  if (value instanceof Date) return value.toJSON()
  return typeof value === 'boolean' || typeof value === 'bigint' ? String(value) : asText(value)
}

function asArray(value: unknown, type: SchemaType, options: RecordsSettings): unknown {
  if (describePortableText(type)) return Array.isArray(value) ? value : richTextIn(textOf(value))
  if (isObject(value)) return MISFIT
  const [member] = membersOf(type)
  const items = Array.isArray(value) ? value : listIn(textOf(value))
  if (!member) return items
  const fitted = items.map((item) =>
    isObject(item) ? withFieldTypes(item, member, options) : asFieldType(item, member, options),
  )
  return fitted.includes(MISFIT) ? MISFIT : fitted
}

/** Without --decimal, a number counts only when both decimal signs give the same number, or only one sign fits. */
function asNumber(text: string, {decimal}: RecordsSettings): number | typeof MISFIT {
  // The schema says that this is a number, so a plus, leading zeros and a currency may go.
  const bare = text.replace(/^\+|^0+(?=\d)|(?:(?<!\s)\s+)?\p{Sc}\s*/gu, '')
  const signs: Decimal[] = decimal ? [decimal] : ['.', ',']
  const [number, other] = unique(signs.flatMap((sign) => readNumber(bare, sign) ?? []))
  return number === undefined || other !== undefined ? MISFIT : number
}

/** A record's value as the schema's field takes it, or `MISFIT`. */
export function asFieldType(value: unknown, type: SchemaType, options: RecordsSettings): unknown {
  if (type.jsonType === 'array') return asArray(value, type, options)
  const text = textOf(value)
  if (!text) return type.jsonType === 'object' && isObject(value) ? withFieldTypes(value, type, options) : MISFIT
  if (type.jsonType === 'boolean')
    return readBoolean(text.replace(/^(1|y|t|x|on|checked)$/i, 'yes').replace(/^(0|n|f|off)$/i, 'no')) ?? MISFIT
  if (type.jsonType === 'number') return typeof value === 'number' ? value : asNumber(text, options)
  if (isQuantity(type)) {
    const [date, other] = possibleDates(text, options.dateOrder)
    if (!date || other) return MISFIT
    return extendsType(type, 'date') ? date.slice(0, 10) : asInstant(date)
  }
  return type.jsonType === 'string' ? text : asObject(text, type)
}

/** The slug, image, file or reference that a text names. */
function asObject(text: string, type: SchemaType): unknown {
  if (extendsType(type, 'slug')) return {_type: 'slug', current: text}
  // Some tools write a file's name, and then its URL in brackets.
  const location = / \((https?:\S+)\)$/.exec(text.slice(-2000))?.[1] ?? text
  if (extendsType(type, 'image')) return imageFrom(location)
  if (extendsType(type, 'file')) return fileFrom(location)
  const target = 'to' in type && Array.isArray(type.to) && type.to.length === 1 ? type.to[0]?.name : undefined
  return target ? referenceTo(target, text) : MISFIT
}
