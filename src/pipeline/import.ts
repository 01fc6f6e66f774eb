import {UsageProblem} from '../lib/errors.ts'
import {plural} from '../lib/text.ts'
import {type Document, isAssetDocument, publishedId} from '../model/document.ts'
import {Coverage} from '../schema/check/coverage.ts'
import {DocumentCheck} from '../schema/check/document-check.ts'
import type {StudioSchema} from '../schema/load/studio-schema.ts'
import {AssetStore} from './assets/store.ts'
import {Committer} from './committer.ts'
import {summarize} from './dataset-index.ts'
import {DatasetView} from './dataset-view.ts'
import type {Environment} from './environment.ts'
import {AttributeCounter, documentLimitWarning} from './limits.ts'
import {type ImportOptions, limitOf} from './options.ts'
import type {WriteMode} from './plan/change.ts'
import {readSource, refuseSecondSource} from './read-source.ts'
import {findRemovals, ownKeyOf} from './removals.ts'
import type {Row} from './report/report.ts'
import type {Run} from './run.ts'
import type {Source} from './source.ts'
import {Staging} from './staging.ts'
import {prune} from './steps/prune.ts'
import {deleteRetyped, Retyped, restoreRetyped} from './steps/retype.ts'
import {strengthenReferences} from './steps/strength.ts'
import {unpublish} from './steps/unpublish.ts'
import {writeDocuments} from './steps/write.ts'
import {keepEarlierResults} from './trial.ts'

type Options = ImportOptions & {mode?: WriteMode}

function idPrefixOf({idPrefix = ''}: Options): string {
  if (!/^(\w[\w-]{0,39})?$/.test(idPrefix)) {
    throw new UsageProblem(
      `"${idPrefix}" cannot be an id prefix.`,
      'Use up to 40 letters, digits, "_" and "-". A dot would hide the documents from the public.',
    )
  }
  return idPrefix.replace(/(?<=[a-z\d])$/i, '-')
}

function createRun(source: Source, options: Options, schema: StudioSchema | undefined, environment: Environment): Run {
  const idPrefix = idPrefixOf(options)
  return {
    ...environment,
    source,
    sourceName: (options.sourceName ?? source.name) + (idPrefix && `#${idPrefix}`),
    idPrefix,
    mode: options.mode ?? 'createOrReplace',
    overwrite: options.overwrite ?? false,
    prune: options.prune ?? false,
    limit: limitOf(options),
    schema,
    documentCheck: schema && new DocumentCheck(schema),
    coverage: new Coverage({
      schema,
      map: options.map,
      sourceAdvice: source.schemaAdvice,
      readsAllOf: (type) => source.readsAllOf?.(type) ?? !source.isExcerpt,
    }),
    map: options.map,
    view: new DatasetView(environment.dataset, environment.dryRun),
    attributes: new AttributeCounter(),
    assets: new AssetStore({
      ...environment,
      folders: source.folders ?? [],
      downloads: options.assets ?? true,
      concurrency: options.concurrency,
    }),
    committer: new Committer(environment),
  }
}

function indexDocument(document: Document, run: Run): void {
  const stored = summarize(document)
  run.view.index.set(document._id, stored)
  const key = run.source.noteStored && ownKeyOf(document._id, run)
  if (key !== undefined) run.source.noteStored?.(key, stored.originId ?? '', document)
}

async function indexDataset(run: Run): Promise<void> {
  const {view, idPrefix} = run
  for await (const document of run.dataset.scan()) {
    run.attributes.add(document)
    run.documentCheck?.noteSlugs(document._id, document)
    view.releases.note(document)
    if (!document._id.startsWith('_.')) view.size++
    if (isAssetDocument(document)) run.assets.remember(document)
    else indexDocument(document, run)
  }
  for (const id of view.index.keys()) {
    if (publishedId(id).startsWith(idPrefix) && run.source.ownsId?.(publishedId(id).slice(idPrefix.length)))
      refuseSecondSource(id, run)
  }
}

/** A source that breaks off stops the run, but not before what is known to be private has been unpublished. */
async function read(staging: Staging, run: Run): Promise<void> {
  run.report.begin('Reading the dataset')
  const indexed = indexDataset(run).then(() => run.report.begin('Reading the source'))
  const [index, source] = await Promise.allSettled([indexed, readSource(staging, run, indexed)])
  if (index.status === 'rejected') throw index.reason
  if (source.status === 'rejected') staging.stop(source.reason)
}

/** The order of the changes. Each step is committed before the next is planned. */
async function applyChanges(staging: Staging, run: Run): Promise<void> {
  const {report} = run
  const unpublished = new Map<string, Row>()
  const retyped = new Retyped()
  try {
    staging.removals = await findRemovals(staging, run)
    if (run.limit) await keepEarlierResults(staging, run)
    report.begin(run.dryRun ? 'Comparing' : 'Writing', staging.places.size)
    await unpublish(staging, run, unpublished)
    if (staging.stoppedBy) throw staging.stoppedBy.error
    await deleteRetyped(staging, run, retyped)
    const referToDrafts = await writeDocuments(staging, run, {unpublished, retyped})
    await restoreRetyped(run, retyped)
    await strengthenReferences(run)
    await prune(staging, run, unpublished)
    if (!referToDrafts.size) return
    report.details.referToDrafts = [...referToDrafts]
    report.notes.push(
      `A draft is referred to by ${plural(referToDrafts.size, 'document')}, listed in the report. The Studio marks such a reference as invalid until the draft is published.`,
    )
  } finally {
    for (const row of unpublished.values()) report.record(row)
    retyped.close()
    run.view.close()
  }
}

function reportSize(before: number, {view, report, attributes, dryRun}: Run): void {
  const after = view.size + report.assets.planned + report.assets.uploaded
  report.datasetDocuments = after
  for (const warning of [attributes.warning(), dryRun && documentLimitWarning(before, after)])
    if (warning) report.warn(warning)
}

function reportSchemaFit({coverage, documentCheck, report}: Run): void {
  const {warnings, notes} = coverage.result()
  for (const {count, ...warning} of warnings) report.warnMany(warning, count)
  const skippedChecks = documentCheck?.skippedChecks()
  for (const warning of skippedChecks?.warnings ?? []) report.warn(warning)
  report.notes.push(...notes, ...(skippedChecks?.notes ?? []))
}

/** Brings a source's documents into the dataset. */
export async function importSource(
  source: Source,
  options: Options,
  schema: StudioSchema | undefined,
  environment: Environment,
): Promise<void> {
  const staging = new Staging()
  try {
    const run = createRun(source, options, schema, environment)
    const {report} = run
    report.source = run.sourceName
    report.isExcerpt = source.isExcerpt ?? false
    if (run.limit) {
      report.details.limit = run.limit
      report.notes.push(`This was a trial of ${plural(run.limit, 'item')} of each type. Run without --limit for all.`)
    }
    await read(staging, run)
    const sizeBefore = run.view.size
    await applyChanges(staging, run)
    reportSchemaFit(run)
    reportSize(sizeBefore, run)
    Object.assign(report.files, await source.files?.())
  } finally {
    staging.close()
    source.close?.()
  }
}
