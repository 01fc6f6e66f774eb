import {Problem} from '../lib/errors.ts'
import {asText, type Fields, isObject, objectsIn} from '../lib/values.ts'
import type {Warning} from '../lib/warning.ts'
import {type Document, isAssetId, isDraftId, publishedId} from '../model/document.ts'
import type {AssetStore} from './assets/store.ts'
import {awaitsTarget, documentReferences} from './dataset-index.ts'
import type {Run} from './run.ts'
import type {Staging} from './staging.ts'

/** The id in the dataset that a reference from the source means, or undefined when its target was skipped. */
function targetOf(reference: string, staging: Staging, {idPrefix, view, source}: Run): string | undefined {
  const id = staging.renamed.get(publishedId(reference)) ?? publishedId(reference)
  if (staging.places.has(id)) return idPrefix + id
  if (staging.dropped.has(id)) return undefined
  const isFromThisSource = source.ownsId?.(id) || view.storedIdsOf(idPrefix + id).length > 0
  return isFromThisSource ? idPrefix + id : id
}

/** The names of documents, as text. A draft's name stays out of a public document. */
function namesOf(ids: string[], referrer: Document, staging: Staging, warnings: Warning[]): string | undefined {
  const names = ids.flatMap((id) => {
    const target = staging.names.get(staging.renamed.get(publishedId(id)) ?? publishedId(id))
    if (target && (!target.isDraft || isDraftId(referrer._id))) return [target.name]
    warnings.push({
      code: 'name-unknown',
      message: 'A text field lacks the name of a document that is not public, has no name, or is not in this import.',
      advice: 'Type it in the Studio, or send the reference to a reference field.',
      detail: id,
    })
    return []
  })
  return names.join(', ') || undefined
}

/** Makes references follow renamed targets, in place, and removes them where the target was skipped. */
export function followReferences(document: Document, staging: Staging, run: Run, warnings: Warning[]): Document {
  function follow(value: unknown): unknown {
    if (Array.isArray(value)) {
      const items = value.map(follow)
      return items.includes(undefined) ? items.filter((item) => item !== undefined) : items
    }
    if (!isObject(value)) return value
    if (Array.isArray(value._namesOf)) return namesOf(value._namesOf, document, staging, warnings)
    if (typeof value._ref === 'string' && !value._dataset && !isAssetId(value._ref)) {
      const _ref = targetOf(value._ref, staging, run)
      if (_ref && awaitsTarget(value) && staging.places.has(_ref.slice(run.idPrefix.length))) {
        // Whether it still has to wait is decided when it is written.
        const {_weak, _strengthenOnPublish, ...strong} = value
        return {...strong, _ref}
      }
      if (_ref) return {...value, _ref}
      if (staging.leftOut.has(value._ref)) return undefined
      warnings.push({
        code: 'reference-removed',
        message:
          'A reference was removed, because its target is skipped or missing at the source. A link keeps its URL.',
        advice: 'Nothing, if the target is not wanted.',
        detail: value._ref,
      })
      return undefined
    }
    for (const name in value) {
      if (typeof value[name] !== 'object') continue
      const followed = follow(value[name])
      if (followed === undefined) delete value[name]
      else value[name] = followed
    }
    if (value._type === 'internalLink' && !value.reference) value._type = 'link'
    return value._type === 'internationalizedArrayReferenceValue' && !value.value ? undefined : value
  }
  return follow(document) as Document
}

/** Sanity would refuse the whole transaction for one reference to an asset that it lacks. */
export function checkAssets(document: Document, assets: AssetStore): void {
  const [missing] = objectsIn(
    document,
    ({_ref, _weak}) => !_weak && isAssetId(asText(_ref)) && !assets.has(asText(_ref)),
  )
  if (missing)
    throw new Problem(
      `It refers to the asset ${asText(missing._ref)}, which the dataset lacks.`,
      'Give the asset’s URL instead, so that it is uploaded.',
    )
}

/** What makes a reference weak until the Studio publishes its target. */
export function weakUntilPublished(type: string | undefined): Fields {
  return type ? {_weak: true, _strengthenOnPublish: {type}} : {_weak: true}
}

/** Weakens, in place, the strong references whose target will not be there. Returns the targets of both kinds. */
export function weakenUnmet(
  document: Document,
  isPublished: (id: string) => boolean,
  typeOf: (id: string) => string | undefined,
): {strong: string[]; weakened: string[]} {
  const targets = {strong: [] as string[], weakened: [] as string[]}
  for (const reference of documentReferences(document).filter(({_weak}) => !_weak)) {
    const isMet = reference._ref === document._id || isPublished(reference._ref)
    if (!isMet) Object.assign(reference, weakUntilPublished(typeOf(reference._ref)))
    targets[isMet ? 'strong' : 'weakened'].push(reference._ref)
  }
  return targets
}
