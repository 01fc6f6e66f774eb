import {asFields, asList, asText, type Fields, isObject, objectsIn} from '../../lib/values.ts'
import {isRichText} from './text.ts'
import {hasMoreThan} from './traces.ts'

export interface Filling {
  /** Whether a stored reference leads to something that the source could not see. */
  isUnseen(id: string): boolean
  /** Whether a stored value that is missing now may be kept. */
  keeps(value: unknown): boolean
  /** The incoming values may lack their types: an id for an image, or a string for rich text. */
  isUntyped: boolean
  isRefused: boolean
}

/** The checksum, since a folder and Sanity may read other dimensions. */
const assetOf = (value: unknown): string =>
  asText(asFields(asFields(value).asset)._ref)
    .split('-', 2)
    .join('-')
const targetOf = (value: unknown): string => asText(asFields(value)._ref)

function kept(stored: unknown, filling: Filling): unknown {
  const isWanted = (item: unknown): boolean => !targetOf(item) || filling.isUnseen(targetOf(item))
  if (!filling.keeps(stored) || !isWanted(stored)) return undefined
  if (!Array.isArray(stored)) return stored
  return stored.some(isWanted) ? stored.filter(isWanted) : undefined
}

/** Items that were missing shift the keys of those after them. */
function withUniqueKeys(items: unknown[]): unknown[] {
  const keys = items.filter(isObject).map(({_key}) => _key)
  if (new Set(keys).size === keys.length) return items
  return items.map((item, index) => (isObject(item) ? {...item, _key: `i${index}`} : item))
}

function fillList(incoming: unknown[], stored: unknown[], filling: Filling): unknown[] {
  if (isRichText(incoming)) return incoming
  const nameOf = (item: unknown): string => targetOf(item) || assetOf(item)
  if (stored.every(nameOf) && incoming.every(nameOf)) {
    const list = [...incoming]
    for (const [index, item] of stored.entries()) {
      const isUnseen = targetOf(item) ? filling.isUnseen(targetOf(item)) : list.length < stored.length
      if (isUnseen && filling.keeps(item) && !list.some((other) => nameOf(other) === nameOf(item)))
        list.splice(index, 0, item)
    }
    return withUniqueKeys(list)
  }
  if (filling.isUntyped && !incoming.some(isObject) && stored.some(isObject)) return stored
  const isMenu = asFields(stored[0])._type === 'menuItem'
  // A list of pages that was refused leaves no trace in its menu.
  if (isMenu && filling.isRefused && incoming.length < stored.length) return stored
  // A row's plain values are always seen, so one that is missing was cleared.
  const needsLookUp = (value: unknown): boolean => isMenu || objectsIn(value, ({_ref}) => _ref !== undefined).length > 0
  const ofRow = {...filling, keeps: (value: unknown): boolean => needsLookUp(value) && filling.keeps(value)}
  // A row is known by what it still holds, or else by its place.
  return incoming.map((row, index) => {
    const same = [stored[index], ...stored].find((other) => other !== undefined && !hasMoreThan(row, other))
    return fillMissing(row, same ?? (incoming.length === stored.length ? stored[index] : undefined), ofRow)
  })
}

export function fillMissing(incoming: unknown, stored: unknown, filling: Filling): unknown {
  if (stored === undefined) return incoming
  if (incoming === undefined) return kept(stored, filling)
  if (Array.isArray(incoming) && Array.isArray(stored)) return fillList(incoming, stored, filling)
  if (isObject(incoming) && isObject(stored)) {
    if (targetOf(incoming) || incoming._type !== stored._type || assetOf(incoming) !== assetOf(stored)) return incoming
    // A menu item has its title from its target.
    if (targetOf(stored.reference) && !incoming.reference && !filling.isUnseen(targetOf(stored.reference)))
      return incoming
    const names = Object.keys(stored).filter((name) => !name.startsWith('_'))
    const fields = names.map((name) => [name, fillMissing(incoming[name], stored[name], filling)])
    return {...incoming, ...Object.fromEntries(fields.filter(([, value]) => value !== undefined))}
  }
  const isSameValue = asText(stored) !== '' && asText(stored).replace(/\D/g, '') === asText(incoming)
  const lostItsType =
    typeof stored === 'object' || isSameValue || (typeof stored === 'boolean' && stored === (Number(incoming) === 1))
  return filling.isUntyped && lostItsType ? stored : incoming
}

/** `holder`, with what `change` makes of the value at a path. In a list, a step names the kind of item, as in `map`. */
export function changeAt(
  holder: unknown,
  stored: unknown,
  [name, ...rest]: string[],
  change: (value: unknown, stored: unknown) => unknown,
): unknown {
  if (name === undefined) return change(holder, stored)
  if (Array.isArray(stored)) {
    const isNamed = (item: unknown): boolean => asFields(item)._type === name
    const [items, item] = [asList(holder), asList(holder).find(isNamed)]
    const changed = changeAt(item, stored.find(isNamed), rest, change)
    if (changed === item) return holder
    return item ? items.map((other) => (other === item ? changed : other)) : withUniqueKeys([...items, changed])
  }
  if (!isObject(stored) || (holder !== undefined && !isObject(holder))) return holder
  const changed = changeAt(holder?.[name], stored[name], rest, change)
  if (changed === undefined) return holder
  const frame = Object.entries(stored).filter(([key]) => key === '_type' || key === '_key')
  return {...(holder ?? Object.fromEntries(frame)), [name]: changed}
}

/** Gives the images outside rich text, in place, the alternative text that they have in `stored`. */
export function restoreAlt(document: Fields, stored: Fields): void {
  for (const [name, value] of Object.entries(document).filter(([, field]) => !isRichText(field))) {
    for (const image of objectsIn(value, (object) => assetOf(object) !== '' && object.alt === undefined)) {
      const [earlier] = objectsIn(stored[name], (object) => assetOf(object) === assetOf(image))
      if (earlier?.alt !== undefined) image.alt = earlier.alt
    }
  }
}
