import type {SchemaType} from '@sanity/types'
import {asText, type Fields, isObject, mapFields} from '../../lib/values.ts'
import {fieldsOf, membersOf, rulesOf} from '../../model/compile.ts'
import {isSpan, isTextBlock} from '../../model/portable-text.ts'

const NO_CHECKSUM = '0'.repeat(40)
const PLANNED_ASSETS = {image: `image-${NO_CHECKSUM}-1000x1000-jpg`, file: `file-${NO_CHECKSUM}-bin`}

/** A dry run uploads nothing, and a rule that requires the asset must not fail for that. */
function withPlannedAssets(value: unknown): unknown {
  if (Array.isArray(value)) return value.map(withPlannedAssets)
  if (!isObject(value)) return value
  const {_sanityAsset, ...others} = value
  const copy = mapFields(others, withPlannedAssets)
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

/**
 * The copy of a document that Sanity's validator gets. Plain paragraphs take most of the validator's time, so a field
 * whose text no rule reads keeps only its first block, which satisfies `required`, and the blocks that are not plain.
 */
export function validatorInput(document: Fields, type: SchemaType): Fields {
  if (!unreadFields.has(type)) unreadFields.set(type, findUnreadFields(type))
  const copy = {...document}
  for (const name of unreadFields.get(type) ?? []) {
    const blocks = copy[name]
    if (Array.isArray(blocks)) copy[name] = blocks.filter((block, index) => index === 0 || !isPlainText(block))
  }
  return withPlannedAssets(copy) as Fields
}
