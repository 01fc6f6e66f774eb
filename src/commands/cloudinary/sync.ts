import {appendFileSync, createReadStream, mkdirSync, writeFileSync} from 'node:fs'
import {dirname} from 'node:path'
import {FatalProblem, Problem, UsageProblem} from '../../lib/errors.ts'
import {isFile} from '../../lib/io/files.ts'
import {mapAhead} from '../../lib/io/throttle.ts'
import {pathText} from '../../lib/paths.ts'
import {plural} from '../../lib/text.ts'
import {asFields, asText, chunks, type Fields, unique} from '../../lib/values.ts'
import type {Document} from '../../model/document.ts'
import {Committer} from '../../pipeline/committer.ts'
import {parseDocuments} from '../../pipeline/dataset/export.ts'
import type {Environment} from '../../pipeline/environment.ts'
import {titleOf} from '../../pipeline/report/report.ts'
import {type Edit, findIn, isSnapshot, patchEach, SNAPSHOT_TYPE} from './documents.ts'
import type {CloudinarySyncOptions} from './options.ts'
import {openAccount, Searcher} from './search.ts'
import {changedFields, fieldsToMerge, keyOf} from './snapshots.ts'
import {parseUrl} from './url.ts'

const BATCH_SIZE = 100
const SEARCHES_AT_ONCE = 8

/** Snapshots, except for `patched`, which counts documents. */
export interface SyncCounts {
  processed: number
  changed: number
  unchanged: number
  missing: number
  patched: number
  failed: number
}

interface Holder {
  id: string
  type: string
  title: string
  snapshots: Fields[]
}

/** The current data by key; for an asset that could not be looked up, why not. One that is gone has no entry. */
type Current = Map<string, Fields | Problem>

function documentsOf({ndjson}: CloudinarySyncOptions, {dataset}: Environment): AsyncIterable<Document> {
  if (!ndjson) return dataset.scan(SNAPSHOT_TYPE)
  if (!isFile(ndjson))
    throw new UsageProblem(`There is no file at ${ndjson}.`, 'Name the data.ndjson of a dataset export.')
  return parseDocuments(createReadStream(ndjson), SNAPSHOT_TYPE, ndjson)
}

async function fetchCurrent(
  snapshots: Fields[],
  searcher: Searcher,
  {report}: Environment,
  concurrency: number,
): Promise<Current> {
  const current: Current = new Map()
  const batches = unique(snapshots.map((snapshot) => asText(snapshot.resource_type) || 'image')).flatMap(
    (resourceType) => {
      const ofType = snapshots.filter((snapshot) => keyOf(snapshot).startsWith(`${resourceType}/`))
      return [...chunks(unique(ofType.map((snapshot) => asText(snapshot.public_id))), BATCH_SIZE)].map((ids) => ({
        resourceType,
        ids,
        ofType,
      }))
    },
  )
  async function fetchBatch({resourceType, ids, ofType}: (typeof batches)[number]): Promise<void> {
    try {
      for (const resource of await searcher.find(resourceType, ids)) {
        if (!['deleted', 'not_found'].includes(asText(resource.status)))
          current.set(keyOf({resource_type: resourceType, ...resource}), resource)
      }
    } catch (error) {
      if (!(error instanceof Problem) || error instanceof FatalProblem) throw error
      const failed = new Set(ids)
      for (const snapshot of ofType) if (failed.has(asText(snapshot.public_id))) current.set(keyOf(snapshot), error)
    }
    report.progress.done += ids.length
  }
  report.begin(
    'Asking Cloudinary',
    batches.reduce((count, {ids}) => count + ids.length, 0),
  )
  // The first goes alone: it shows whether the credentials and the plan will do.
  for (const group of [batches.slice(0, 1), batches.slice(1)])
    for await (const _ of mapAhead(group, concurrency, fetchBatch));
  return current
}

function stateOf(
  snapshot: Fields,
  resource: Fields | Problem | undefined,
): 'missing' | 'failed' | 'changed' | 'unchanged' {
  if (!resource) return 'missing'
  if (resource instanceof Problem) return 'failed'
  return changedFields(snapshot, resource).length ? 'changed' : 'unchanged'
}

