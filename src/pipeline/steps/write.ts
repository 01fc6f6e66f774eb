import {chunks} from '../../lib/values.ts'
import type {Warning} from '../../lib/warning.ts'
import {type Document, DRAFTS, isDraftId, publishedId} from '../../model/document.ts'
import {strengthsOf, summarize} from '../dataset-index.ts'
import {differingFields, markerOf} from '../marker.ts'
import {inDependencyOrder} from '../order.ts'
import type {Change} from '../plan/change.ts'
import {type LeftAlone, planWrite} from '../plan/write.ts'
import {weakenUnmet} from '../references.ts'
import type {Row} from '../report/report.ts'
import type {Run} from '../run.ts'
import type {Staging} from '../staging.ts'
import {READ_AT_ONCE} from './change-each.ts'
import {faultOf, fillUnseen, formerOf, type Incoming, loadIncoming} from './incoming.ts'
import type {Retyped} from './retype.ts'
import {mayBePublicElsewhere} from './unpublish.ts'

/** A failed write is planned again, since an edit or a failed target may be the cause, but not for ever. */
const MAX_ROUNDS = 20

/** What the earlier steps of the run did. */
interface EarlierSteps {
  unpublished: ReadonlyMap<string, Row>
  retyped: Retyped
}

interface Failure {
  reason: string
  /** The revisions and targets that the write was planned from. While they stay the same, a retry is pointless. */
  basis: string
}

/** One attempt at writing each document that is not written yet. */
interface Round extends EarlierSteps {
  staging: Staging
  run: Run
  number: number
  /** The ids that other documents refer to, or wait for. */
  targets: ReadonlySet<string>
  /** By key, the failures of the round before. */
  lastFailures: ReadonlyMap<string, Failure>
  failures: Map<string, Failure>
  /** The targets that this round is creating. */
  arriving: Set<string>
  /** Documents with a reference that is weak until its target is published. */
  referToDrafts: Set<string>
}

const IN_A_RELEASE: Warning = {
  code: 'private-in-release',
  message: 'A document is not public at the source, and publishing its release would make it public.',
  advice: 'Remove it from that release.',
}

function danglingReference(target: string): Warning {
  return {
    code: 'reference-missing',
    message:
      'A reference points at a document that is neither in this import nor in the dataset. It is kept as a weak reference.',
    advice: 'Import that document, then run this import again to make the reference strong.',
    detail: target,
  }
}

function typeOf(id: string, {staging, run: {view, idPrefix}}: Round): string | undefined {
  return (
    staging.places.get(id.slice(idPrefix.length))?.type ?? (view.index.get(DRAFTS + id) ?? view.index.get(id))?.type
  )
}

/** Weakens, in place, the references whose target will not be published by the time that the document is written. */
function weakenDangling({document, warnings}: Incoming, round: Round): ReturnType<typeof weakenUnmet> {
  const {view, idPrefix} = round.run
  const isDraft = (id: string): boolean =>
    round.staging.places.get(id.slice(idPrefix.length))?.isDraft ?? view.index.has(DRAFTS + id)
  const willBeThere = (id: string): boolean => view.index.has(id) || round.arriving.has(id)
  const targets = weakenUnmet(document, willBeThere, (id) => typeOf(id, round))
  for (const id of targets.weakened) if (!typeOf(id, round)) warnings.push(danglingReference(id))
  if (targets.weakened.some(isDraft)) round.referToDrafts.add(document._id)
  return targets
}

function decide(incoming: Incoming, basis: string, round: Round): LeftAlone | {outcome: 'write'; change: Change} {
  const {key, document} = incoming
  const {run, staging, retyped} = round
  if (mayBePublicElsewhere(key, staging, run)) return {outcome: 'skipped', reason: 'public through another item'}
  const plan = planWrite(document, run.view.formsOf(publishedId(document._id)), run)
  if (plan.outcome === 'retype') {
    const obstacle = retyped.obstacles.get(document._id) ?? 'It changed during the run. Run the same command again.'
    return {outcome: 'failed', reason: `Its type could not be changed. ${obstacle}`}
  }
  if (plan.outcome !== 'write') return plan
  const failure = round.lastFailures.get(key)
  const isHopeless = failure && (failure.basis === basis || round.number === MAX_ROUNDS)
  const reason = isHopeless
    ? `Sanity refused it: ${failure.reason}. Fix that, then run the same command again.`
    : faultOf(document, run)
  return reason ? {outcome: 'failed', reason} : plan
}

