import {asProblem, Problem, UsageProblem} from '../../lib/errors.ts'
import type {Http} from '../../lib/io/http.ts'
import type {TypeLookup} from '../../model/compile.ts'
import {type Document, publishedId} from '../../model/document.ts'
import {isTyped} from '../../model/portable-text.ts'
import {existingFolder, localMedia} from '../../pipeline/assets/local.ts'
import {conversionOptions, limitOf, oneOf} from '../../pipeline/options.ts'
import type {Absent, DocumentEntry, Entry, Source} from '../../pipeline/source.ts'
import {mappedType} from '../../schema/map/import-map.ts'
import {targetTypes} from '../../schema/map/targets.ts'
import {type Mapped, PlainMapper} from './documents.ts'
import {emailWarnings} from './email-fields.ts'
import type {Found} from './found.ts'
import type {RecordsSettings} from './options.ts'
import {originOf} from './origin.ts'
import {convertPendingText} from './pending-text.ts'

async function transformed(record: unknown, options: RecordsSettings): Promise<Mapped[]> {
  const documents = [(await options.transform?.(record)) ?? []]
    .flat()
    .filter(Boolean)
    .map((document) => ({_type: options.type, ...(document as object)}))
  if (documents.every((document) => isTyped(document) && typeof document._id === 'string'))
    return (documents as Document[]).map((document) => ({document, key: publishedId(document._id), warnings: []}))
  throw new Problem(
    '`transform` returned something that lacks an _id or a _type.',
    'Make the id with documentId(type, key).',
  )
}

/** Stops without asking for the record after the last, which could cost a request. A bad record counts too. */
async function* firstRecords(all: AsyncIterable<Found>, limit: number): AsyncGenerator<Found> {
  let count = 0
  for await (const found of all) {
    yield 'kind' in found && found.kind === 'expected' ? {...found, count: Math.min(found.count, limit)} : found
    if ('place' in found && ++count === limit) return
  }
}

export function openRecords(options: RecordsSettings, schema: TypeLookup | undefined, http: Http): Source {
  const {type, transform} = options
  const limit = limitOf(options)
  if (options.mode) oneOf('mode', options.mode, ['createOrReplace', 'createIfNotExists', 'create'])
  if (options.dateOrder) oneOf('date-order', options.dateOrder, ['dmy', 'mdy'])
  if (options.decimal) oneOf('decimal', options.decimal, ['.', ','])
  if (type === undefined ? !transform : !/^[a-z][\w-]{0,39}$/i.test(type))
    throw new UsageProblem(
      '--type is missing, or is not a valid type name.',
      'Name the documents’ type, such as --type=catBreed.',
    )
  const mapper = type && !transform ? new PlainMapper(type, targetTypes(options.map, type, schema), options) : undefined
  const origin = originOf({options, survey: mapper}, http)
  if (origin.isNameless && options.prune)
    throw new UsageProblem(
      'This source has no name, so pruning could remove the documents of another.',
      'Give it the `sourceName` option.',
    )
  const folders = [options.media ?? origin.folder ?? []].flat().map(existingFolder)
  const label = type ?? 'record'

  function toEntry({document, key, warnings, original, mustBeUnique}: Mapped, place: string): DocumentEntry {
    const richText = convertPendingText(document, {...conversionOptions(options), baseUrl: origin.baseUrl}, warnings)
    return {
      kind: 'document',
      document,
      origin: {id: key},
      place,
      warnings: [...warnings, ...emailWarnings(document, options)],
      describeMedia: (url) => localMedia(url, folders, origin.baseUrl),
      original: richText ?? original,
      mustBeUnique,
    }
  }

  async function* entries(): AsyncGenerator<Entry> {
    const all = mapper?.joinRows(origin.read()) ?? origin.read()
    for await (const found of limit ? firstRecords(all, limit) : all) {
      if ('kind' in found) {
        yield found
        continue
      }
      try {
        if ('problem' in found) throw found.problem
        const mapped = mapper ? [mapper.map(found)] : await transformed(found.record, options)
        const made = mapped.map((one) => toEntry(one, found.place))
        // Records that are not read may add fields to the documents that this one brings along.
        if (limit) for (const entry of made.slice(1)) entry.isWithheld = true
        yield* made.length ? made : [{kind: 'skipped', type: label, reason: 'by `transform`'} as const]
      } catch (error) {
        const problem = asProblem(error, 'Fix `transform`, or the record.')
        yield {kind: 'failed', type: label, label: found.place, problem}
      }
    }
    if (mapper) yield* mapper.summary()
  }

  const isOwn = (absent: Absent): boolean =>
    mapper ? absent.type === type || absent.type === mappedType(options.map, label) : !origin.isNameless

  return {
    name: origin.name,
    folders,
    entries,
    noteStored:
      mapper &&
      ((id, key, document) => {
        if (id.startsWith(`${type}-`)) mapper.stored.note(id, key, document)
      }),
    isExcerpt: limit !== undefined,
    removals: async (absent) => new Map(absent.filter(isOwn).map(({id}) => [id, 'gone'])),
  }
}
