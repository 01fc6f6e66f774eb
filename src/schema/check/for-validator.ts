import type {SchemaType} from '@sanity/types'
import {asText, type Fields, isObject} from '../../lib/values.ts'
import {fieldsOf, membersOf, rulesOf} from '../../model/compile.ts'
import {isSpan, isTextBlock} from '../../model/portable-text.ts'

const NO_CHECKSUM = '0'.repeat(40)
const PLANNED_ASSETS = {image: `image-${NO_CHECKSUM}-1000x1000-jpg`, file: `file-${NO_CHECKSUM}-bin`}

/** A dry run uploads nothing, and a rule that requires the asset must not fail for that. */
function withPlannedAssets(value: unknown): unknown {
  if (Array.isArray(value)) return value.map(withPlannedAssets)
  if (!isObject(value)) return value
  const {_sanityAsset, ...others} = value
  const copy = Object.fromEntries(Object.entries(others).map(([name, inner]) => [name, withPlannedAssets(inner)]))
  if (!_sanityAsset) return copy
  const _ref = asText(_sanityAsset).startsWith('image') ? PLANNED_ASSETS.image : PLANNED_ASSETS.file
  return {...copy, asset: {_type: 'reference', _ref}}
}

const isPlainText = (item: unknown): boolean =>
  isTextBlock(item) && !item.markDefs?.length && item.children.every(isSpan)

/** The fields of a type whose plain text no rule reads. */
function findUnreadFields(type: SchemaType): string[] {
  const fields = [...fieldsOf(type)]
  if (rulesOf(type).length || fields.some(([, field]) => rulesOf(field).includes('custom'))) return []
  const isUnread = (field: SchemaType): boolean =>
    rulesOf(field).every((rule) => ['required', 'error', 'warning'].includes(rule)) &&
    membersOf(field).some((member) => member.name === 'block' && !rulesOf(member).length)
  return fields.filter(([, field]) => isUnread(field)).map(([name]) => name)
}

const unreadFields = new WeakMap<SchemaType, string[]>()

/** The copy of a document that Sanity's validator gets. Plain text takes most of its time, so only rules' is kept. */
export function forValidator(document: Fields, type: SchemaType): Fields {
  if (!unreadFields.has(type)) unreadFields.set(type, findUnreadFields(type))
  const copy = {...document}
  for (const name of unreadFields.get(type) ?? []) {
    const blocks = copy[name]
    if (Array.isArray(blocks)) copy[name] = blocks.filter((block, index) => index === 0 || !isPlainText(block))
  }
  return withPlannedAssets(copy) as Fields
}
