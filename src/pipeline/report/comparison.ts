import {withoutSecrets} from '../../lib/secrets.ts'
import {plural, shorten} from '../../lib/text.ts'
import {asFields, asText, type Fields, isObject} from '../../lib/values.ts'
import type {Warning} from '../../lib/warning.ts'
import {BLOCK_OBJECTS} from '../../model/blocks/index.ts'
import {isTextBlock, typedList, urlOf} from '../../model/portable-text.ts'
import type {Original} from '../source.ts'
import {findLoss, type Loss} from './loss.ts'
import {type PageContent, pageContentOf} from './pages.ts'
import {resultHtml} from './result-html.ts'
import {joined} from './text.ts'

const MAX_SHOWN = 300_000

/** A document's source beside its result. */
export interface Comparison {
  source?: Original
  /** The result's Portable Text fields, as HTML. */
  bodies: [field: string, html: string][]
  fields: [field: string, value: string][]
  /** Asset ids by the URL in the source. */
  assets: Record<string, string>
  localFiles?: Pair['localFiles']
  loss?: Loss
}

const isBody = (value: unknown): boolean =>
  typedList(value).some((block) => isTextBlock(block) || BLOCK_OBJECTS.has(block._type))

/** A value in one line. The page puts names and images in place of the ids. */
function brief(value: unknown): string {
  if (Array.isArray(value)) return value.map(brief).join(', ')
  if (!isObject(value)) return String(value)
  const {_ref, current, asset, _namesOf} = value
  if (_namesOf) return brief(_namesOf)
  const own = Object.entries(value).filter(([name]) => !name.startsWith('_'))
  const parts = (): string => own.map(([name, field]) => `${name}: ${brief(field)}`).join(', ')
  return asText(_ref ?? current ?? asFields(asset)._ref) || urlOf(value) || parts()
}

function lossWarning({words, links, images, tables}: Loss): Warning {
  const detail = joined(', ', [
    words.length && `${plural(words.length, 'word')} (${shorten(words.slice(0, 6).join(', '), 60)})`,
    links.length && plural(links.length, 'link'),
    images.length && plural(images.length, 'image'),
    tables && plural(tables, 'table'),
  ])
  return {
    code: 'content-lost',
    message: 'The result lacks something that the source has.',
    advice:
      'Open the document in the report, where it is highlighted. If no rule or `transform` of yours removed it on purpose, add it in the Studio.',
    detail,
  }
}

/** A document whose media are uploaded, and what it was made of. */
export interface Pair {
  original?: Original
  document: Fields
  /** The field that `map` puts the body in. */
  bodyPath?: string
  /** In a dry run, by URL: the files that stand in for what is not uploaded yet. */
  localFiles?: Record<string, string>
  /** The values that `map` left out. */
  omitted?: unknown[]
  /** The markup that was left out on purpose. */
  leftOut: string[]
  /** The URLs of the document's media, each with its asset's id, or with an empty id. */
  media: [url: string, assetId: string][]
}

export interface Compared {
  /** A `Comparison`, as JSON. */
  json: string
  isChecked: boolean
  content: PageContent
  warning?: Warning
}

export function compare({original, document, bodyPath, omitted = [], leftOut, media, localFiles}: Pair): Compared {
  const result = [document, {addresses: media.map(([url]) => url)}]
  const lacking = original && findLoss(original, result, leftOut)
  // A body that `map` leaves out is neither lost nor intact.
  const isOmitted = original && lacking && omitted.length > 0 && !findLoss(original, [result, {omitted}], leftOut)
  const source = isOmitted ? undefined : original
  const loss = isOmitted ? undefined : lacking
  const fields = Object.entries(document).filter(([name]) => !name.startsWith('_'))
  const comparison: Comparison = {
    source: source && {...source, text: withoutSecrets(shorten(source.text, MAX_SHOWN))},
    bodies: fields
      .filter(([, value]) => isBody(value))
      .map(([name, value]) => [name, shorten(resultHtml(value), MAX_SHOWN)]),
    fields: fields.filter(([, value]) => !isBody(value)).map(([name, value]) => [name, shorten(brief(value), 500)]),
    assets: Object.fromEntries(media.filter(([, id]) => id).map(([url, id]) => [shorten(url, 2000), id])),
    localFiles,
    loss,
  }
  const isChecked = source !== undefined && source.format !== 'record'
  return {
    json: JSON.stringify(comparison),
    isChecked,
    content: pageContentOf(document, isChecked ? bodyPath : undefined),
    warning: loss && lossWarning(loss),
  }
}
