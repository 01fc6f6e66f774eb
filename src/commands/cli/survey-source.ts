import type {Source} from '../../pipeline/source.ts'
import {emptyShape, widenShape} from '../../schema/infer/shape.ts'
import {type Survey, typeOfId} from '../../schema/infer/survey.ts'

/** Reads a source to its end, to learn its types and fields. It fetches no media. */
export async function surveySource(source: Source, isOfRecords: boolean): Promise<Survey> {
  const uses = isOfRecords ? new (await import('../../schema/infer/text-uses.ts')).TextUses() : undefined
  const {types, failures}: Survey = {types: new Map(), failures: []}
  for await (const entry of source.entries()) {
    if (entry.kind === 'failed') failures.push(`${entry.label}: ${entry.problem.message}`)
    // This type belongs to @sanity/document-internationalization.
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
