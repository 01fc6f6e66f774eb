import {asProblem, Problem} from '../lib/errors.ts'
import {type Document, DRAFTS, isDraftId, publishedId} from '../model/document.ts'
import {isTyped} from '../model/portable-text.ts'
import type {DocumentEntry, Notice, Source, Transform, TransformResult} from './source.ts'

/**
 * A function that states its own parameters. TypeScript infers none from overloads that differ in their type
 * parameters, so in a union it is the other member that types the parameters of a function that states none.
 */
export interface Annotated<First, Second, Returned = TransformResult> {
  (document: First, second: Second): Returned
  <Given extends First>(document: Given, second: Second): Returned
}

/** A user's function gets a `Given`, unless it is annotated for any document. */
export type TransformOf<Given, Item> = Transform<Item, Given> | Annotated<Document, Item>

export interface TransformedEntry extends DocumentEntry {
  /** The id that the document had before `transform`, which references use. */
  formerId?: string
  /** `transform` added the document, and may do so for other items too. */
  isAdded?: boolean
}

async function documentsFrom({document, item}: DocumentEntry, transform: Transform): Promise<Document[]> {
  const result = await transform(document, item as never)
  const documents = result === undefined ? [document] : [result ?? []].flat().filter(Boolean)
  if (documents.every((made) => isTyped(made) && typeof made._id === 'string')) return documents
  throw new Problem(
    '`transform` returned something that lacks an _id or a _type.',
    'Return documents, or null to skip the item.',
  )
}

/** The entry for the item's own document comes first. What is made from a draft is a draft, whatever its id. */
async function transformEntry(entry: DocumentEntry, transform: Transform): Promise<(TransformedEntry | Notice)[]> {
  const {_id, _type: type} = entry.document
  const id = publishedId(_id)
  let documents: Document[]
  try {
    documents = await documentsFrom(entry, transform)
  } catch (error) {
    const {reason, advice} = asProblem(error, 'Fix `transform`.')
    const problem = new Problem(error instanceof Problem ? reason : `\`transform\` threw: ${reason}`, advice)
    return [{kind: 'failed', type, label: _id, id: _id, problem}]
  }
  const main =
    documents.find((made) => publishedId(made._id) === id) ??
    documents.find((made) => made._type === type) ??
    documents[0]
  if (!main)
    return [{kind: 'skipped', type, id, reason: 'by `transform`', removal: isDraftId(_id) ? 'trashed' : 'gone'}]

  return [main, ...documents.filter((made) => made !== main)].map((made): TransformedEntry => {
    const madeId = publishedId(made._id)
    const document = isDraftId(_id) ? {...made, _id: DRAFTS + madeId} : made
    const madeFrom = entry.origin.madeFrom ?? (madeId === id ? undefined : id)
    if (made === main) return {...entry, document, origin: {...entry.origin, madeFrom}, formerId: id}
    const {original, page, mustBeUnique, ...shared} = entry
    return {...shared, document, origin: {id: madeId, madeFrom}, isAdded: true, warnings: []}
  })
}

/** A source's entries, after the user's `transform`. */
export async function* transformedEntries(source: Source): AsyncGenerator<TransformedEntry | Notice> {
  for await (const entry of source.entries()) {
    const isDocument = entry.kind === 'document'
    const transform = isDocument && entry.item !== undefined && source.transformFor?.(entry.document._type)
    const results = transform ? await transformEntry(entry, transform) : [entry]
    if (isDocument && results[0]) entry.onTransformed?.(results[0])
    yield* results
  }
}
