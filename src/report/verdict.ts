import {plural} from '../common/text.ts'
import type {Summary} from './report.ts'

/** The result of a run in one or two sentences. */
export function verdictOf({error, status, dryRun, outcomes, assets, warnings}: Omit<Summary, 'verdict'>): string {
  if (error) return 'The run stopped before it was finished.'
  const {
    created = 0,
    updated = 0,
    unchanged = 0,
    conflict = 0,
    failed = 0,
    gone = 0,
    pruned = 0,
    unpublished = 0,
  } = outcomes
  const changes = created + updated + pruned + unpublished + assets.planned + assets.uploaded
  const listed = (parts: [number, string][]): string =>
    parts
      .filter(([count]) => count)
      .map(([count, text]) => `${count.toLocaleString('en')} ${text}`)
      .join(', ')
  const remarks = [
    failed && `${plural(failed, 'item')} failed.`,
    conflict && `${plural(conflict, 'conflict')} left alone.`,
    gone && `${plural(gone, 'document')} no longer at the source.`,
    assets.failed && `${plural(assets.failed, 'asset')} could not be fetched.`,
    !failed && status === 1 && `--strict fails the run for ${plural(warnings.length + conflict, 'warning')}.`,
  ].filter(Boolean)

  let main = `Documents: ${
    listed([
      [created, 'created'],
      [updated, 'updated'],
      [unpublished, 'unpublished'],
      [pruned, 'pruned'],
      [unchanged, 'unchanged'],
    ]) || 'none'
  }.`
  if (!changes)
    main = remarks.length
      ? 'Nothing to write.'
      : unchanged
        ? 'The dataset matches the source.'
        : 'There is nothing to import.'
  else if (dryRun) {
    const differences = listed([
      [created, 'missing'],
      [updated, 'different'],
      [unpublished, 'to unpublish'],
      [pruned, 'to prune'],
      [unchanged, 'matching'],
    ])
    main = `Dry run, nothing was written. Documents: ${differences || 'none'}.`
  }
  return [main, ...remarks].join(' ')
}
