import {setImmediate as letOthersRun} from 'node:timers/promises'
import {asProblem, FatalProblem, type Problem} from '../lib/errors.ts'
import {camelCase} from '../lib/text.ts'
import {asText, type Fields, objectsIn} from '../lib/values.ts'
import {DRAFTS} from '../model/document.ts'
import type {ImportOptions} from '../pipeline/options.ts'
import type {DocumentEntry, Entry, Notice} from '../pipeline/source.ts'
import type {Gap, ItemReading} from '../pipeline/unseen.ts'
import {type Made, makeDocument} from './documents.ts'
import {displacedName} from './field-names.ts'
import type {SiteItem} from './items.ts'
import {type Linking, mediaIn, resolveLinks} from './links.ts'
import type {Reading, SiteReader} from './reader.ts'
import type {References} from './references.ts'
import {isPublicItem} from './visibility.ts'

type Converted = Linking & Made

/** A shortcode or a block's comment, kept because the converter could make nothing of it. */
const isSourceMarkup = ({_type, html}: Fields): boolean => _type === 'html' && /^\s*(\[\w|<!-- wp:)/.test(asText(html))

function readingOf({item, holders, modelFields, openLinks}: Converted, reading: Reading): ItemReading {
  const storedName = (key: string): string => (modelFields.includes(camelCase(key)) ? displacedName : camelCase)(key)
  const gaps: Gap[] = (item.gaps ?? []).map(({isCustom, ...gap}) =>
    isCustom ? {...gap, fields: gap.fields.map(storedName)} : gap,
  )
  if (holders.some(isSourceMarkup))
    gaps.push({kind: 'unrendered', fields: ['content'], isRefused: gaps.some(({isRefused}) => isRefused)})
  if (openLinks.some(({isRefused}) => isRefused)) gaps.push({kind: 'hidden', fields: [], isRefused: true})
  const customFields = [...Object.keys(item.fields ?? {}), ...(item.fieldNames ?? [])].map(storedName)
  return {
    name: reading.name,
    modified: item.kind === 'entry' ? item.modified : undefined,
    gaps,
    openLinks: reading.hidesLinkTargets ? openLinks.map(({href}) => href) : [],
    namedFields: [...modelFields, ...customFields],
    hidesFields: reading.hidesFieldsOf.includes(item.kind),
  }
}

function toEntry(converted: Converted, reading: Reading | undefined): DocumentEntry {
  const {item, document, warnings} = converted
  const {id, sourceId, url, splitFrom} = item
  return {
    kind: 'document',
    document,
    origin: splitFrom ? {id, url, madeFrom: splitFrom} : {id: sourceId, url},
    warnings,
    item: item.raw,
    original: item.original,
    leftOut: item.leftOut,
    place: item.place,
    reading: reading && readingOf(converted, reading),
    isWithheld: item.isWithheld,
    givesWay: item.kind === 'settings' && item.givesWay,
  }
}

function failureOf(item: SiteItem, problem: Problem): Notice {
  const {type, id, place} = item
  const label = place ?? ('title' in item && item.title ? `${id} “${item.title}”` : id)
  return {kind: 'failed', type, label, problem, id: isPublicItem(item) ? id : DRAFTS + id}
}

/** The entry for each item of a batch, with its links resolved and its media described. */
export async function entriesOf(
  items: SiteItem[],
  reader: SiteReader,
  references: References,
  options: ImportOptions,
): Promise<Map<SiteItem, Entry>> {
  const entries = new Map<SiteItem, Entry>()
  const batch: Converted[] = []
  for (const item of items) {
    const warnings = item.warnings ?? []
    try {
      const made = await makeDocument(item, {options, references, warnings})
      // Walking a large document is slow, so one walk finds its links, uploads and markup.
      const holders = objectsIn(made.document, ({href, _sanityAsset, html}) => Boolean(href || _sanityAsset || html))
      batch.push({...made, item, warnings, holders, openLinks: []})
    } catch (error) {
      if (error instanceof FatalProblem) throw error
      entries.set(item, failureOf(item, asProblem(error, 'Fix the rule that threw, or the item at the source.')))
    }
    // Conversion is synchronous, and uploads must go on in between.
    await letOthersRun()
  }
  try {
    await resolveLinks(batch, reader, references)
    const describe = await reader.findMedia(mediaIn(batch))
    for (const converted of batch) {
      const {item} = converted
      entries.set(item, {...toEntry(converted, reader.reading), describeMedia: (url) => describe(url, item)})
    }
  } catch (error) {
    if (error instanceof FatalProblem) throw error
    // Written without their links and media, these documents would look complete and be wrong.
    for (const {item} of batch) entries.set(item, failureOf(item, asProblem(error, 'Run the command again.')))
  }
  return entries
}
