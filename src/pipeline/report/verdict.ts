import {plural} from '../../lib/text.ts'
import {lookUp} from '../../lib/values.ts'
import type {Summary} from './summary.ts'
import {joined} from './text.ts'

const MISFIT_CODES =
  /^((type-|field-)?not-in-schema|wrong-type|invalid-value|slug-not-unique|field-stays-empty|first-only|schema-invalid)$/

/** Whether a warning says that something does not fit the Studio's types. */
export const isMisfit = ({code}: {code: string}): boolean => MISFIT_CODES.test(code)

type Facts = Omit<Summary, 'verdict'>

function caveatsOf({status, stillPublic, outcomes, assets, warnings}: Facts): string {
  const {conflict = 0, failed = 0, gone = 0} = outcomes
  const failsForStrict = status === 1 && !failed && !stillPublic
  return joined(' ', [
    failed && `${plural(failed, 'item')} failed.`,
    conflict && `${plural(conflict, 'conflict')} left alone.`,
    gone && `${plural(gone, 'document')} no longer at the source.`,
    assets.failed && `${plural(assets.failed, 'asset')} could not be fetched.`,
    failsForStrict && `--strict fails the run for ${plural(warnings.length + conflict, 'warning')}.`,
  ])
}

function schemaSentence({schemaCheck, warnings}: Facts): string {
  if (schemaCheck === 'skipped') return 'Your Studio’s types were not checked.'
  const misfits = schemaCheck ? warnings.filter(isMisfit).length : 0
  return misfits ? `Not everything fits your Studio’s types: see ${plural(misfits, 'warning')}.` : ''
}

function changesOf({dryRun, outcomes, assets, details}: Facts, hasCaveats: boolean): string {
  const {created = 0, updated = 0, unchanged = 0, pruned = 0, unpublished = 0} = outcomes
  if (created + updated + pruned + unpublished + assets.planned + assets.uploaded === 0) {
    if (hasCaveats) return 'Nothing to write.'
    if (!unchanged) return 'There is nothing to import.'
    return details.limit ? 'The documents of this trial match the source.' : 'The dataset matches the source.'
  }
  const verbs = {created: 'create', updated: 'update', unpublished: 'unpublish', pruned: 'prune', unchanged: 'keep'}
  const counts = Object.entries(verbs).map(([outcome, verb]) => {
    const count = lookUp(outcomes, outcome)
    return (
      count && (dryRun ? `would ${verb} ${count.toLocaleString('en')}` : `${count.toLocaleString('en')} ${outcome}`)
    )
  })
  return `${dryRun ? 'Dry run, nothing was written. ' : ''}Documents: ${joined(', ', counts) || 'none'}.`
}

/** The result of a run in a few sentences. */
export function verdictOf(facts: Facts): string {
  const {error, stillPublic, dryRun} = facts
  const privacy =
    stillPublic && `${plural(stillPublic, 'private document')} ${dryRun ? 'would stay' : 'stayed'} public.`
  if (error) return joined(' ', [privacy, 'The run stopped before it was finished.'])
  const caveats = caveatsOf(facts)
  return joined(' ', [privacy, changesOf(facts, Boolean(caveats || privacy)), schemaSentence(facts), caveats])
}
