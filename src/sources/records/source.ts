import {asProblem, Problem, UsageProblem} from '../../lib/errors.ts'
import type {Http} from '../../lib/io/http.ts'
import {plural, shorten} from '../../lib/text.ts'
import {unique} from '../../lib/values.ts'
import type {Warning} from '../../lib/warning.ts'
import type {TypeLookup} from '../../model/compile.ts'
import {type Document, isDraftId, publishedId} from '../../model/document.ts'
import {isTyped} from '../../model/portable-text.ts'
import {existingFolder, localMedia} from '../../pipeline/assets/local.ts'
import {conversionOptions, limitOf, oneOf} from '../../pipeline/options.ts'
import type {DocumentEntry, Entry, Source} from '../../pipeline/source.ts'
import {mappedType, typeMapOf} from '../../schema/map/import-map.ts'
import {targetTypes} from '../../schema/map/targets.ts'
import {type Mapped, PlainMapper} from './documents.ts'
import {emailFieldsIn, emailWarning} from './email-fields.ts'
import type {RecordsSettings} from './options.ts'
import {originOf} from './origin.ts'
import {convertPendingText} from './pending-text.ts'
import {firstRecords} from './reading.ts'

async function transformed(record: unknown, options: RecordsSettings): Promise<Document[]> {
  const documents = [(await options.transform?.(record)) ?? []]
    .flat()
    .filter(Boolean)
    .map((document) => ({_type: options.type, ...(document as object)}))
  if (documents.every((document) => isTyped(document) && typeof document._id === 'string'))
    return documents as Document[]
  throw new Problem(
    '`transform` returned something that lacks an _id or a _type.',
    'Make the id with documentId(type, key).',
  )
}

function* summaryEntries({hasRecords, idField, draftMarks}: PlainMapper, options: RecordsSettings): Generator<Entry> {
  if (hasRecords && !idField) {
    const message =
      'There is no "id" field, so each id is made from all of a record’s values. On a later run, a changed record becomes a new document, and --prune removes the old one.'
    const advice = 'Name a field that tells records apart with --id-field.'
    yield {kind: 'warning', warning: {code: 'no-id-field', message, advice}}
  }
  if (idField && idField !== (options.idField ?? 'id'))
    yield {kind: 'note', text: `Records are told apart by "${idField}". --id-field names another field.`}
  for (const [field, count] of draftMarks)
    yield {kind: 'note', text: `"${field}" marks ${plural(count, 'record')} as not public. Such a record is a draft.`}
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
  const origin = originOf(options, mapper, http)
  if (origin.isNameless && options.prune)
    throw new UsageProblem(
      'This source has no name, so pruning could remove the documents of another.',
      'Give it the `sourceName` option.',
    )
  const folders = [options.media ?? origin.folder ?? []].flat().map(existingFolder)
  const label = type ?? 'record'

  function emailWarnings(document: Document): Warning[] {
    const {fields = {}} = typeMapOf(options.map, document._type)
    const isLeftOut = (path: string): boolean =>
      Object.entries(fields).some(([name, target]) => target === false && `${path}.`.startsWith(`${name}.`))
    const paths = isDraftId(document._id) ? [] : unique(emailFieldsIn(document))
    return paths.filter((path) => !isLeftOut(path)).map((path) => emailWarning(document._type, path))
  }

  function toEntry(
    {document, key, shown, warnings}: Omit<Mapped, 'shown'> & Partial<Mapped>,
    place: string,
  ): DocumentEntry {
    const original = convertPendingText(document, {...conversionOptions(options), baseUrl: origin.baseUrl}, warnings)
    // Only what is stored anyway is shown: `transform` may have left a secret out.
    const record = shown && {
      format: 'record' as const,
      text: shorten(
        JSON.stringify(shown, (_, value) => (typeof value === 'bigint' ? String(value) : value), 2),
        20_000,
      ),
    }
    return {
      kind: 'document',
      document,
      origin: {id: key},
      place,
      warnings: [...warnings, ...emailWarnings(document)],
      describeMedia: (url) => localMedia(url, folders, origin.baseUrl),
      original: original ?? record,
      mustBeUnique: mapper?.idField !== undefined,
    }
  }

  async function* entries(): AsyncGenerator<Entry> {
    const readings = mapper?.joinRows(origin.read()) ?? origin.read()
    for await (const reading of limit ? firstRecords(readings, limit) : readings) {
      if ('entry' in reading) {
        yield reading.entry
        continue
      }
      try {
        if ('problem' in reading) throw reading.problem
        const {place, record} = reading
        const made = mapper
          ? [toEntry(mapper.map(reading), place)]
          : (await transformed(record, options)).map((document) =>
              toEntry({document, key: publishedId(document._id), warnings: []}, place),
            )
        // Records that are not read may add fields to the documents that this one brings along.
        if (limit) for (const entry of made.slice(1)) entry.isWithheld = true
        yield* made.length ? made : [{kind: 'skipped', type: label, reason: 'by `transform`'} as const]
      } catch (error) {
        yield {
          kind: 'failed',
          type: label,
          label: reading.place,
          problem: asProblem(error, 'Fix `transform`, or the record.'),
        }
      }
    }
    if (mapper) yield* summaryEntries(mapper, options)
  }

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
    removals: async (absent) =>
      new Map(
        absent
          .filter((document) =>
            mapper ? document.type === type || document.type === mappedType(options.map, label) : !origin.isNameless,
          )
          .map(({id}) => [id, 'gone']),
      ),
  }
}
