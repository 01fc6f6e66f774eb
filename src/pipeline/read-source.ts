import {asProblem, FatalProblem} from '../lib/errors.ts'
import {mapAhead} from '../lib/io/throttle.ts'
import {asText} from '../lib/values.ts'
import {identityOf, type Warning} from '../lib/warning.ts'
import {fieldsOf} from '../model/compile.ts'
import {type Document, isDraftId, publishedId} from '../model/document.ts'
import {fitValue} from '../schema/fit-value.ts'
import {mappedType} from '../schema/map/import-map.ts'
import {attachAssets, failedMedia} from './assets/attach.ts'
import {localFilesOf} from './assets/local.ts'
import {type MappedEntry, mapEntries} from './map-entries.ts'
import {hashOf, isSameSource} from './marker.ts'
import {normalize} from './normalize.ts'
import {isOurs} from './plan/change.ts'
import type {Run} from './run.ts'
import type {Notice} from './source.ts'
import type {Staged, Staging} from './staging.ts'

/** Documents whose media are on their way at once: enough to keep uploads going while the next page is read. */
const WINDOW = 64

export function refuseSecondSource(id: string, {view, sourceName}: Run): void {
  const other = view.index.get(id)?.source
  if (other === undefined || isSameSource(other, sourceName)) return
  throw new FatalProblem(
    `The dataset holds ${id} from ${other}, and ${sourceName} would use the same ids.`,
    `For a second source, add --id-prefix NAME. If it is the same one under a new name, add --source-name ${JSON.stringify(other.replace(/#.*/, ''))}.`,
  )
}

async function prepare(entry: MappedEntry, run: Run): Promise<Staged> {
  const warnings = new Map<string, Warning>()
  const warn = ({leftOut, ...warning}: Warning): void => {
    const key = identityOf(warning)
    if (!warnings.has(key)) warnings.set(key, warning)
  }
  entry.warnings.forEach(warn)
  const fitToSchema = (document: Document): Document =>
    run.schema
      ? normalize(fitValue(document, run.schema.type(document._type), warn) as Document, run.idPrefix)
      : document

  const converted = fitToSchema(normalize(entry.document, run.idPrefix))
  const storedIds = run.view.storedIdsOf(run.idPrefix + publishedId(converted._id))
  // Two sources may both give one and the same document, such as a tag.
  const clashes = (stored: string): boolean =>
    run.view.index.get(stored)?.source !== run.sourceName &&
    run.view.index.get(stored)?.hash !== hashOf({...converted, _id: stored})
  for (const stored of storedIds.filter(clashes)) refuseSecondSource(stored, run)
  const describe = (url: string) => entry.describeMedia?.(url) ?? {url}
  const attached = await attachAssets(converted, run.assets, describe, storedIds.length > 0)
  // An image that failed has changed its type, and the schema may lack that one.
  const document = fitToSchema(converted)
  const {original, bodyPath, omitted} = entry
  const leftOut = [entry, ...entry.warnings].flatMap((part) => part.leftOut ?? [])
  const localFiles = run.dryRun ? localFilesOf(attached.media, describe) : undefined
  const pair = {original, document, bodyPath, omitted, leftOut, media: attached.media, localFiles}
  const {comparison, page, warning} = await run.report.compare(pair, entry.page)
  if (warning) warn(warning)
  attached.warnings.forEach(warn)
  return {
    document,
    origin: entry.origin,
    title: entry.title,
    warnings: [...warnings.values()],
    isWithheld: entry.isWithheld,
    reading: entry.reading,
    unmappedType: entry.unmappedType,
    isTransformed: entry.formerId !== undefined || entry.isAdded,
    isAdded: entry.isAdded,
    comparison,
    page,
  }
}

type Prepared = Exclude<Notice, {kind: 'media'}> | {kind: 'staged'; entry: MappedEntry; staged: Staged} | undefined

function failure({document, origin, place, title, isAdded}: MappedEntry, error: unknown): Prepared {
  const label = [place ?? (asText(document._id) || origin.id), title].filter(Boolean).join(' ')
  return {
    kind: 'failed',
    type: asText(document._type) || 'unknown',
    label,
    // Other items may add the same document, and be public.
    id: isAdded ? undefined : asText(document._id),
    problem: asProblem(error, 'Correct it at the source or in `transform`.'),
  }
}

