import type {IconSymbol} from '@sanity/icons'
import {asList, asText, type Fields, lookUp} from '../lib/values.ts'
import {plainText, typedList} from '../model/portable-text.ts'
import {ContentPreview} from './content-preview.tsx'
import {EditorPlugins, FootnoteMarker, Subscript, SubscriptIcon, Superscript, SuperscriptIcon} from './editor.tsx'
import {iconFor} from './icon.tsx'
import {Origin} from './origin.tsx'
import {InputWithCaptions} from './table-caption.tsx'

type Describe = (value: Fields) => {title: string; subtitle?: string; media?: unknown}

const PURPOSES = {form: 'Form', listing: 'Listing', shop: 'Shop'}

const counted = (items: unknown, noun: string): string =>
  `${asList(items).length} ${noun}${asList(items).length === 1 ? '' : 's'}`

/** `fields` are paths; each is known to `describe` by its last part. */
function iconAndPreview(icon: IconSymbol, fields: string[], describe: Describe): Fields {
  return {
    icon: iconFor(icon),
    preview: {select: Object.fromEntries(fields.map((path) => [path.replace(/.*\./, ''), path])), prepare: describe},
  }
}

function withContentPreview(type: string, icon: IconSymbol, fields: string[], describe: Describe): Fields {
  return {
    ...iconAndPreview(icon, fields, (value) => ({...describe(value), shown: {...value, _type: type}})),
    components: {preview: ContentPreview},
  }
}

const image = (fallback: string): Fields =>
  iconAndPreview('image', ['asset', 'alt', 'caption'], ({asset, alt, caption}) => ({
    title: plainText(caption) || asText(alt) || fallback,
    media: asset && {_type: 'image', asset},
  }))

const upload = (icon: IconSymbol, kind: string): Fields =>
  iconAndPreview(
    icon,
    ['asset.originalFilename', 'title', 'caption', 'url'],
    ({originalFilename, title, caption, url}) => {
      const file = asText(originalFilename ?? url)
      const name = asText(title) || plainText(caption)
      return {title: name || file || kind, subtitle: name && file ? `${kind} · ${file}` : kind}
    },
  )

const article = (icon: IconSymbol): Fields =>
  iconAndPreview(icon, ['title', 'date', 'author.name', 'featuredMedia'], ({title, date, name, featuredMedia}) => ({
    title: asText(title) || 'Untitled',
    subtitle: [date && new Date(asText(date)).toLocaleDateString(undefined, {dateStyle: 'medium'}), name]
      .filter(Boolean)
      .join(' · '),
    media: (featuredMedia as Fields | undefined)?._type === 'image' ? featuredMedia : undefined,
  }))

const holder = (icon: IconSymbol, field: string, kind: string): Fields =>
  iconAndPreview(icon, [field], (value) => ({title: plainText(value[field]) || kind}))

/** For a Portable Text type that has the `table` member. */
export const withTables = {components: {input: InputWithCaptions, portableText: {plugins: EditorPlugins}}}

/** What the Studio needs beyond the content model, by the name of a type, an array member or a decorator. */
export const UI_OPTIONS: Record<string, Fields> = {
  post: article('compose'),
  page: article('document'),
  author: {icon: iconFor('user')},
  category: {icon: iconFor('folder')},
  tag: {icon: iconFor('tag')},
  comment: {icon: iconFor('comment')},
  menu: {icon: iconFor('menu')},
  siteSettings: {icon: iconFor('cog')},
  menuItem: {icon: iconFor('link')},
  replatformImported: {components: {field: Origin}},
  replatformContent: withTables,
  replatformNestedContent: withTables,

  sub: {icon: SubscriptIcon, component: Subscript},
  sup: {icon: SuperscriptIcon, component: Superscript},
  link: iconAndPreview('link', ['href'], ({href}) => ({title: asText(href) || 'Link'})),
  internalLink: iconAndPreview('launch', ['reference.title', 'reference.name', 'href'], ({title, name, href}) => ({
    title: asText(title ?? name ?? href) || 'Link to a document',
  })),
  anchor: iconAndPreview('hash', ['name'], ({name}) => ({title: `#${asText(name)}`})),
  listStart: iconAndPreview('olist', ['number'], ({number}) => ({title: `Counts from ${asText(number)}`})),
  footnote: {...holder('info-outline', 'content', 'Footnote'), components: {annotation: FootnoteMarker}},

  image: image('Image'),
  inlineImage: image('Inline image'),
  file: upload('document-pdf', 'File'),
  audio: upload('microphone', 'Audio'),
  video: upload('document-video', 'Video'),
  embed: iconAndPreview('play', ['url', 'caption'], ({url, caption}) => ({
    title: asText(url) || 'Embed',
    subtitle: plainText(caption) || 'Embed',
  })),
  separator: withContentPreview('separator', 'remove', ['style'], () => ({title: 'Separator'})),
  citation: iconAndPreview('blockquote', ['citation'], ({citation}) => ({
    title: plainText(citation) ? `— ${plainText(citation)}` : 'Citation',
  })),
  externalImage: withContentPreview('externalImage', 'earth-globe', ['url', 'alt', 'caption'], ({url}) => ({
    title: 'External image, not uploaded',
    subtitle: asText(url),
  })),
  gallery: withContentPreview('gallery', 'images', ['images', 'caption'], ({images}) => ({
    title: 'Gallery',
    subtitle: counted(images, 'image'),
  })),
  html: withContentPreview('html', 'code', ['html', 'name', 'purpose'], ({name, purpose}) =>
    purpose
      ? {title: `${lookUp(PURPOSES, asText(purpose)) ?? 'Other'}: ${asText(name)}, to rebuild`}
      : {title: 'HTML', subtitle: 'Kept as it was'},
  ),
  latex: iconAndPreview('asterisk', ['body'], ({body}) => ({title: asText(body) || 'Formula'})),
  callout: withContentPreview('callout', 'bulb-outline', ['tone', 'title', 'content'], ({tone, title}) => ({
    title: asText(title) || 'Callout',
    subtitle: asText(tone),
  })),
  buttons: withContentPreview('buttons', 'square', ['buttons'], ({buttons}) => ({
    title: 'Buttons',
    subtitle: counted(buttons, 'button'),
  })),
  button: iconAndPreview('square', ['text', 'href'], ({text, href}) => ({
    title: asText(text) || 'Button',
    subtitle: asText(href),
  })),
  details: withContentPreview('details', 'toggle-arrow-right', ['summary', 'content'], ({summary}) => ({
    title: plainText(summary) || 'Details',
    subtitle: 'Details',
  })),
  columns: withContentPreview('columns', 'split-vertical', ['columns'], ({columns}) => ({
    title: 'Columns',
    subtitle: counted(columns, 'column'),
  })),
  column: holder('split-vertical', 'content', 'Column'),
  table: withContentPreview('table', 'th-large', ['rows', 'headerRows', 'caption'], ({rows}) => ({
    title: 'Table',
    subtitle: counted(rows, 'row'),
  })),
  row: iconAndPreview('th-list', ['cells'], ({cells}) => ({
    title:
      typedList(cells)
        .map(({value}) => plainText(value))
        .join(' | ') || 'Row',
  })),
  cell: holder('square', 'value', 'Cell'),
  code: withContentPreview('code', 'code-block', ['code', 'language', 'filename'], ({language, filename}) => ({
    title: asText(filename) || 'Code',
    subtitle: asText(language),
  })),
}
