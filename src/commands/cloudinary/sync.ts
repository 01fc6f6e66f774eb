import {appendFileSync, createReadStream, mkdirSync, writeFileSync} from 'node:fs'
import {dirname} from 'node:path'
import {FatalProblem, Problem, UsageProblem} from '../../lib/errors.ts'
import {isFile} from '../../lib/io/files.ts'
import {mapAhead} from '../../lib/io/throttle.ts'
import {pathText} from '../../lib/paths.ts'
import {plural} from '../../lib/text.ts'
import {addTo, asFields, asText, chunks, type Fields, unique} from '../../lib/values.ts'
import type {Warning} from '../../lib/warning.ts'
import type {Document} from '../../model/document.ts'
import {Committer} from '../../pipeline/committer.ts'
import {parseDocuments} from '../../pipeline/dataset/export.ts'
import type {Environment} from '../../pipeline/environment.ts'
import {type Report, titleOf} from '../../pipeline/report/report.ts'
import {type Edit, findIn, isSnapshot, patchEach, SNAPSHOT_TYPE} from './documents.ts'
import type {CloudinarySyncOptions} from './options.ts'
import {openAccount, Searcher} from './search.ts'
import {assetKeyOf, changedFields, fieldsToMerge} from './snapshots.ts'
import {parseUrl} from './url.ts'

const BATCH_SIZE = 100
const SEARCHES_AT_ONCE = 8

const MISSING: Warning = {
  code: 'cloudinary-missing',
  message: 'An asset is gone from Cloudinary. Its snapshot is left as it is.',
  advice: 'Pick another asset in the Studio, or restore it.',
}

/** `patched` counts documents, and the others count snapshots. */
export type SyncCounts = Record<'processed' | 'changed' | 'unchanged' | 'missing' | 'patched' | 'failed', number>

/** A document that holds snapshots. */
interface Holder {
  id: string
  type: string
  title: string
  snapshots: Fields[]
}

interface Findings {
  counts: SyncCounts
  missing: Fields[]
}

/** By asset key, Cloudinary's data, or why the search failed. An asset that is gone has no entry. */
type Current = Map<string, Fields | Problem>

function documentsOf({ndjson}: CloudinarySyncOptions, {dataset}: Environment): AsyncIterable<Document> {
  if (!ndjson) return dataset.scan(SNAPSHOT_TYPE)
  if (!isFile(ndjson))
    throw new UsageProblem(`There is no file at ${ndjson}.`, 'Name the data.ndjson of a dataset export.')
  return parseDocuments(createReadStream(ndjson), SNAPSHOT_TYPE, ndjson)
}

function batchesOf(snapshots: Fields[]): {resourceType: string; ids: string[]; ofType: Fields[]}[] {
  const byType = new Map<string, Fields[]>()
  for (const snapshot of snapshots) addTo(byType, asText(snapshot.resource_type) || 'image', snapshot)
  return [...byType].flatMap(([resourceType, ofType]) => {
    const publicIds = unique(ofType.map((snapshot) => asText(snapshot.public_id)))
    return [...chunks(publicIds, BATCH_SIZE)].map((ids) => ({resourceType, ids, ofType}))
  })
}

async function fetchCurrent(snapshots: Fields[], searcher: Searcher, report: Report, atOnce: number): Promise<Current> {
  const current: Current = new Map()
  const batches = batchesOf(snapshots)
  async function fetchBatch({resourceType, ids, ofType}: (typeof batches)[number]): Promise<void> {
    try {
      for (const resource of await searcher.find(resourceType, ids)) {
        if (!['deleted', 'not_found'].includes(asText(resource.status)))
          current.set(assetKeyOf({resource_type: resourceType, ...resource}), resource)
      }
    } catch (error) {
      if (!(error instanceof Problem) || error instanceof FatalProblem) throw error
      const failed = new Set(ids)
      for (const snapshot of ofType)
        if (failed.has(asText(snapshot.public_id))) current.set(assetKeyOf(snapshot), error)
    }
    report.progress.done += ids.length
  }
  report.begin('Asking Cloudinary', batches.flatMap(({ids}) => ids).length)
  // The first batch goes alone, to show whether the credentials and the plan will do.
  for (const group of [batches.slice(0, 1), batches.slice(1)])
    for await (const _ of mapAhead(group, atOnce, fetchBatch));
  return current
}

/** Counts a document's snapshots by their state, and reports missing assets. Returns whether any snapshot is stale. */
function assess({snapshots, ...row}: Holder, current: Current, {counts, missing}: Findings, report: Report): boolean {
  let isStale = false
  let problem: Problem | undefined
  for (const snapshot of snapshots) {
    const key = assetKeyOf(snapshot)
    const resource = current.get(key)
    counts.processed++
    if (!resource) {
      counts.missing++
      report.warn({...MISSING, detail: key}, row)
      missing.push({document: row.id, asset: key})
    } else if (resource instanceof Problem) {
      counts.failed++
      problem ??= resource
    } else if (changedFields(snapshot, resource).length) {
      counts.changed++
      isStale = true
    } else counts.unchanged++
  }
  report.details.searchError ??= problem?.message
  if (problem) report.record({...row, outcome: 'failed', reason: problem.message})
  else if (!isStale) report.record({...row, outcome: 'unchanged'})
  return isStale
}

