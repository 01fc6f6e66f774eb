import {Problem} from '../lib/errors.ts'
import {isObject} from '../lib/values.ts'
import type {Warning} from '../lib/warning.ts'
import type {Document} from '../model/document.ts'

/** A request may take 4,000,000 bytes; the rest is room for the marker and the envelope. */
const MAX_DOCUMENT_BYTES = 3_990_000
const MAX_DEPTH = 20
const MAX_DOCUMENT_ATTRIBUTES = 1000
const DATASET_ATTRIBUTES = [
  {plan: 'Growth', limit: 10_000},
  {plan: 'Free', limit: 2000},
]
const FREE_PLAN_DOCUMENTS = 10_000
const MAX_ID_LENGTH = 128

export function isValidId(id: string): boolean {
  return id.length <= MAX_ID_LENGTH && /^\w[\w-]*(\.\w[\w-]*)*$/.test(id)
}

const UNUSED = {array: 0, object: 0, string: 0, number: 0, boolean: 0}

/** A path in documents, such as `content[].children`. */
interface PathNode {
  fields: Map<string, PathNode>
  items?: PathNode
  /** By data type, the number of the last document that had such a value here. */
  usedBy: typeof UNUSED
}

const newPath = (): PathNode => ({fields: new Map(), items: undefined, usedBy: {...UNUSED}})

function fieldPath({fields}: PathNode, name: string): PathNode {
  const known = fields.get(name)
  if (known) return known
  const path = newPath()
  fields.set(name, path)
  return path
}

function dataTypeOf(value: unknown): keyof PathNode['usedBy'] {
  if (typeof value === 'string') return 'string'
  if (typeof value === 'number') return 'number'
  if (typeof value === 'boolean') return 'boolean'
  return Array.isArray(value) ? 'array' : 'object'
}

/** Counts attributes as Sanity does: distinct pairs of a path and a data type. */
export class AttributeCounter {
  readonly #root = newPath()
  #documents = 0
  #total = 0

  add(document: Document): {attributes: number; depth: number} {
    const number = ++this.#documents
    const measured = {attributes: 0, depth: 0}
    const visit = (path: PathNode, value: unknown, depth: number): void => {
      const type = dataTypeOf(value)
      const usedBy = path.usedBy[type]
      if (usedBy !== number) {
        if (!usedBy) this.#total++
        measured.attributes++
        measured.depth = Math.max(measured.depth, depth)
        path.usedBy[type] = number
      }
      if (typeof value !== 'object' || depth > MAX_DEPTH) return
      if (Array.isArray(value)) {
        path.items ??= newPath()
        for (const item of value) visit(path.items, item, depth + 1)
      } else if (isObject(value)) for (const name in value) visit(fieldPath(path, name), value[name], depth + 1)
    }
    for (const name in document) visit(fieldPath(this.#root, name), document[name], 1)
    return measured
  }

  warning(): Warning | undefined {
    const near = DATASET_ATTRIBUTES.find(({limit}) => this.#total >= limit * 0.8)
    return (
      near && {
        code: 'attribute-limit',
        message: `The dataset will have about ${this.#total} distinct attributes. Sanity's ${near.plan} plan allows ${near.limit}.`,
        advice:
          'Check your plan. To use fewer, drop fields in `transform`, or pass a `schema` with fewer nested types.',
      }
    )
  }
}

/** A dataset that is over the Free plan's limit already must have a larger plan, and gets no warning. */
export function documentLimitWarning(before: number, after: number): Warning | undefined {
  if (before > FREE_PLAN_DOCUMENTS || after < FREE_PLAN_DOCUMENTS * 0.8 || after <= before) return undefined
  return {
    code: 'document-limit',
    message: `The dataset would hold ${after.toLocaleString('en')} documents. Sanity’s Free plan allows ${FREE_PLAN_DOCUMENTS.toLocaleString('en')}.`,
    advice: 'Check your plan at sanity.io/manage. To import fewer, leave a type out in `map`, such as comment: false.',
  }
}

const serialised = new WeakMap<object, string>()

/** The JSON of a value that is ready to be sent, and so changes no more. Limits, batches and a folder all need it. */
export function finalJson(value: object): string {
  const json = serialised.get(value) ?? JSON.stringify(value)
  serialised.set(value, json)
  return json
}

export const jsonBytes = (value: object): number => Buffer.byteLength(finalJson(value))

/** Throws for a document that Sanity would refuse, which would take the rest of its request with it. */
export function checkLimits(document: Document, counter: AttributeCounter): void {
  const bytes = jsonBytes(document)
  if (bytes > MAX_DOCUMENT_BYTES) {
    throw new Problem(
      `It is too large: ${(bytes / 1e6).toFixed(1)} MB, and Sanity takes 4 MB in one write.`,
      'Split it at the source or in `transform`.',
    )
  }
  const {attributes, depth} = counter.add(document)
  if (depth > MAX_DEPTH)
    throw new Problem(
      `It is nested too deep: Sanity allows a depth of ${MAX_DEPTH}.`,
      'Flatten it at the source or in `transform`.',
    )
  if (attributes > MAX_DOCUMENT_ATTRIBUTES) {
    throw new Problem(
      `It has ${attributes} distinct attributes, and Sanity allows ${MAX_DOCUMENT_ATTRIBUTES} in a document.`,
      'Drop or regroup fields in `transform`.',
    )
  }
}
