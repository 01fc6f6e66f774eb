import {plural} from '../../../lib/text.ts'
import {listOption} from '../../../pipeline/options.ts'
import {type Notice, noSuchType} from '../../../pipeline/source.ts'
import type {WordPressOptions} from '../options.ts'
import {isCalled, type NamedType, OTHER_TYPES} from '../selection.ts'
import type {Site} from '../site.ts'
import type {ReaderState} from './fields.ts'

const SHOWN_KEYS = 8

const note = (text: string): Notice => ({kind: 'note', text})

function* strayTypes({transform = {}, publicType}: WordPressOptions, types: NamedType[]): Generator<Notice> {
  const known = [...OTHER_TYPES, ...types.map(({documentType}) => documentType)]
  const advice = `Its types are: ${known.join(', ')}.`
  for (const name of Object.keys(transform)) if (!known.includes(name)) yield noSuchType('`transform`', name, advice)
  for (const word of listOption(publicType))
    if (!types.some((type) => isCalled(type, word))) yield noSuchType('--public-type', word, advice)
}

function arrivedAsDrafts({name, documentType, isPrivate}: NamedType, site: Site): Notice {
  if (isPrivate) return note(`"${name}" is not public on the site, so it arrived as drafts (${documentType}).`)
  const cause = site.isRemote
    ? 'the site shows this type only to a caller with credentials'
    : 'an export file does not say whether a custom type is public'
  const message = `"${name}" arrived as drafts (${documentType}), because ${cause}.`
  const advice = `If it is public, add --public-type=${name}, or name it in --type.`
  return {kind: 'warning', warning: {code: 'type-as-drafts', name, message, advice}}
}

function metaNote(counts: Map<string, number>): Notice {
  const commonest = [...counts].sort(([, a], [, b]) => b - a)
  const shown = commonest.slice(0, SHOWN_KEYS).map(([key]) => key)
  if (counts.size > SHOWN_KEYS) shown.push('… (all in the report)')
  const text = `${plural(counts.size, 'meta key')} left behind: ${shown.join(', ')}. --meta KEY stores one.`
  return {kind: 'note', text, details: {metaLeftBehind: Object.fromEntries(commonest)}}
}

/** What can be said only when all has been read. */
export async function* closingNotices(state: ReaderState): AsyncGenerator<Notice> {
  const {site, options, types, since, readsAll, media, importedTypes, metaLeftBehind} = state
  yield* site.diagnostics(readsAll, media.used.size)
  for (const warning of media.warnings) yield {kind: 'warning', warning}
  yield* strayTypes(options, types)
  if (media.fieldNames.size)
    yield note(
      `The custom fields of attachments (${[...media.fieldNames].join(', ')}) go on their assets. A query reads them as asset->fields.`,
    )
  if (since)
    yield note(
      '--since misses what WordPress gives no new date: comments that were edited or approved later, and changes to reusable blocks and media. Run once without it before launch.',
    )
  for (const type of types)
    if (type.mayBePrivate && importedTypes.has(type.documentType)) yield arrivedAsDrafts(type, site)
  if (metaLeftBehind.size) yield metaNote(metaLeftBehind)
}
