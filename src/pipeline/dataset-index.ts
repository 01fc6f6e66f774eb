import {asFields, asText, type Fields, objectsIn} from '../lib/values.ts'
import {type Document, isAssetId} from '../model/document.ts'
import {hashOf, markerOf} from './marker.ts'

/** What the pipeline keeps in memory of a stored document. */
export interface Stored {
  type: string
  rev?: string
  /** From its `imported` marker. Undefined for a document that this tool did not write. */
  source?: string
  originId?: string
  madeFrom?: string
  hash?: string
  /** Nobody has edited the document since this tool wrote it. */
  isPristine: boolean
  /** The targets of its strong references, joined by commas. The hash leaves strength out. */
  strengths: string
  /** The targets of the references that are weak only until the target is published, joined by commas. */
  awaited?: string
}

export type DatasetIndex = Map<string, Stored>

type Reference = Fields & {_ref: string}

/** The references to documents in the same dataset. */
export function documentReferences(document: unknown): Reference[] {
  return objectsIn(
    document,
    ({_ref, _dataset}) => typeof _ref === 'string' && !_dataset && !isAssetId(_ref),
  ) as Reference[]
}

/** Whether this tool weakened a reference. The Studio's weak references have more in `_strengthenOnPublish`. */
export function awaitsTarget({_weak, _strengthenOnPublish}: Fields): boolean {
  return _weak === true && Object.keys(asFields(_strengthenOnPublish)).join() === 'type'
}

export function strengthsOf(document: Document, references = documentReferences(document)): string {
  return references
    .flatMap(({_ref, _weak}) => (_weak ? [] : [_ref]))
    .sort()
    .join()
}

const sharedNames = new Map<string, string>()

/** One copy of a name that many thousands of entries repeat. */
function shared(name: string): string {
  if (!sharedNames.has(name)) sharedNames.set(name, name)
  return sharedNames.get(name) ?? name
}

export function summarize(document: Document): Stored {
  const marker = markerOf(document)
  const references = documentReferences(document)
  const awaited = references.filter(awaitsTarget).map(({_ref}) => _ref)
  return {
    type: shared(asText(document._type)),
    rev: document._rev,
    source: marker && shared(marker.source),
    originId: marker?.id,
    madeFrom: marker?.madeFrom,
    hash: marker?.hash,
    isPristine: marker !== undefined && marker.hash === hashOf(document),
    strengths: strengthsOf(document, references),
    awaited: awaited.join() || undefined,
  }
}