function editOf(
  document: Document,
  current: Current,
  isOwn: (value: unknown) => boolean,
  onChange: (lines: Fields[]) => void,
): Edit {
  const changes: Edit['changes'] = []
  const lines: Fields[] = []
  for (const {path, value} of findIn(document, isOwn)) {
    const snapshot = asFields(value)
    const resource = current.get(keyOf(snapshot))
    const changed = resource && !(resource instanceof Problem) ? changedFields(snapshot, resource) : []
    if (!changed.length) continue
    const fresh = resource as Fields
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
  // Another account's asset of the same name is another asset.
  const cloudOf = ({secure_url: secure, url}: Fields): string | undefined =>
    parseUrl(asText(secure ?? url), {hosts: []})?.cloud
  let {cloud} = account
  const isOwn = (value: unknown): boolean =>
    isSnapshot(value) && Boolean(value.public_id) && (!cloud || (cloudOf(value) ?? cloud) === cloud)
  const holders: Holder[] = []
  let foreign = 0
  for await (const document of documents) {
    const all = findIn(document, isSnapshot).map(({value}) => asFields(value))
    const snapshots = all.filter(isOwn)
    foreign += all.length - snapshots.length
    if (snapshots.length) holders.push({id: document._id, type: document._type, title: titleOf(document), snapshots})
  }

  const snapshots = holders.flatMap((holder) => holder.snapshots)
  const needsMetadata = snapshots.some((snapshot) => 'metadata' in snapshot)
  const searcher = new Searcher(account, needsMetadata)
  const current = await fetchCurrent(snapshots, searcher, environment, options.concurrency ?? SEARCHES_AT_ONCE)
  report.details.searchCalls = searcher.calls
  // An injected search may not say whose it is, but its answers do.
  cloud ??= [...current.values()].map((resource) => cloudOf(asFields(resource))).find(Boolean)
  foreign += snapshots.filter((snapshot) => !isOwn(snapshot)).length
  if (foreign) report.notes.push(`${plural(foreign, 'snapshot')} of another cloud, or without a public id, left alone.`)
  if (needsMetadata && !searcher.readsMetadata)
    report.notes.push('Cloudinary’s search plan gives no structured metadata, so that was not compared.')

  const stale: string[] = []
  const missing: Fields[] = []
  report.details.missing = missing
  for (const {snapshots: held, ...row} of holders) {
    const states = held.filter(isOwn).map((snapshot) => {
      const resource = current.get(keyOf(snapshot))
      const state = stateOf(snapshot, resource)
      counts.processed++
      counts[state]++
      if (!resource)
        report.warn(
          {
            code: 'cloudinary-missing',
            message: 'An asset is gone from Cloudinary. Its snapshot is left as it is.',
            advice: 'Pick another asset in the Studio, or restore it.',
            detail: keyOf(snapshot),
          },
          row,
        )
      if (!resource) missing.push({document: row.id, asset: keyOf(snapshot)})
      return resource instanceof Problem ? resource : state
    })
    const problem = states.find((state) => state instanceof Problem)
    if (states.includes('changed')) stale.push(row.id)
    report.details.searchError ??= problem?.message
    if (problem) report.record({...row, outcome: 'failed', reason: problem.message})
    else if (!states.includes('changed')) report.record({...row, outcome: 'unchanged'})
  }

  if (diffOutput) {
    mkdirSync(dirname(diffOutput), {recursive: true})
    writeFileSync(diffOutput, '')
  }
  const onChange = (lines: Fields[]): void => {
    if (!dryRun) counts.patched++
    if (diffOutput) appendFileSync(diffOutput, lines.map((line) => `${JSON.stringify(line)}\n`).join(''))
  }
  report.begin('Patching', stale.length)
  await patchEach(
    stale,
    (document) => editOf(document, current, isOwn, onChange),
    new Committer(environment),
    environment,
  )
  report.notes.push(
    `Snapshots: ${Object.entries(counts)
      .filter(([name]) => name !== 'patched')
      .map(([name, count]) => `${count} ${name}`)
      .join(', ')}.`,
  )
}
