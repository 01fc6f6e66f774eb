import {asProblem} from '../../lib/errors.ts'
import {type Document, DRAFTS, isAssetId, isDraftId, publishedId} from '../../model/document.ts'
import {mappedPaths} from '../../schema/map/import-map.ts'
import {checkLimits} from '../limits.ts'
import {markerOf, type ReadingRecord, withMarker} from '../marker.ts'
import {checkAssets, followReferences} from '../references.ts'
import type {Run} from '../run.ts'
import type {Staged, Staging} from '../staging.ts'
import {keepUnseen, recordOf, withStoredFields} from '../unseen.ts'

/** A staged document as it would be written: with its final id, references and marker. */
export interface Incoming extends Staged {
  /** Its id in `Staging`. */
  key: string
}

function marked(staged: Staged, key: string, document: Document, run: Run, record?: ReadingRecord): Incoming {
  const reading = record ?? (staged.reading && recordOf(staged.reading))
  return {...staged, key, document: withMarker(document, {source: run.sourceName, ...staged.origin, reading})}
}

export function loadIncoming(key: string, staging: Staging, run: Run): Incoming {
  const staged = staging.read(key)
  const document = followReferences(staged.document, staging, run, staged.warnings)
  document._id = (isDraftId(document._id) ? DRAFTS : '') + run.idPrefix + key
  return marked(staged, key, document, run)
}

/** The stored document that an incoming one replaces: that of its id, or else its draft or published twin. */
export function formerOf({document: {_id}}: Incoming, current: ReadonlyMap<string, Document>): Document | undefined {
  return current.get(_id) ?? current.get(isDraftId(_id) ? publishedId(_id) : DRAFTS + _id)
}

function isGone(id: string, {removals, places}: Staging, {view, idPrefix}: Run): boolean {
  if (isAssetId(id)) return false
  if (removals.has(id)) return removals.get(id) !== 'hidden'
  return !places.has(id.slice(idPrefix.length)) && !view.storedIdsOf(id).length
}

/** Fills what the source could not see from `former`, which must be as an earlier run wrote it. */
export function fillUnseen(incoming: Incoming, former: Document | undefined, staging: Staging, run: Run): Incoming {
  const {key, reading, isWithheld, unmappedType, isTransformed = false} = incoming
  if (!former || !(reading || isWithheld) || markerOf(former)?.hash === markerOf(incoming.document)?.hash)
    return incoming
  const {imported, ...read} = incoming.document
  const document = isWithheld ? withStoredFields(read, former) : read
  const kept =
    reading &&
    keepUnseen(document, former, reading, {
      pathsOf: (field) => mappedPaths(run.map, unmappedType, field),
      isTransformed,
      overwrite: run.overwrite,
      isGone: (id) => isGone(id, staging, run),
    })
  if (kept?.warning) incoming.warnings.push(kept.warning)
  // The fields that were withheld are still as the earlier run read them.
  const earlier = isWithheld ? (markerOf(former)?.reading ?? {}) : undefined
  return marked(incoming, key, kept?.document ?? document, run, earlier ?? kept?.record)
}

/** Why Sanity would refuse a document, where that can be told beforehand. */
export function faultOf(document: Document, {dataset, assets, attributes}: Run): string | undefined {
  try {
    // A folder may be bound for a dataset that has the asset.
    if (dataset.hasCdn) checkAssets(document, assets)
    checkLimits(document, attributes)
    return undefined
  } catch (error) {
    return asProblem(error, '').message
  }
}
