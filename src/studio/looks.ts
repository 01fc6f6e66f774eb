import {
  BlockquoteIcon,
  CodeBlockIcon,
  CodeIcon,
  CommentIcon,
  ComposeIcon,
  DocumentIcon,
  DocumentPdfIcon,
  DocumentVideoIcon,
  EarthGlobeIcon,
  FolderIcon,
  ImageIcon,
  ImagesIcon,
  InfoOutlineIcon,
  LaunchIcon,
  LinkIcon,
  MenuIcon,
  MicrophoneIcon,
  PlayIcon,
  RemoveIcon,
  SplitVerticalIcon,
  SquareIcon,
  TagIcon,
  ThLargeIcon,
  ThListIcon,
  ToggleArrowRightIcon,
  UserIcon,
} from '@sanity/icons'
import type {ComponentType} from 'react'
import {plainText, typedList} from '../common/portable-text.ts'
import {asList, asText, type Fields} from '../common/values.ts'
import {ContentPreview} from './content-preview.tsx'
import {EditorPlugins, FootnoteMarker, Subscript, SubscriptIcon, Superscript, SuperscriptIcon} from './editor.tsx'
import {Origin} from './origin.tsx'

type Describe = (value: Fields) => {title: string; subtitle?: string; media?: unknown}

const counted = (items: unknown, noun: string): string =>
  `${asList(items).length} ${noun}${asList(items).length === 1 ? '' : 's'}`

/** `fields` are paths; each is known to `describe` by its last part. */
function look(icon: ComponentType, fields: string[], describe: Describe): Fields {
  return {
    icon,
    preview: {select: Object.fromEntries(fields.map((path) => [path.replace(/.*\./, ''), path])), prepare: describe},
  }
}

/** A block that also shows its content in the editor, as the site would. */
function showing(type: string, icon: ComponentType, fields: string[], describe: Describe): Fields {
  return {
    ...look(icon, fields, (value) => ({...describe(value), shown: {...value, _type: type}})),
    components: {preview: ContentPreview},
  }
}

const picture = (fallback: string): Fields =>
  look(ImageIcon, ['asset', 'alt', 'caption'], ({asset, alt, caption}) => ({
    title: plainText(caption) || asText(alt) || fallback,
    media: asset && {_type: 'image', asset},
  }))

const upload = (icon: ComponentType, kind: string): Fields =>
  look(icon, ['asset.originalFilename', 'title', 'caption', 'url'], ({originalFilename, title, caption, url}) => {
    const file = asText(originalFilename ?? url)
    const name = asText(title) || plainText(caption)
    return {title: name || file || kind, subtitle: name && file ? `${kind} · ${file}` : kind}
  })

const article = (icon: ComponentType): Fields =>
  look(icon, ['title', 'date', 'author.name', 'featuredMedia'], ({title, date, name, featuredMedia}) => ({
    title: asText(title) || 'Untitled',
    subtitle: [date && new Date(asText(date)).toLocaleDateString(undefined, {dateStyle: 'medium'}), name]
      .filter(Boolean)
      .join(' · '),
    media: (featuredMedia as Fields | undefined)?._type === 'image' ? featuredMedia : undefined,
  }))

const holder = (icon: ComponentType, field: string, kind: string): Fields =>
  look(icon, [field], (value) => ({title: plainText(value[field]) || kind}))
const withTables = {components: {portableText: {plugins: EditorPlugins}}}

/** What the Studio needs beyond the content model, by the name of a type, an array member or a decorator. */
export const LOOKS: Record<string, Fields> = {
  post: article(ComposeIcon),
  page: article(DocumentIcon),
  author: {icon: UserIcon},
  category: {icon: FolderIcon},
  tag: {icon: TagIcon},
  comment: {icon: CommentIcon},
  menu: {icon: MenuIcon},
  menuItem: {icon: LinkIcon},
  replatformImported: {components: {field: Origin}},
  replatformContent: withTables,
  replatformNestedContent: withTables,

  sub: {icon: SubscriptIcon, component: Subscript},
  sup: {icon: SuperscriptIcon, component: Superscript},
  link: look(LinkIcon, ['href'], ({href}) => ({title: asText(href) || 'Link'})),
  internalLink: look(LaunchIcon, ['reference.title', 'reference.name', 'href'], ({title, name, href}) => ({
    title: asText(title ?? name ?? href) || 'Link to a document',
  })),
  footnote: {...holder(InfoOutlineIcon, 'content', 'Footnote'), components: {annotation: FootnoteMarker}},

  image: picture('Image'),
  inlineImage: picture('Inline image'),
  file: upload(DocumentPdfIcon, 'File'),
  audio: upload(MicrophoneIcon, 'Audio'),
  video: upload(DocumentVideoIcon, 'Video'),
  embed: look(PlayIcon, ['url', 'caption'], ({url, caption}) => ({
    title: asText(url) || 'Embed',
    subtitle: plainText(caption) || 'Embed',
  })),
  separator: showing('separator', RemoveIcon, ['style'], () => ({title: 'Separator'})),
  citation: look(BlockquoteIcon, ['citation'], ({citation}) => ({
    title: plainText(citation) ? `— ${plainText(citation)}` : 'Citation',
  })),
  externalImage: showing('externalImage', EarthGlobeIcon, ['url', 'alt', 'caption'], ({url}) => ({
    title: 'External image, not uploaded',
    subtitle: asText(url),
  })),
  gallery: showing('gallery', ImagesIcon, ['images', 'caption'], ({images}) => ({
    title: 'Gallery',
    subtitle: counted(images, 'image'),
  })),
  html: showing('html', CodeIcon, ['html'], () => ({title: 'HTML', subtitle: 'Kept as it was'})),
  buttons: showing('buttons', SquareIcon, ['buttons'], ({buttons}) => ({
    title: 'Buttons',
    subtitle: counted(buttons, 'button'),
  })),
  button: look(SquareIcon, ['text', 'href'], ({text, href}) => ({
    title: asText(text) || 'Button',
    subtitle: asText(href),
  })),
  details: showing('details', ToggleArrowRightIcon, ['summary', 'content'], ({summary}) => ({
    title: plainText(summary) || 'Details',
    subtitle: 'Details',
  })),
  columns: showing('columns', SplitVerticalIcon, ['columns'], ({columns}) => ({
    title: 'Columns',
    subtitle: counted(columns, 'column'),
  })),
  column: holder(SplitVerticalIcon, 'content', 'Column'),
  table: showing('table', ThLargeIcon, ['rows', 'headerRows', 'caption'], ({rows}) => ({
    title: 'Table',
    subtitle: counted(rows, 'row'),
  })),
  row: look(ThListIcon, ['cells'], ({cells}) => ({
    title:
      typedList(cells)
        .map(({value}) => plainText(value))
        .join(' | ') || 'Row',
  })),
  cell: holder(SquareIcon, 'value', 'Cell'),
  code: showing('code', CodeBlockIcon, ['code', 'language', 'filename'], ({language, filename}) => ({
    title: asText(filename) || 'Code',
    subtitle: asText(language),
  })),
}
