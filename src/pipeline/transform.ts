import {asProblem, Problem} from '../lib/errors.ts'
import {type Document, DRAFTS, isDraftId, publishedId} from '../model/document.ts'
import {isTyped} from '../model/portable-text.ts'
import type {DocumentEntry, Entry} from './source.ts'

type Result = Document | Document[] | null | undefined

/** Returns the document to write, several, or null to skip the item. Returning nothing keeps the document. */
export type Transform<Item, Given = Document> = (document: Given, item: Item) => Result | Promise<Result>

/**
 * A function that states its own parameters. TypeScript infers none from overloads that differ in their type
 * parameters, so in a union it is the other member that types the parameters of a function that states none.
 */
export interface Annotated<First, Second, Returned = Result | Promise<Result>> {
  (document: First, second: Second): Returned
  <Given extends First>(document: Given, second: Second): Returned
}

/** A user's function gets a `Given`, unless it is annotated for any document. */
export type TransformOf<Given, Item> = Transform<Item, Given> | Annotated<Document, Item>

/** The entries for what `transform` makes of one. What comes from a draft is a draft, whatever id it is given. */
export async function transformEntry<Item>(
  entry: DocumentEntry,
  item: Item,
  transform: Transform<Item> | undefined,
): Promise<Entry[]> {
  if (!transform) return [entry]
  const {_id, _type} = entry.document
  const id = publishedId(_id)
  let documents: Document[]
  try {
    const result = await transform(entry.document, item)
    documents = result === undefined ? [entry.document] : [result ?? []].flat().filter(Boolean)
    if (!documents.every((document) => isTyped(document) && typeof document._id === 'string')) {
      throw new Problem(
        '`transform` returned something that lacks an _id or a _type.',
        'Return documents, or null to skip the item.',
      )
    }
  } catch (error) {
    const {reason, advice} = asProblem(error, 'Mend `transform`.')
    return [
      {
        kind: 'failed',
        type: _type,
        label: _id,
        id: _id,
        problem: new Problem(error instanceof Problem ? reason : `\`transform\` threw: ${reason}`, advice),
      },
    ]
  }
  if (!documents.length)
    return [{kind: 'skipped', type: _type, id, reason: 'by `transform`', removal: isDraftId(_id) ? 'trashed' : 'gone'}]

  const main =
    documents.find((document) => publishedId(document._id) === id) ??
    documents.find((document) => document._type === _type) ??
    documents[0]
  return [main as Document, ...documents.filter((document) => document !== main)].map((made) => {
    const document = isDraftId(_id) ? {...made, _id: DRAFTS + publishedId(made._id)} : made
    const madeFrom = entry.origin.madeFrom ?? (publishedId(made._id) === id ? undefined : id)
    if (made === main) return {...entry, document, origin: {...entry.origin, madeFrom}, formerId: id}
    const origin = {id: publishedId(made._id), madeFrom}
    return {
      ...entry,
      document,
      origin,
      isAdded: true,
      warnings: [],
      original: undefined,
      page: undefined,
      mustBeUnique: false,
    }
  })
}
