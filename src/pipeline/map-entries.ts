import {nearest} from '../lib/nearest.ts'
import {asText, lookUp} from '../lib/values.ts'
import {isDraftId, publishedId} from '../model/document.ts'
import {applyMap} from '../schema/map/apply.ts'
import {mappedType, targetList, typeMapOf} from '../schema/map/import-map.ts'
import {titleOf} from './report/report.ts'
import type {Run} from './run.ts'
import {type Notice, noSuchType} from './source.ts'
import type {Staging} from './staging.ts'
import {type TransformedEntry, transformedEntries} from './transform.ts'

export interface MappedEntry extends TransformedEntry {
  /** For the report, since `map` may give the title any name. */
  title: string
  /** The `_type` by which `map` knew the document. */
  unmappedType: string
  /** The field that `map` puts the body in. */
  bodyPath?: string
  /** The values that `map` leaves out. */
  omitted: unknown[]
}

function mapEntry(
  entry: TransformedEntry,
  staging: Staging,
  {map, schema, source, coverage}: Run,
): MappedEntry | Notice {
  const {_id, _type, title, name} = entry.document
  const id = publishedId(asText(_id))
  const isDraft = isDraftId(asText(_id))
  const label = asText(title) || asText(name)
  if (schema && label) staging.names.set(id, {name: label, isDraft})

  const type = mappedType(map, _type)
  const {document, omitted, warnings} = lookUp(map, _type)
    ? applyMap(entry.document, typeMapOf(map, _type), schema?.type(type))
    : {document: entry.document, omitted: [], warnings: []}
  const owner = source.publicWith?.(document)
  if (lookUp(map, _type) === false || (owner && staging.leftOut.has(owner))) {
    staging.leftOut.add(id).add(entry.formerId ?? id)
    if (entry.formerId && entry.formerId !== id) staging.renamed.set(entry.formerId, id)
    return {kind: 'skipped', type, id, reason: 'by `map`', removal: isDraft ? 'trashed' : 'gone'}
  }
  coverage.expect(entry.document)
  const [bodyPath] = targetList(typeMapOf(map, _type).fields?.content ?? 'content')
  return {
    ...entry,
    document,
    title: titleOf(entry.document),
    unmappedType: _type,
    bodyPath,
    omitted,
    warnings: [...entry.warnings, ...warnings],
  }
}

function* strayTypes(seen: Set<string>, {map = {}, source}: Run): Generator<Notice> {
  const known = [...new Set([...(source.documentTypes ?? []), ...seen])]
  for (const name of Object.keys(map)) {
    // Only a whole run is sure to meet a type that `transform` makes.
    if (known.includes(name) || source.isExcerpt || !known.length) continue
    yield noSuchType('`map`', name, `The nearest is "${nearest(name, known)}". Its types are: ${known.join(', ')}.`)
  }
}

/** The source's entries, after `transform` and `map`. */
export async function* mapEntries(staging: Staging, run: Run): AsyncGenerator<MappedEntry | Notice> {
  const seen = new Set<string>()
  for await (const entry of transformedEntries(run.source)) {
    if (entry.kind === 'document') seen.add(entry.document._type)
    if (entry.kind === 'document') yield mapEntry(entry, staging, run)
    else yield 'type' in entry ? {...entry, type: mappedType(run.map, entry.type)} : entry
  }
  yield* strayTypes(seen, run)
}
