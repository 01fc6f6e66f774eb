import {chunks} from '../lib/values.ts'
import {DRAFTS, publishedId} from '../model/document.ts'
import {documentReferences} from './dataset-index.ts'
import {hashOf, isSameSource} from './marker.ts'
import {followReferences} from './references.ts'
import type {Run} from './run.ts'
import type {Staging} from './staging.ts'

/** A trial cannot see what `transform` does with the items that it does not read, so it goes by the dataset. */
export async function keepEarlierResults(staging: Staging, run: Run): Promise<void> {
  await recallTargets(staging, run)
  leaveShared(staging, run)
}

/** The ids that `transform` gave in earlier runs, by the id that references use. */
function earlierIds({view: {index}, idPrefix, sourceName}: Run): Map<string, string> {
  const ids = new Map<string, string>()
  for (const [storedId, {source = '', originId, madeFrom, isPristine}] of index) {
    const id = publishedId(storedId).slice(idPrefix.length)
    if (!madeFrom || !isSameSource(source, sourceName)) continue
    // A document that `transform` added has its own id as `originId`. So has one renamed to its item's bare id.
    if (id === originId && !madeFrom.endsWith(`-${id}`)) continue
    // An editor's copy carries the marker too, but is never as written.
    if (isPristine || !ids.has(madeFrom)) ids.set(madeFrom, id)
  }
  return ids
}

/** Finds out which of the unread targets of links were given another id, and which were skipped. */
async function recallTargets(staging: Staging, run: Run): Promise<void> {
  const {view, idPrefix, dataset, source} = run
  const storedIds = (id: string): string[] => view.storedIdsOf(idPrefix + id)
  const isUnread = (id: string): boolean =>
    !staging.places.has(id) && !staging.renamed.has(id) && !staging.dropped.has(id)
  const linkedFromStored = new Set<string>()
  const storedTargets = new Set<string>()
  const known = [...staging.places.keys()].filter((id) => storedIds(id).length)
  for (const group of chunks(known, 100)) {
    for (const {_ref, _weak} of documentReferences(group.map((id) => staging.read(id).document)))
      if (_weak && source.ownsId?.(_ref)) linkedFromStored.add(_ref)
    const stored = await dataset.read(group.flatMap(storedIds))
    for (const {_ref} of documentReferences([...stored.values()])) storedTargets.add(_ref)
  }
  const isOpen = (id: string): boolean => isUnread(id) && !storedTargets.has(idPrefix + id)
  for (const [formerId, id] of earlierIds(run)) if (isOpen(formerId)) staging.renamed.set(formerId, id)
  for (const id of linkedFromStored) if (isOpen(id) && !storedIds(id).length) staging.dropped.set(id, undefined)
}

/** A document that other items added too may hold values of theirs. */
function leaveShared(staging: Staging, run: Run): void {
  for (const [key, {type, isDraft}] of staging.places) {
    const id = (isDraft ? DRAFTS : '') + run.idPrefix + key
    const stored = run.view.index.get(id)
    if (!stored?.isPristine) continue
    const {document, origin, isAdded} = staging.read(key)
    if (!isAdded || (stored.madeFrom && stored.madeFrom === origin.madeFrom)) continue
    if (stored.hash === hashOf({...followReferences(document, staging, run, []), _id: id})) continue
    staging.places.delete(key)
    run.report.skip({type, id, reason: 'made from other items too, so left to a run without --limit'})
  }
}