/** A type of the user's own is meant for the import once it has the `imported` field, or a line in `map`. */
function isTakenByUser({_id, _type}: Document, {view, idPrefix, schema, map = {}}: Run): boolean {
  const storedIds = view.storedIdsOf(idPrefix + _id)
  if (storedIds.length) return storedIds.every((id) => view.index.get(id)?.source === undefined)
  const isMapped = Object.keys(map).some((type) => mappedType(map, type) === _type)
  return (
    !isMapped && schema?.own.some(({name}) => name === _type) === true && !fieldsOf(schema.type(_type)).has('imported')
  )
}

async function withAssets(entry: MappedEntry | Notice, run: Run): Promise<Prepared> {
  if (entry.kind === 'document' && entry.givesWay && isTakenByUser(entry.document, run))
    return {kind: 'skipped', type: entry.document._type, reason: 'you have one of your own'}
  if (entry.kind === 'document')
    return prepare(entry, run).then(
      (staged) => ({kind: 'staged', entry, staged}),
      (error) => failure(entry, error),
    )
  if (entry.kind !== 'media') return entry
  const stored = await run.assets.get(entry.assetKind, entry.media).catch((error) => ({problem: asProblem(error, '')}))
  if (typeof stored === 'string' || !('problem' in stored)) return undefined
  if (stored.problem instanceof FatalProblem)
    return {kind: 'failed', type: 'media', label: entry.media.url, problem: stored.problem}
  return {kind: 'warning', warning: failedMedia(entry.assetKind, entry.media, stored.problem)}
}

/** After a fault of Sanity's, reading goes on only if something published may have become private. */
function stop(problem: FatalProblem, staging: Staging, run: Run): void {
  if (!staging.stoppedBy && ![...run.view.index.values()].some((stored) => isOurs(stored, run))) throw problem
  staging.stop(problem)
}

function stage({entry, staged}: {entry: MappedEntry; staged: Staged}, staging: Staging, run: Run): void {
  const id = publishedId(staged.document._id)
  const isRepeat = staging.places.has(id)
  staging.add(staged, entry.mustBeUnique)
  if (isRepeat) run.report.skip({type: staged.document._type, reason: 'a repeat, merged with the first'})
  run.documentCheck?.noteSlugs(run.idPrefix + id, staged.document)
  if (entry.formerId && entry.formerId !== id) staging.renamed.set(entry.formerId, id)
  run.report.progress.done++
}

function record(prepared: Prepared, staging: Staging, run: Run): void {
  const {report} = run
  switch (prepared?.kind) {
    case 'warning':
      report.warn(prepared.warning)
      break
    case 'note':
      report.notes.push(prepared.text)
      Object.assign(report.details, prepared.details)
      break
    case 'expected':
      report.progress.total += prepared.count
      break
    case 'skipped':
      if (prepared.id) staging.dropped.set(prepared.id, prepared.removal)
      if (prepared.id && prepared.isHidden) staging.hidden.add(prepared.id)
      report.skip(prepared)
      break
    case 'failed':
      staging.isComplete = false
      if (prepared.id && isDraftId(prepared.id)) staging.hidden.add(publishedId(prepared.id))
      if (prepared.problem instanceof FatalProblem) stop(prepared.problem, staging, run)
      else report.record({id: prepared.label, type: prepared.type, outcome: 'failed', reason: prepared.problem.message})
      break
    case 'staged':
      try {
        stage(prepared, staging, run)
      } catch (error) {
        record(failure(prepared.entry, error), staging, run)
      }
  }
}

/** Reads the whole source into `staging`, uploading media as it goes. Its first entries wait for `indexed`. */
export async function readSource(staging: Staging, run: Run, indexed: Promise<void>): Promise<void> {
  if (run.source.noteStored) await indexed
  const entries = mapAhead(mapEntries(staging, run), WINDOW, (entry) => indexed.then(() => withAssets(entry, run)))
  for await (const prepared of entries) record(prepared, staging, run)
}
