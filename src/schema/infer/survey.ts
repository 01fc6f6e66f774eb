import {postFields, termFields} from '../../model/documents/fields.ts'
import type {Source} from '../../pipeline/source.ts'
import type {SharedFields} from './print.ts'
import {emptyShape, type Shape, widenShape} from './shape.ts'

/** What the documents of one type are like. */
export interface SurveyedType {
  count: number
  shape: Shape
}

export interface Survey {
  types: Map<string, SurveyedType>
  /** What could not be read. */
  failures: string[]
  /** Its types have nothing to do with the built-in ones, whatever their names. */
  isOfRecords?: boolean
}

export const typeOfId = (id: string): string => id.replace(/-.*/, '')

/** Reads a source to its end, to learn its types and fields. It fetches no media. */
export async function surveySource(source: Source, isOfRecords: boolean): Promise<Survey> {
  const uses = isOfRecords ? new (await import('./text-uses.ts')).TextUses() : undefined
  const {types, failures}: Survey = {types: new Map(), failures: []}
  for await (const entry of source.entries()) {
    if (entry.kind === 'failed') failures.push(`${entry.label}: ${entry.problem.message}`)
    // That one belongs to @sanity/document-internationalization.
    if (entry.kind !== 'document' || entry.document._type === 'translation.metadata') continue
    const {_type, ...fields} = entry.document
    const type = types.get(_type) ?? {count: 0, shape: emptyShape()}
    types.set(_type, type)
    type.count++
    widenShape(type.shape, fields, typeOfId)
    uses?.note(type.shape, fields)
  }
  for (const {shape} of types.values()) uses?.apply(shape)
  return {types, failures, isOfRecords}
}

/** Splits a type into the list of shared fields that it builds on, and the rest. */
export function withoutSharedFields(shape: Shape): {base: SharedFields | undefined; rest: Shape} {
  const isPost = shape.fields.has('status')
  // An author has a slug too, and no SEO fields.
  if (!isPost && (!shape.fields.has('slug') || shape.fields.has('avatar'))) return {base: undefined, rest: shape}
  const shared = (isPost ? postFields : termFields).map(({name}) => name)
  const fields = new Map([...shape.fields].filter(([name]) => !shared.includes(name)))
  return {base: isPost ? 'postFields' : 'termFields', rest: {...shape, fields}}
}
