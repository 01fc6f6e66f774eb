import type {PageRow, PageSettings} from '../data.ts'

const dataIn = <T>(className: string): T[] =>
  [...document.querySelectorAll(`script.${className}`)].map((script) => JSON.parse(script.textContent ?? ''))

export const settings = dataIn<PageSettings>('settings')[0] as PageSettings

const hasArrived = ({comparison}: PageRow): boolean => comparison !== undefined
const worstKindOf = ({warnings = []}: PageRow): number =>
  Math.min(...warnings.map(([cause]) => settings.causes[cause]?.kind ?? 0))

/** Failures, conflicts, warnings by their kind, then content before terms, and last what was skipped. */
function rankOf(row: PageRow): number {
  if (row.outcome === 'failed') return -2
  if (row.outcome === 'conflict') return -1
  if (row.warnings) return worstKindOf(row)
  return settings.causes.length + (hasArrived(row) ? settings.types.indexOf(row.type) : settings.types.length)
}

export const rows = dataIn<PageRow[]>('rows')
  .flat()
  .map((row) => ({row, rank: rankOf(row)}))
  .sort((a, b) => a.rank - b.rank)
  .map(({row}) => row)

export const publishedIdOf = ({id}: PageRow): string => id.replace(/^drafts\./, '')

export const rowsById = new Map(rows.filter(hasArrived).map((row) => [publishedIdOf(row), row]))

/** "post · draft · /2024/tides/" */
export function describeRow(row: PageRow): string {
  const path = row.url && URL.canParse(row.url) ? row.url.slice(new URL(row.url).origin.length) : ''
  return [row.type, row.id.startsWith('drafts.') && 'draft', path].filter(Boolean).join(' · ')
}

/** Undefined for a document that is not in the dataset. */
export function studioLinkOf(row: PageRow): string | undefined {
  const isMissing =
    row.outcome === 'failed' || row.outcome === 'pruned' || (settings.dryRun && row.outcome === 'created')
  if (isMissing || (row.outcome === 'skipped' && !hasArrived(row))) return undefined
  return `${settings.studioUrl}/intent/edit/id=${encodeURIComponent(publishedIdOf(row))};type=${encodeURIComponent(row.type)}`
}
