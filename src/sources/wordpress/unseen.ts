import {camelCase} from '../../lib/text.ts'
import {asText, unique} from '../../lib/values.ts'
import type {Document} from '../../model/document.ts'
import type {DocumentEntry, Entry} from '../../pipeline/source.ts'
import {transformEntry} from '../../pipeline/transform.ts'
import type {Unseen} from '../../pipeline/unseen/unseen.ts'
import {targetList, typeMapOf} from '../../schema/map/import-map.ts'
import {type BlindSpots, BUILT_IN, documentNames} from './mapping/blind-spots.ts'
import {linksIn} from './mapping/links.ts'
import {isOnSite} from './mapping/urls.ts'
import {transformFor, type WordPressOptions} from './options.ts'
import type {Item, Site} from './site.ts'
import {type Watch, watchTransform} from './watch-transform.ts'

interface Reading {
  site: Site
  options: WordPressOptions
  /** The document types that this way of reading has. */
  types: string[]
}

const rootOf = (path: string): string => path.replace(/\..*/, '')

/** Where `map` puts these fields, and their parts. */
function mappedPaths(paths: string[], type: string, {map}: WordPressOptions): string[] {
  const lines = Object.entries(typeMapOf(map, type).fields ?? {})
  const targetsOf = (path: string): string[] => {
    const parts = lines.flatMap(([field, target]) => (field.startsWith(`${path}.`) ? targetList(target) : []))
    const [whole, target] = lines.find(([field]) => field === path) ??
      lines.find(([field]) => field === rootOf(path)) ?? [path, path]
    return [...parts, ...targetList(target).map((one) => one + path.slice(whole.length))]
  }
  return unique(paths.flatMap(targetsOf))
}

/** The fields that this reading sees whole, even where they are empty. */
function seenFields(item: Item, shown: Document, incomplete: string[]): string[] {
  const custom = 'fieldNames' in item ? documentNames(item.fieldNames ?? []) : []
  const byline = item.kind === 'post' && item.authorIds ? ['authors'] : []
  const taxonomies = item.kind === 'post' ? Object.keys(item.terms).map(camelCase) : []
  const roots = incomplete.map(rootOf)
  return unique([...BUILT_IN, ...custom, ...byline, ...taxonomies, ...Object.keys(shown)]).filter(
    (name) => !roots.includes(name),
  )
}

function textOf(item: Item, spots: BlindSpots, {options}: Reading): Unseen['text'] {
  if (item.kind !== 'post') return undefined
  if (options.overwrite) return spots.lacksOutput && spots.refusals.length ? 'unrendered' : undefined
  if (item.content.stored !== undefined) return spots.lacksOutput ? 'unrendered' : undefined
  return options.blocks || options.shortcodes ? 'unhandled' : 'rendered'
}

/** `--overwrite` takes a reading as it is. It does not take a refusal for an answer. */
function describe(
  {item, shown, spots}: {item: Item; shown: Document; spots: BlindSpots},
  result: Document,
  usage: ReturnType<Watch['end']> | undefined,
  reading: Reading,
): Unseen | undefined {
  const {site, options} = reading
  const keeps = !options.overwrite
  const incomplete = [...spots.refused, ...(keeps ? spots.hidden : [])]
  const defaults = keeps ? spots.defaults : []
  const mapped = (paths: string[]): string[] => mappedPaths(paths, result._type, options)
  const isRenamed =
    [...incomplete, ...defaults].some((path) => usage?.handles(rootOf(path))) ||
    (spots.refused.length > 0 && (keeps || usage !== undefined))
  // The API shows only some groups of custom fields, and hardly any meta. An export has no user's.
  const showsSome = site.isRemote && 'fields' in item && (item.fieldNames !== undefined || usage?.lacksMeta)
  const hidesFields = keeps && (showsSome || (!site.isRemote && item.kind === 'author'))
  const seen = isRenamed || hidesFields ? seenFields(item, shown, [...incomplete, ...defaults]) : undefined
  const linesOfHidden = Object.keys(typeMapOf(options.map, result._type).fields ?? {}).filter(
    (field) => hidesFields && !seen?.includes(rootOf(field)),
  )
  const text = textOf(item, spots, reading)
  const keepsLinks = site.isRemote && (keeps || spots.refusals.length > 0)
  const links = (keepsLinks ? linksIn(shown) : []).map(({href}) => asText(href)).filter((href) => isOnSite(href, site))
  const unseen: Unseen = {
    paths: mapped([...incomplete, ...linesOfHidden]),
    pathsWhileUnchanged: mapped(defaults),
    others: seen && {except: unique([...seen, ...mapped(seen)]), reachesInside: isRenamed},
    shown: (seen || text === 'unrendered') && (usage || options.map) ? shown : undefined,
    modified: item.kind === 'post' ? item.modified : undefined,
    text,
    links,
    relatedIds: spots.relatedIds,
    seesAll: site.showsEverything,
    types: keeps && site.isRemote ? reading.types : undefined,
    isRefused: spots.refusals.length > 0,
    isUntyped: spots.isUntyped,
    lacksAlt: spots.lacksAlt,
  }
  const lists = [unseen.paths, unseen.pathsWhileUnchanged, links]
  return lists.some((list) => list.length) || seen || text || spots.lacksAlt ? unseen : undefined
}

/** The entries that `transform` makes of an item, each with what the source could not see of it. */
export async function transformKeeping(
  entry: DocumentEntry,
  item: Item,
  spots: BlindSpots,
  reading: Reading,
): Promise<Entry[]> {
  const transform = transformFor(reading.options, entry.document._type)
  // `transform` may change the document in place.
  const shown: Document = transform ? JSON.parse(JSON.stringify(entry.document)) : entry.document
  const watch = transform && watchTransform(entry.document, 'meta' in item ? item.meta : undefined)
  const entries = await transformEntry<Item>(entry, item, transform)
  const [main] = entries
  const usage = watch?.end(main?.kind === 'document' ? main.document : undefined)
  return entries.map((made) =>
    made.kind === 'document' ? {...made, unseen: describe({item, shown, spots}, made.document, usage, reading)} : made,
  )
}
