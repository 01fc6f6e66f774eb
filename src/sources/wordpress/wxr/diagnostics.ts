import type {Entry} from '../../../pipeline/source.ts'
import {isReadElsewhere} from '../common/core-types.ts'
import type {Author} from '../site.ts'
import {authorIdOf} from './items.ts'
import type {Catalogue} from './wxr-index.ts'

/** What an export holds, and a whole run leaves. `credited`: those in a plugin's bylines. */
export function* skippedInExport(
  catalogue: Catalogue,
  skipped: Map<string, string>,
  credited: Author[],
  attachmentsUsed: number | undefined,
): Generator<Entry> {
  const cards = [...catalogue.cards.values()]
  const names = [...cards.map(({type}) => type), ...catalogue.terms.rows.map(({taxonomy}) => taxonomy)]
  for (const [type, reason] of skipped)
    if (!isReadElsewhere(type))
      yield {kind: 'skipped', type, reason, count: names.filter((name) => name === type).length}
  const written = cards.filter(({type, status}) => status !== 'trash' && !skipped.has(type))
  const writers = new Set(written.map(({creator}) => creator))
  const idle = [...catalogue.users.keys()].filter(
    (login) => !writers.has(login) && !credited.some(({id}) => id === authorIdOf(login, catalogue)),
  )
  yield {kind: 'skipped', type: 'author', reason: 'wrote nothing', count: idle.length}
  const unused = catalogue.ofType('attachment').length - (attachmentsUsed ?? Infinity)
  if (unused > 0) yield {kind: 'skipped', type: 'media', reason: 'not used; --type=media brings them', count: unused}
}
