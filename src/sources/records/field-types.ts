import type {SchemaType} from '@sanity/types'
import {asInstant, readDate} from '../../lib/dates.ts'
import {asText, type Fields, isObject, parseJson} from '../../lib/values.ts'
import {describePortableText, extendsType, fieldsOf, membersOf} from '../../model/compile.ts'
import {fileFrom, imageFrom, portableTextFrom, referenceTo} from './helpers.ts'
import {readBoolean, readNumber} from './numbers.ts'
import type {RecordsSettings} from './options.ts'

export const MISFIT = Symbol('does not fit')

/** Whether a column of this type needs its cells read as numbers or dates. */
export const isQuantity = (type: SchemaType): boolean =>
  type.jsonType === 'number' || extendsType(type, 'date') || extendsType(type, 'datetime')

/** Where the file has not settled it, a value counts only when both conventions agree, or only one fits. */
function unambiguous<T>(readings: (T | undefined)[]): T | typeof MISFIT {
  const [first, ...others] = new Set(readings.filter((reading) => reading !== undefined))
  return first === undefined || others.length ? MISFIT : first
}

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

/** What does not fit within an object stays as it is, for the check against the schema to report. */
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

function asItem(item: unknown, member: SchemaType, options: RecordsSettings): unknown {
  return isObject(item) ? withFieldTypes(item, member, options) : asFieldType(item, member, options)
}

function textOf(value: unknown): string {
  if (value instanceof Date) return value.toJSON()
  return typeof value === 'boolean' || typeof value === 'bigint' ? String(value) : asText(value)
}

/** A record's value as the schema's field takes it, or `MISFIT`. */
export function asFieldType(value: unknown, type: SchemaType, options: RecordsSettings): unknown {
  const text = textOf(value)
  if (type.jsonType === 'array') {
    if (describePortableText(type)) return Array.isArray(value) ? value : richTextIn(text)
    const [member] = membersOf(type)
    const items = Array.isArray(value) ? value : listIn(text)
    const fitted = items.map((item) => (member ? asItem(item, member, options) : item))
    return fitted.includes(MISFIT) || isObject(value) ? MISFIT : fitted
  }
  if (!text) return type.jsonType === 'object' && isObject(value) ? withFieldTypes(value, type, options) : MISFIT
  if (type.jsonType === 'boolean')
    return readBoolean(text.replace(/^(1|y|t|x|on|checked)$/i, 'yes').replace(/^(0|n|f|off)$/i, 'no')) ?? MISFIT
  if (type.jsonType === 'number') {
    const bare = text.replace(/^\+|^0+(?=\d)|(?:(?<!\s)\s+)?\p{Sc}\s*/gu, '')
    return typeof value === 'number'
      ? value
      : unambiguous((options.decimal ? [options.decimal] : (['.', ','] as const)).map((sign) => readNumber(bare, sign)))
  }
  if (isQuantity(type)) {
    const date = unambiguous(
      (options.dateOrder ? [options.dateOrder] : (['dmy', 'mdy'] as const)).map((order) => readDate(text, order)),
    )
    if (date === MISFIT) return date
    return extendsType(type, 'date') ? date.slice(0, 10) : asInstant(date)
  }
  if (type.jsonType === 'string') return text
  if (extendsType(type, 'slug')) return {_type: 'slug', current: text}
  // Some tools write a file's name, and then its URL in brackets.
  const location = / \((https?:\S+)\)$/.exec(text.slice(-2000))?.[1] ?? text
  if (extendsType(type, 'image')) return imageFrom(location)
  if (extendsType(type, 'file')) return fileFrom(location)
  const target = 'to' in type && Array.isArray(type.to) && type.to.length === 1 ? type.to[0]?.name : undefined
  return target ? referenceTo(target, text) : MISFIT
}