const cloudOf = ({secure_url: secure, url}: Fields): string | undefined =>
  parseUrl(asText(secure ?? url), {hosts: []})?.cloud

/** Another account's asset of the same name is another asset. */
const isOwn = (value: unknown, cloud: string | undefined): boolean =>
  isSnapshot(value) && Boolean(value.public_id) && (!cloud || (cloudOf(value) ?? cloud) === cloud)

/** `onChange` gets the lines for `--diff-output`, once the patch is committed. */
function editOf(
  document: Document,
  current: Current,
  cloud: string | undefined,
  onChange: (lines: Fields[]) => void,
): Edit {
  const changes: Edit['changes'] = []
  const lines: Fields[] = []
  for (const {path, value} of findIn(document, (value) => isOwn(value, cloud))) {
    const snapshot = asFields(value)
    const fresh = current.get(assetKeyOf(snapshot))
    if (!fresh || fresh instanceof Problem) continue
    const changed = changedFields(snapshot, fresh)
    if (!changed.length) continue
    changes.push(...fieldsToMerge(snapshot, fresh).map((field) => ({path: [...path, field], value: fresh[field]})))
    const pick = (from: Fields): Fields => Object.fromEntries(changed.map((field) => [field, from[field]]))
    lines.push({
      document_id: document._id,
      path: pathText(path),
      public_id: snapshot.public_id,
      changed_fields: changed,
      before: pick(snapshot),
      after: pick(fresh),
    })
  }
  return {changes, warnings: [], onDone: () => onChange(lines)}
}

export async function syncCloudinary(options: CloudinarySyncOptions, environment: Environment): Promise<void> {
  const {report, dryRun} = environment
  const {diffOutput} = options
  const account = openAccount(options.search, options.timeout)
  const documents = documentsOf(options, environment)
  const counts: SyncCounts = {processed: 0, changed: 0, unchanged: 0, missing: 0, patched: 0, failed: 0}
  report.source = `Cloudinary${account.cloud ? ` (${account.cloud})` : ''}`
  report.details.sync = counts

  report.begin('Finding snapshots')
  const holders: Holder[] = []
  let found = 0
  for await (const document of documents) {
    const all = findIn(document, isSnapshot).map(({value}) => asFields(value))
    const snapshots = all.filter((snapshot) => isOwn(snapshot, account.cloud))
    found += all.length
    if (snapshots.length) holders.push({id: document._id, type: document._type, title: titleOf(document), snapshots})
  }

  const snapshots = holders.flatMap((holder) => holder.snapshots)
  const needsMetadata = snapshots.some((snapshot) => 'metadata' in snapshot)
  const searcher = new Searcher(account, needsMetadata)
  const current = await fetchCurrent(snapshots, searcher, report, options.concurrency ?? SEARCHES_AT_ONCE)
  report.details.searchCalls = searcher.calls
  // The `search` option names no cloud, but the URLs in its answers do.
  const cloud = account.cloud ?? [...current.values()].map((resource) => cloudOf(asFields(resource))).find(Boolean)
  for (const holder of holders) holder.snapshots = holder.snapshots.filter((snapshot) => isOwn(snapshot, cloud))
  const findings: Findings = {counts, missing: []}
  report.details.missing = findings.missing
  const stale = holders.filter((holder) => assess(holder, current, findings, report)).map(({id}) => id)
  const foreign = found - counts.processed
  if (foreign) report.notes.push(`${plural(foreign, 'snapshot')} of another cloud, or without a public id, left alone.`)
  if (needsMetadata && !searcher.readsMetadata)
    report.notes.push('Cloudinary’s search plan gives no structured metadata, so that was not compared.')

  if (diffOutput) {
    mkdirSync(dirname(diffOutput), {recursive: true})
    writeFileSync(diffOutput, '')
  }
  const onChange = (lines: Fields[]): void => {
    if (!dryRun) counts.patched++
    if (diffOutput) appendFileSync(diffOutput, lines.map((line) => `${JSON.stringify(line)}\n`).join(''))
  }
  report.begin('Patching', stale.length)
  const edit = (document: Document): Edit => editOf(document, current, cloud, onChange)
  await patchEach(stale, edit, new Committer(environment), environment)
  const {patched, ...ofSnapshots} = counts
  const figures = Object.entries(ofSnapshots).map(([name, count]) => `${count} ${name}`)
  report.notes.push(`Snapshots: ${figures.join(', ')}.`)
}
