import {at, patch, set} from 'sanity/migrate'
import {findPaths} from '../../lib/paths.ts'
import {asFields, asText, type Fields} from '../../lib/values.ts'
import type {Document} from '../../model/document.ts'
import {awaitsTarget, documentReferences} from '../dataset-index.ts'
import {weakUntilPublished} from '../references.ts'
import {type Change, unlessChanged} from './change.ts'

// A reference's strength is not content: it is left out of the hash, so changing it does not count as an edit.

function replaceReferences(
  document: Document | undefined,
  test: (reference: Fields) => boolean,
  change: (reference: Fields) => void,
): Change | undefined {
  if (!document) return undefined
  const copy = structuredClone(document)
  const references = new Set<unknown>(documentReferences(copy).filter(test))
  const patches = findPaths(copy, (value) => references.has(value)).map(({path, value}) => {
    change(asFields(value))
    return at(path, set(asFields(value)))
  })
  if (!patches.length) return undefined
  const {_id, _rev} = document
  return {mutations: [...unlessChanged(_id, _rev), patch(_id, patches)], after: [[_id, copy]]}
}

/** Makes the strong references to `targets` weak, as the Studio writes them for a draft. `targets` gives their types. */
export function planWeakening(
  document: Document | undefined,
  targets: ReadonlyMap<string, string>,
): Change | undefined {
  return replaceReferences(
    document,
    ({_ref, _weak}) => !_weak && targets.has(asText(_ref)),
    (reference) => Object.assign(reference, weakUntilPublished(targets.get(asText(reference._ref)))),
  )
}

/** Makes strong again the references that were weak only until their target is published. */
export function planStrengthening(
  document: Document | undefined,
  isPublished: (id: string) => boolean,
): Change | undefined {
  return replaceReferences(
    document,
    (reference) => awaitsTarget(reference) && isPublished(asText(reference._ref)),
    (reference) => {
      delete reference._weak
      delete reference._strengthenOnPublish
    },
  )
}
