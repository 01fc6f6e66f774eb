import {unique} from '../../common/values.ts'
import type {Entry} from '../../pipeline/source.ts'
import {isReadElsewhere} from '../internal-types.ts'
import type {ContentType} from '../site.ts'
import type {Catalogue} from './catalogue.ts'

interface Facts {
  guessedFields: ReadonlySet<string>
  isWhole: boolean
  attachmentsUsed: number | undefined
}

/** The faults of the files, and what they hold but the import leaves. */
export function* exportRemarks(
  catalogue: Catalogue,
  types: ContentType[],
  {guessedFields, isWhole, attachmentsUsed}: Facts,
): Generator<Entry> {
  yield* catalogue.remarks
  if (guessedFields.size) {
    const advice = 'Name their ACF types in the `fieldTypes` option, such as {price: "number", hero: "image"}.'
    const message =
      'The export has no definition for some ACF fields that hold numbers or ids, so their types are guessed.'
    yield {
      kind: 'note',
      warning: {code: 'field-type-guessed', message, advice, detail: [...guessedFields].sort().join(', ')},
    }
  }
  if (!isWhole) return
  const names = [
    ...[...catalogue.cards.values()].map(({type}) => type),
    ...catalogue.terms.rows.map(({taxonomy}) => taxonomy),
  ]
  for (const name of unique(names).filter(
    (type) => !isReadElsewhere(type) && !types.some((known) => known.name === type),
  )) {
    const reason =
      name === 'nav_menu_item'
        ? 'part of a menu'
        : name === 'wp_block'
          ? 'internal; copied into the posts that use it'
          : 'internal to WordPress or a plugin'
    yield {kind: 'skipped', type: name, reason, count: names.filter((other) => other === name).length}
  }
  const writers = new Set(
    [...catalogue.cards.values()]
      .filter(({type, status}) => status !== 'trash' && types.some(({name}) => name === type))
      .map(({creator}) => creator),
  )
  yield {
    kind: 'skipped',
    type: 'author',
    reason: 'wrote nothing',
    count: [...catalogue.users.keys()].filter((login) => !writers.has(login)).length,
  }
  const unused = catalogue.ofType('attachment').length - (attachmentsUsed ?? Infinity)
  if (unused > 0) yield {kind: 'skipped', type: 'media', reason: 'not used; --type=media brings them', count: unused}
}
