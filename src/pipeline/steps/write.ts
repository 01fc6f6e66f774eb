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
import {patchAssets} from './asset-patches.ts'
import {READ_AT_ONCE} from './change-each.ts'
import {faultOf, fillUnseen, formerOf, type Incoming, loadIncoming} from './incoming.ts'
import type {Retyped} from './retype.ts'
import {mayBePublicElsewhere} from './unpublish.ts'

/** A failed write is planned again, since an edit or a failed target may be the cause, but not for ever. */
const MAX_ROUNDS = 20

/** What the earlier steps of the run did. */
interface Earlier {
  unpublished: ReadonlyMap<string, Row>
  retyped: Retyped
}

interface Failure {
  reason: string
  /** What the write was planned from. If that is the same next time, so would the answer be. */
  basis: string
}

interface Round extends Earlier {
  staging: Staging
  run: Run
  number: number
  /** The ids that other documents refer to, or wait for. */
  targets: ReadonlySet<string>
  /** By key, the failures of the round before. */
  before: ReadonlyMap<string, Failure>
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

/** Weakens, in place, the references whose target will not be there. Returns the targets of both kinds. */
function weakenDanglingReferences(
  {document, warnings}: Incoming,
  round: Round,
): {strong: string[]; weakened: string[]} {
  const {view, idPrefix} = round.run
  const isDraft = (id: string): boolean =>
    round.staging.places.get(id.slice(idPrefix.length))?.isDraft ?? view.index.has(DRAFTS + id)
  const targets = weakenUnmet(
    document,
    (id) => view.index.has(id) || round.arriving.has(id),
    (id) => typeOf(id, round),
  )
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
  const failure = round.before.get(key)
  if (failure && (failure.basis === basis || round.number === MAX_ROUNDS)) {
    return {
      outcome: 'failed',
      reason: `Sanity refused it: ${failure.reason}. Fix that, then run the same command again.`,
    }
  }
  return faultOf(document, run) ?? plan
}

async function writeOne(incoming: Incoming, former: Document | undefined, round: Round): Promise<void> {
  const {key, document, title, origin, warnings, comparison, page} = incoming
  const {view, committer, report, idPrefix} = round.run
  const {_id: id} = document
  const {strong, weakened} = weakenDanglingReferences(incoming, round)
  const {published, draft, versions} = view.formsOf(publishedId(id))
  const basis = [published?.rev, draft?.rev, strengthsOf(document)].join(' ')
  const plan = decide(incoming, basis, round)

  if (isDraftId(id) && versions.length && round.run.overwrite) warnings.push(IN_A_RELEASE)
  const row = {id, type: document._type, title, url: origin.url, warnings, comparison, page}
  const differences = former && differingFields(former, document)
  if (differences && round.unpublished.has(publishedId(id))) differences.unshift('_id')
  if (plan.outcome !== 'write') {
    const isOnlyMoved = plan.outcome === 'unchanged' && round.unpublished.has(publishedId(id))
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
        // One with a weakened reference is read again, to make that strong.
        if (weakened.length) view.note(changed, result)
        else view.noteWritten(changed, result, isNeededLater)
      }
      report.record({...row, outcome: former || published || draft ? 'updated' : 'created', differences})
    },
    onFailed(reason) {
      round.arriving.delete(id)
      // What failed only for want of its target is tried again even if that has arrived by then.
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
  // An editor may have deleted a target, too.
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

/** Writes the staged documents that differ from the dataset's, targets before their referrers. Returns `referToDrafts`. */
export async function writeDocuments(staging: Staging, run: Run, earlier: Earlier): Promise<Set<string>> {
  const targetKeys = new Set<string>()
  for (const key of staging.places.keys()) for (const target of staging.dependenciesOf(key)) targetKeys.add(target)
  const rest = [...staging.places.keys()].filter((key) => !targetKeys.has(key))
  const targets = new Set([...targetKeys].map((key) => run.idPrefix + key))
  for (const {awaited} of run.view.index.values()) for (const id of awaited?.split(',') ?? []) targets.add(id)
  const referToDrafts = new Set<string>()

  let keys = [...inDependencyOrder(targetKeys, (key) => staging.dependenciesOf(key)), ...rest]
  let before = new Map<string, Failure>()
  for (let number = 1; number === 1 || keys.length; number++) {
    const failures = new Map<string, Failure>()
    const round: Round = {
      ...earlier,
      staging,
      run,
      number,
      targets,
      before,
      failures,
      arriving: new Set(),
      referToDrafts,
    }
    // Later transactions would wait for the targets, so in a long run those go first, and the wait is put to use.
    const ahead = number === 1 && keys.length > READ_AT_ONCE ? targetKeys.size : keys.length
    for (const group of chunks(keys.slice(0, ahead), READ_AT_ONCE)) await writeGroup(group, round)
    await run.committer.flush()
    if (number === 1) await patchAssets(run)
    for (const group of chunks(keys.slice(ahead), READ_AT_ONCE)) await writeGroup(group, round)
    await run.committer.drain()
    keys = keys.filter((key) => failures.has(key))
    before = failures
  }
  return referToDrafts
}
