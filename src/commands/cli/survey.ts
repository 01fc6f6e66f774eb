import {Http} from '../../lib/io/http.ts'
import type {Fields} from '../../lib/values.ts'
import type {Source} from '../../pipeline/source.ts'
import {transformedEntries} from '../../pipeline/transform.ts'
import {emptyShape, type Survey, widenShape} from '../../schema/infer/shape.ts'
import type {SourceDefinition} from '../../sources/definition.ts'
import {openSource} from '../migration/run-import.ts'

async function surveyEntries(source: Source, isOfRecords: boolean): Promise<Survey> {
  const uses = isOfRecords ? new (await import('../../schema/infer/text-uses.ts')).TextUses() : undefined
  const {types, failures}: Survey = {types: new Map(), failures: []}
  for await (const entry of transformedEntries(source)) {
    if (entry.kind === 'failed') failures.push(`${entry.label}: ${entry.problem.message}`)
    // This type belongs to @sanity/document-internationalization.
    if (entry.kind !== 'document' || entry.document._type === 'translation.metadata') continue
    const {_type, ...fields} = entry.document
    const type = types.get(_type) ?? {count: 0, shape: emptyShape()}
    types.set(_type, type)
    type.count++
    widenShape(type.shape, fields)
    uses?.note(type.shape, fields)
  }
  for (const {shape} of types.values()) uses?.apply(shape)
  return {types, failures, isOfRecords}
}

/** Reads a source to its end, to learn its types and fields. It fetches no media. */
export async function surveySource(definition: SourceDefinition, options: Fields): Promise<Survey> {
  const http = new Http({timeout: Number(options.timeout) || undefined})
  try {
    const source = await openSource(definition, options, {http, warn() {}})
    return await surveyEntries(source, definition.hasOwnTypes ?? false).finally(() => source.close?.())
  } finally {
    await http.close()
  }
}
