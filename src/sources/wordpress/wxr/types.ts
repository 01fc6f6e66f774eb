import {unique} from '../../../lib/values.ts'
import {CORE_TAXONOMIES, CORE_TYPES, isCoreType} from '../common/core-types.ts'
import {skipReason, type TypeChoice, visibilityOf} from '../common/roles.ts'
import type {ContentType} from '../site.ts'
import type {ExportPlugins} from './plugins.ts'
import type {Catalogue} from './wxr-index.ts'

export interface ExportTypes {
  /** Those whose items become documents. */
  imported: ContentType[]
  /** The reason for each of the others, by name. */
  skipped: Map<string, string>
}

/** Sorts the post types and taxonomies of an export, which does not say what they are. */
export function sortTypes({cards, terms}: Catalogue, plugins: ExportPlugins, choice: TypeChoice): ExportTypes {
  const imported: ContentType[] = []
  const skipped = new Map<string, string>()
  function add(kind: ContentType['kind'], name: string, isShown = false, inheritedReason?: string): void {
    const role = plugins.roleOf(name)
    const reason = skipReason(name, role, choice) ?? (role || choice.isWanted(name) ? undefined : inheritedReason)
    const visibility = visibilityOf(name, role, choice) ?? (isShown ? 'public' : undefined)
    if (reason) skipped.set(name, reason)
    else imported.push({kind, name, mayBePrivate: visibility !== 'public', isPrivate: visibility === 'private'})
  }

  for (const name of unique([...CORE_TYPES, ...unique([...cards.values()].map(({type}) => type)).sort()]))
    add('post', name)
  const publicTypes = imported.filter(({mayBePrivate}) => !mayBePrivate).map(({name}) => name)
  for (const name of unique([...CORE_TAXONOMIES, ...unique(terms.rows.map(({taxonomy}) => taxonomy)).sort()])) {
    const rows = isCoreType(name) ? [] : terms.rows.filter(({taxonomy}) => taxonomy === name)
    // A taxonomy is like the posts that have its terms.
    const isShown = rows.some(({usedBy}) => publicTypes.some((type) => usedBy.has(type)))
    const reasons = unique(rows.flatMap(({heldBy}) => [...heldBy])).map((type) => skipped.get(type))
    add('term', name, isShown, reasons.every(Boolean) ? reasons[0] : undefined)
  }
  return {imported, skipped}
}
