import {asFields, asText, type Fields} from '../../lib/values.ts'
import type {Warning} from '../../lib/warning.ts'
import {type Document, isDraftId} from '../../model/document.ts'
import {differingFields} from '../marker.ts'
import type {Staged} from '../staging.ts'
import {isFullerText, restoreLinks} from './text.ts'
import {lossTest} from './traces.ts'
import type {Unseen} from './unseen.ts'
import {changeAt, type Filling, fillMissing, restoreAlt} from './values.ts'

type IsGone = (id: string) => boolean

const contentOf = (document: Fields): [string, unknown][] =>
  Object.entries(document).filter(([name]) => !name.startsWith('_') && name !== 'imported')

/** By the stored date of the last change or, where `map` leaves that out, by when the document was written. */
function hasChanged(document: Document, stored: Document, modified: string | undefined): boolean {
  if (!modified) return false
  const holdsDate = (value: unknown): boolean => JSON.stringify(value).includes(modified)
  const dated = contentOf(document).filter(([name, value]) => name in stored && holdsDate(value))
  if (dated.some(([name]) => !holdsDate(stored[name]))) return true
  return Date.parse(modified) > Date.parse(asText(stored._updatedAt))
}

const isOfOtherType = (id: string, types: string[]): boolean =>
  /-\d+$/.test(id) && !types.some((type) => id.replace(/-\d+$/, '').endsWith(type))

/** Whether a field holds the terms of a taxonomy that the source lacks. A term's reference has its id as the key. */
function holdsOtherTerms(value: unknown, types: string[]): boolean {
  const isTerm = ({_ref, _key}: Fields): boolean =>
    asText(_ref).endsWith(asText(_key)) && isOfOtherType(asText(_key), types)
  return Array.isArray(value) && value.length > 0 && value.every((item) => isTerm(asFields(item)))
}

/** Whether the source may have the target of a stored reference, and could not see it. */
function isUnseenTarget(id: string, {relatedIds, isRefused, isUntyped, seesAll, types = []}: Unseen): boolean {
  // `transform` may have given the target an id of its own.
  if (isUntyped || (isRefused && relatedIds.length > 0 && !/-\d+$/.test(id))) return true
  return relatedIds.some((related) => id.endsWith(`-${related}`)) && (isRefused || !seesAll || isOfOtherType(id, types))
}

function keepUnseen(incoming: Document, stored: Document, unseen: Unseen, isGone: IsGone): Document {
  const {others, text, types, isRefused, isUntyped} = unseen
  const isUnchanged = !hasChanged(incoming, stored, unseen.modified)
  const isLost = lossTest(stored, incoming, unseen.shown)
  const isUnseen = (id: string): boolean => !isGone(id) && isUnseenTarget(id, unseen)
  const filling: Filling = {isUnseen, keeps: () => true, isUntyped, isRefused}
  let document = structuredClone(incoming)
  for (const path of [...unseen.paths, ...(isUnchanged ? unseen.pathsWhileUnchanged : [])])
    document = changeAt(document, stored, path.split('.'), (value, before) =>
      fillMissing(value, before, filling),
    ) as Document

  // A draft's text may have been taken out before the item was published.
  const keepsText = isUnchanged && (isDraftId(incoming._id) || !isDraftId(stored._id))
  for (const [name, before] of contentOf(stored)) {
    const now = document[name]
    const mayBeUnseen = others !== undefined && !others.except.includes(name)
    if (now === undefined && types && holdsOtherTerms(before, types)) document[name] = before
    else if (text && keepsText && Array.isArray(before) && now && isFullerText(before, now, text, isLost))
      document[name] = before
    else if (mayBeUnseen && now === undefined) {
      const value = fillMissing(now, before, {...filling, isUnseen: (id) => !isGone(id), keeps: isLost})
      if (value !== undefined) document[name] = value
    } else if (mayBeUnseen && others.reachesInside)
      document[name] = fillMissing(now, before, {...filling, keeps: isLost})
  }
  restoreLinks(document, stored, unseen.links, isGone)
  if (unseen.lacksAlt) restoreAlt(document, stored)
  return document
}

function keptWarning(fields: string[]): Warning {
  return {
    code: 'kept-unseen',
    message: 'An earlier run stored something that this way of reading the site does not show. It is kept.',
    advice:
      'To update it, read the site as that run did. To remove it, add --overwrite, which also replaces editors’ changes.',
    detail: fields.join(', '),
  }
}

/** Whether the source could not see all of an item, so that what an earlier run stored must be looked at. */
export function mayBeIncomplete({isPartial, unseen}: Staged): boolean {
  return isPartial === true || unseen !== undefined
}

/**
 * Fills what the source withheld from `stored`, which an earlier run wrote and nobody edited. `staged.document` is as
 * it would be written, without its marker. A warning may be added to `staged.warnings`. No reference is kept to an id
 * in the dataset that `isGone` at the source.
 */
export function completeFrom(staged: Staged, stored: Document, isGone: IsGone): Document {
  const {isPartial, unseen, warnings} = staged
  const given = isPartial ? {...Object.fromEntries(contentOf(stored)), ...staged.document} : staged.document
  if (!unseen) return given
  const document = keepUnseen(given, stored, unseen, isGone)
  const kept = differingFields(given, document)
  if (kept.length && !unseen.isRefused) warnings.push(keptWarning(kept))
  return document
}
