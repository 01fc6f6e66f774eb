import {plural} from '../../lib/text.ts'
import type {Summary} from './summary.ts'

const MISFIT_CODES =
  /^((type-|field-)?not-in-schema|wrong-type|invalid-value|slug-not-unique|field-stays-empty|first-only|schema-invalid)$/

/** Whether a warning says that something does not fit the Studio's types. */
export const isMisfit = ({code}: {code: string}): boolean => MISFIT_CODES.test(code)

type Facts = Omit<Summary, 'verdict'>

function listed(parts: [number, string][], write: (count: string, word: string) => string): string {
  return parts
    .filter(([count]) => count)
    .map(([count, word]) => write(count.toLocaleString('en'), word))
    .join(', ')
}

function caveatsOf({status, stillPublic, outcomes, assets, warnings}: Facts): string[] {
  const {conflict = 0, failed = 0, gone = 0} = outcomes
  return [
    failed && `${plural(failed, 'item')} failed.`,
    conflict && `${plural(conflict, 'conflict')} left alone.`,
    gone && `${plural(gone, 'document')} no longer at the source.`,
    assets.failed && `${plural(assets.failed, 'asset')} could not be fetched.`,
    !failed &&
      !stillPublic &&
      status === 1 &&
      `--strict fails the run for ${plural(warnings.length + conflict, 'warning')}.`,
  ].filter((caveat) => typeof caveat === 'string')
}

function schemaSentence({schemaCheck, warnings}: Facts): string[] {
  if (schemaCheck === 'skipped') return ['Your Studio’s types were not checked.']
  const misfits = schemaCheck ? warnings.filter(isMisfit).length : 0
  return misfits ? [`Not everything fits your Studio’s types: see ${plural(misfits, 'warning')}.`] : []
}

function changesOf({dryRun, outcomes, assets, details}: Facts, hasCaveats: boolean): string {
  const {created = 0, updated = 0, unchanged = 0, pruned = 0, unpublished = 0} = outcomes
  if (created + updated + pruned + unpublished + assets.planned + assets.uploaded === 0) {
    if (hasCaveats) return 'Nothing to write.'
    if (!unchanged) return 'There is nothing to import.'
    return details.limit ? 'The documents of this trial match the source.' : 'The dataset matches the source.'
  }
  const counts = (words: string[]): [number, string][] =>
    [created, updated, unpublished, pruned, unchanged].map((count, index) => [count, words[index] ?? ''])
  if (dryRun) {
    const words = ['would create', 'would update', 'would unpublish', 'would prune', 'would keep']
    return `Dry run, nothing was written. Documents: ${listed(counts(words), (count, word) => `${word} ${count}`) || 'none'}.`
  }
  const words = ['created', 'updated', 'unpublished', 'pruned', 'unchanged']
  return `Documents: ${listed(counts(words), (count, word) => `${count} ${word}`) || 'none'}.`
}

/** The result of a run in a few sentences. */
export function verdictOf(facts: Facts): string {
  const {error, stillPublic, dryRun} = facts
  const privacy = stillPublic
    ? [`${plural(stillPublic, 'private document')} ${dryRun ? 'would stay' : 'stayed'} public.`]
    : []
  if (error) return [...privacy, 'The run stopped before it was finished.'].join(' ')
  const caveats = caveatsOf(facts)
  return [...privacy, changesOf(facts, caveats.length + stillPublic > 0), ...schemaSentence(facts), ...caveats].join(
    ' ',
  )
}
