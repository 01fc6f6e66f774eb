import {Problem} from '../lib/errors.ts'
import {shorten} from '../lib/text.ts'
import {type Fields, isObject, mapFields} from '../lib/values.ts'
import {type Document, DRAFTS, publishedId} from '../model/document.ts'
import {isValidId} from './limits.ts'

const REFERENCE_FIELDS = new Set(['_ref', '_type', '_key', '_weak', '_strengthenOnPublish', '_dataset', '_projectId'])
const SET_BY_SANITY = ['_rev', '_updatedAt', 'imported']
const MAX_RECURSION = 100

function checkReference(object: Fields): void {
  const extra = Object.keys(object).find((name) => !REFERENCE_FIELDS.has(name))
  if (extra)
    throw new Problem(
      `A reference carries the field "${extra}", which Sanity refuses.`,
      'Put the reference inside an object of its own.',
    )
  if (typeof object._ref !== 'string' || !isValidId(object._ref)) {
    throw new Problem(
      `A reference points at ${shorten(JSON.stringify(object._ref))}, which is not a valid id.`,
      'Correct it in `transform`.',
    )
  }
}

const hasKey = ({_key}: Fields): boolean => typeof _key === 'string' && _key !== ''

/** The runner would fill missing keys at random, and the next run would take that for an edit. */
function keyItems(items: unknown[]): unknown[] {
  if (items.length < 2 && (!isObject(items[0]) || hasKey(items[0]))) return items
  const objects = items.filter(isObject)
  const stated = new Set(objects.map(({_key}) => _key))
  if (stated.size === objects.length && objects.every(hasKey)) return items
  const used = new Set<unknown>()
  let count = 0
  for (const object of objects) {
    if (!hasKey(object) || used.has(object._key)) {
      while (stated.has(`i${count}`)) count++
      object._key = `i${count++}`
    }
    used.add(object._key)
  }
  return items
}

function asJson(value: unknown, depth: number): unknown {
  if (depth > MAX_RECURSION)
    throw new Problem('It is nested too deep, or holds itself.', 'Flatten it at the source or in `transform`.')
  if (typeof value === 'string') return value.toWellFormed()
  if (typeof value === 'bigint') return Number.isSafeInteger(Number(value)) ? Number(value) : String(value)
  if (typeof value === 'number') return Number.isFinite(value) ? value : undefined
  if (typeof value === 'boolean') return value
  if (value instanceof Date) return value.toJSON() ?? undefined
  if (Array.isArray(value))
    return keyItems(value.map((item) => asJson(item, depth + 1)).filter((item) => item !== undefined))
  if (!isObject(value)) return undefined
  const object = mapFields(value, (field) => asJson(field, depth + 1))
  if ('_ref' in object) checkReference(object)
  return object
}

/** A copy of the document as Sanity will store it: plain JSON, without empty values, with a key on each array item. */
export function normalize(document: Document, idPrefix: string): Document {
  const {_id, _type} = document
  if (typeof _type !== 'string' || !/^[a-z][\w.-]*$/i.test(_type))
    throw new Problem('It has no valid _type.', 'Give it one in `transform`.')
  if (typeof _id !== 'string' || !isValidId(DRAFTS + idPrefix + publishedId(_id))) {
    throw new Problem(
      `${shorten(JSON.stringify(_id) ?? 'undefined')} is not a valid _id.`,
      'An id has up to 121 letters, digits, "_" and "-". Correct it in `transform`.',
    )
  }
  const copy = asJson(document, 0) as Document
  for (const name of SET_BY_SANITY) delete copy[name]
  return copy
}
