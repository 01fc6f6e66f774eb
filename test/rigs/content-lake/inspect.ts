import {invalid} from './refusals.ts'
import type {LakeDocument} from './types.ts'

const MAX_DEPTH = 20
const MAX_ATTRIBUTES = 1000
const ID = /^(?=.{1,128}$)\w[\w-]*(\.\w[\w-]*)*$/
const REFERENCE_KEYS = new Set(['_type', '_key', '_ref', '_weak', '_strengthenOnPublish', '_dataset', '_projectId'])

export function checkId(id: unknown): asserts id is string {
  if (typeof id !== 'string' || !ID.test(id)) throw invalid(`Malformed document ID: "${id}"`)
}

/** Refuses a document that breaks a limit, and returns the ids that it refers to strongly. */
export function inspect(document: LakeDocument): Set<string> {
  if (typeof document._type !== 'string' || !document._type) throw invalid(`Document "${document._id}" has no _type`)
  const attributes = new Set<string>()
  const targets = new Set<string>()

  // Array positions count towards the depth, which is the stricter reading of the limit.
  function visit(value: unknown, path: string, depth: number): void {
    if (depth > MAX_DEPTH) throw invalid(`Document "${document._id}" is nested deeper than ${MAX_DEPTH} levels`)
    if (value === null || value === undefined) return
    if (path) attributes.add(`${path} ${Array.isArray(value) ? 'array' : typeof value}`)
    if (Array.isArray(value)) {
      for (const item of value) visit(item, `${path}[]`, depth + 1)
    } else if (typeof value === 'object') {
      if ('_ref' in value) visitReference(value)
      for (const [key, field] of Object.entries(value)) visit(field, `${path}.${key}`, depth + 1)
    }
  }

  function visitReference(reference: {_ref: unknown; _weak?: unknown; _dataset?: unknown}): void {
    const extra = Object.keys(reference).find((key) => !REFERENCE_KEYS.has(key))
    if (extra) throw invalid(`Key "${extra}" not allowed in ref`)
    checkId(reference._ref)
    if (reference._weak !== true && !reference._dataset) targets.add(reference._ref)
  }

  visit(document, '', 0)
  if (attributes.size > MAX_ATTRIBUTES) {
    throw invalid(`Document "${document._id}" has ${attributes.size} attributes; the limit is ${MAX_ATTRIBUTES}`)
  }
  return targets
}
