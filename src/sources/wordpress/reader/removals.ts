import {Problem} from '../../../lib/errors.ts'
import {unique} from '../../../lib/values.ts'
import type {Warning} from '../../../lib/warning.ts'
import type {Absent, Removal} from '../../../pipeline/source.ts'
import type {RemovableType} from '../site.ts'
import type {ReaderState} from './fields.ts'

function statusUnknown(id: string, {reason, advice}: Pick<Problem, 'reason' | 'advice'>): Warning {
  return {
    code: 'status-unknown',
    message: 'The site did not tell whether an item of an earlier run is still public, so it stays published.',
    advice: 'Check it in WordPress, and unpublish it in the Studio if need be. Each case says why.',
    detail: `${id}: ${reason} ${advice}`,
  }
}

const NOT_IN_API = {reason: 'Its type is not in the REST API.', advice: 'An export file tells.'}

/** Asks the site what became of the items behind the documents that this run did not meet. */
export async function removalsOf(
  absent: Absent[],
  {site, types, selection, since, readsAll, hasTranslations}: ReaderState,
  warn: (warning: Warning) => void,
): Promise<Map<string, Removal>> {
  const removals = new Map<string, Removal>()
  const kinds: (RemovableType & {documentType: string; isAsked: boolean})[] = [
    ...types.map((type) => ({...type, isAsked: selection.types.includes(type)})),
    {kind: 'comment', documentType: 'comment', isAsked: selection.others.has('comment')},
    {kind: 'menu', documentType: 'menu', isAsked: selection.others.has('menu')},
    {kind: 'author', documentType: 'author', isAsked: selection.others.has('author') && !since},
  ]
  const unplaced = new Set(absent)
  for (const {documentType, isAsked, ...type} of kinds) {
    const prefix = `${documentType}-`
    const itemOf = ({id, originId, madeFrom}: Absent): string | undefined => {
      if (madeFrom?.startsWith(prefix)) return madeFrom.slice(prefix.length)
      return id === prefix + originId ? originId : undefined
    }
    const own = absent.filter(itemOf)
    for (const document of own) unplaced.delete(document)
    if (!isAsked || !own.length) continue
    const published = new Set(own.filter(({isPublished}) => isPublished).map(itemOf))
    const ofItems = await site.removals(type, unique(own.flatMap((document) => itemOf(document) ?? [])))
    for (const [id, answer] of ofItems)
      if (answer instanceof Problem && published.has(id)) warn(statusUnknown(prefix + id, answer))
    for (const document of own) {
      const removal = ofItems.get(itemOf(document) ?? '')
      if (typeof removal === 'string') removals.set(document.id, removal)
    }
  }
  // The rest came from several items, or their type is no longer shown. Only a run that sees all can speak for them.
  for (const {id, type, originId, madeFrom, isPublished} of readsAll ? unplaced : []) {
    const isItem = id === `${type}-${originId}` || (/^\d+$/.test(originId) && id.endsWith(`-${originId}`))
    if (isItem && isPublished && site.isRemote) warn(statusUnknown(id, NOT_IN_API))
    // An API that links no translations may have some all the same.
    const isHidden = site.hasClosedLists?.() || (site.isRemote && !hasTranslations && type === 'translation.metadata')
    if (!madeFrom && !isItem && site.showsEverything && !isHidden) removals.set(id, 'gone')
  }
  return removals
}
