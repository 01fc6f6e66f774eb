import {convert} from '../../../convert/convert.ts'
import type {Lookups as ConverterLookups} from '../../../convert/types.ts'
import {asObjects, asText, lookUp, parseJson} from '../../../lib/values.ts'
import type {Warning} from '../../../lib/warning.ts'
import type {TypedObject} from '../../../model/portable-text.ts'
import type {Media} from '../../../pipeline/assets/media.ts'
import {conversionOptions} from '../../../pipeline/options.ts'
import type {WordPressOptions} from '../options.ts'
import {isPlainShortcode} from '../plugins/index.ts'
import type {Body, Item, Site} from '../site.ts'
import type {Lookups} from './lookups.ts'
import type {References} from './references.ts'

/** What the mapping of one item works with, and what it leaves behind beside the document. */
export interface MappingContext {
  site: Site
  options: WordPressOptions
  lookups: Lookups
  references: References
  warnings: Warning[]
  /** Media that the mapping has described itself. */
  media: Media[]
}

function converterLookups(item: Item, {lookups, site, warnings}: MappingContext): ConverterLookups {
  const notes = item.kind === 'post' ? parseJson(asText(item.meta.footnotes)) : undefined
  return {
    attachment: (id) => lookups.attachment(String(id)),
    attachedMedia: () => lookups.attachedTo(item.id)?.map(({id}) => Number(id)),
    reusableBlock: (id) => lookups.reusableBlock(String(id)),
    meta: (key) => (item.kind === 'post' ? asText(lookUp(item.meta, key)) : undefined),
    output: (name, attributes) => site.output?.(name, attributes, item.kind === 'post' ? item : undefined, warnings),
    featuredImage: () =>
      item.kind === 'post' && item.featuredMediaId ? lookups.attachment(item.featuredMediaId) : undefined,
    footnotes: () =>
      notes ? asObjects(notes).map(({id, content}) => ({id: asText(id), content: asText(content)})) : undefined,
  }
}

/** Stored content where there is some, with the rendered form beside it for what plugins put out. */
export function toPortableText({stored, rendered}: Body, item: Item, context: MappingContext): TypedObject[] {
  const input = stored ?? rendered ?? ''
  if (!input.trim()) return []
  const link = 'link' in item && item.link && URL.canParse(item.link) ? item.link : `${context.site.url}/`
  const {blocks, warnings} = convert(input, {
    ...conversionOptions(context.options),
    from: stored === undefined ? 'html' : 'wordpress',
    rendered: stored === undefined ? undefined : rendered,
    baseUrl: link,
    lookups: converterLookups(item, context),
  })
  const hasUnconverted = blocks.some(({_type}) => _type === 'html')
  for (const warning of warnings) {
    const isRendered = rendered && !hasUnconverted && warning.code === 'unknown-shortcode'
    if (!isRendered || !isPlainShortcode(warning.name)) context.warnings.push(warning)
  }
  return blocks
}