async function writeOne(incoming: Incoming, former: Document | undefined, round: Round): Promise<void> {
  const {key, document, title, origin, warnings, comparison, page} = incoming
  const {view, committer, report, idPrefix} = round.run
  const {_id: id} = document
  const {strong, weakened} = weakenDangling(incoming, round)
  const {published, draft, versions} = view.formsOf(publishedId(id))
  const basis = [published?.rev, draft?.rev, ...strong.toSorted()].join(' ')
  const plan = decide(incoming, basis, round)

  if (isDraftId(id) && versions.length && round.run.overwrite) warnings.push(IN_A_RELEASE)
  const row = {id, type: document._type, title, url: origin.url, warnings, comparison, page}
  const differences = former && differingFields(former, document)
  const wasUnpublished = round.unpublished.has(publishedId(id))
  if (wasUnpublished) differences?.unshift('_id')
  if (plan.outcome !== 'write') {
    const isOnlyMoved = plan.outcome === 'unchanged' && wasUnpublished
    return report.record(isOnlyMoved ? {...row, outcome: 'updated', differences} : {...row, ...plan})
  }
  const isTarget = round.targets.has(id)
  const refersOutside = strong.some((target) => !round.staging.places.has(target.slice(idPrefix.length)))
  const isNeededLater = isTarget || refersOutside || former !== undefined
  const needs = strong.filter((target) => target !== id && !view.index.has(target))
  if (isTarget) round.arriving.add(id)
  await committer.add({
    id,
    mutations: plan.change.mutations,
    needs,
    onDone() {
      for (const [changed, result] of plan.change.after) {
        // A later step reads the document again, to make its weakened references strong.
        if (weakened.length) view.note(changed, result)
        else view.noteWritten(changed, result, isNeededLater)
      }
      report.record({...row, outcome: former || published || draft ? 'updated' : 'created', differences})
    },
    onFailed(reason) {
      round.arriving.delete(id)
      // An empty basis matches none, so a document that lacked a target is always tried again.
      round.failures.set(key, {reason, basis: needs.some((target) => !view.index.has(target)) ? '' : basis})
    },
  })
}

async function writeGroup(keys: string[], round: Round): Promise<void> {
  const {staging, run, retyped} = round
  const {view, coverage, documentCheck} = run
  const loaded = keys.map((key) => loadIncoming(key, staging, run))
  // The index is as old as the run. What may be written is read again, so that an edit since then is seen.
  const mayDiffer = ({document}: Incoming): boolean => {
    const stored = view.index.get(document._id)
    return (
      round.number > 1 || !stored?.isPristine || stored.hash !== markerOf(document)?.hash || view.isStale(document._id)
    )
  }
  const ids = loaded.filter(mayDiffer).flatMap(({document}) => view.idsOfForms(publishedId(document._id)))
  // A write may also have failed because an editor deleted its target.
  const targets = round.number > 1 ? loaded.flatMap(({document}) => strengthsOf(document).split(',')) : []
  const current = await view.read([...new Set([...ids, ...targets.filter((id) => view.index.has(id))])])

  const pairs = loaded.map((item) => {
    const former = retyped.former(item.document._id) ?? formerOf(item, current)
    const isAsWritten = former && (view.index.get(former._id) ?? summarize(former)).isPristine
    return {former, incoming: fillUnseen(item, isAsWritten ? former : undefined, staging, run)}
  })
  const items = pairs.map(({incoming}) => incoming)
  if (round.number === 1) for (const {document} of items) coverage.add(document)
  await documentCheck?.check(items, (id) => typeOf(id, round))
  for (const {incoming, former} of pairs) await writeOne(incoming, former, round)
}

/** The staging keys in the order of writing: the targets of strong references, and then the other documents. */
function writingOrder(staging: Staging): {targetKeys: string[]; otherKeys: string[]} {
  const dependenciesOf = (key: string): string[] => staging.dependenciesOf(key)
  const keys = [...staging.places.keys()]
  const targets = new Set(keys.flatMap(dependenciesOf))
  return {targetKeys: inDependencyOrder(targets, dependenciesOf), otherKeys: keys.filter((key) => !targets.has(key))}
}

/** Writes the staged documents that differ from the dataset's. Returns the ids of those that refer to a draft. */
export async function writeDocuments(staging: Staging, run: Run, earlier: EarlierSteps): Promise<Set<string>> {
  const {targetKeys, otherKeys} = writingOrder(staging)
  const targets = new Set(targetKeys.map((key) => run.idPrefix + key))
  for (const {awaited} of run.view.index.values()) for (const id of awaited?.split(',') ?? []) targets.add(id)
  const shared = {...earlier, staging, run, targets, referToDrafts: new Set<string>()}

  let keys = [...targetKeys, ...otherKeys]
  let lastFailures = new Map<string, Failure>()
  for (let number = 1; number === 1 || keys.length; number++) {
    const round: Round = {...shared, number, lastFailures, failures: new Map(), arriving: new Set()}
    // Referrers wait until their targets are committed. So a long run sends the targets, and patches assets meanwhile.
    const ahead = number === 1 && keys.length > READ_AT_ONCE ? targetKeys.length : keys.length
    for (const group of chunks(keys.slice(0, ahead), READ_AT_ONCE)) await writeGroup(group, round)
    await run.committer.flush()
    if (number === 1) await run.assets.commitMetadata(run.committer)
    for (const group of chunks(keys.slice(ahead), READ_AT_ONCE)) await writeGroup(group, round)
    await run.committer.drain()
    keys = keys.filter((key) => round.failures.has(key))
    lastFailures = round.failures
  }
  return shared.referToDrafts
}
