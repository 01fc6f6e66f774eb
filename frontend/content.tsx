// Renders imported Portable Text. This file is yours: change it as the site needs.
// It has no state, effects or context, so it works in server components. It has no styles, only class names.

import {
  defaultComponents,
  mergeComponents,
  PortableText,
  type PortableTextComponents,
  type PortableTextReactComponents,
} from '@portabletext/react'
import type {ComponentType, ReactElement, ReactNode} from 'react'

/** A document that a link leads to, as `withReferences` in queries.ts gives it. */
export interface Target {
  _type: string
  slug?: {current?: string} | string | null
  /** The slugs of the pages above it, from the top. */
  parents?: (string | null)[] | null
  isFrontPage?: boolean | null
}

/** Where each document is on your site. Keep it in step with the import's `routes`. */
export function pathOf({_type, slug, parents, isFrontPage}: Target): string | undefined {
  const name = typeof slug === 'string' ? slug : slug?.current
  if (isFrontPage) return '/'
  if (!name) return undefined
  const join = (...parts: (string | null)[]): string =>
    parts.map((part) => (part ? `/${encodeURIComponent(part)}` : '')).join('')
  if (_type === 'page') return join(...(parents ?? []), name)
  return join(_type === 'post' ? 'blog' : _type, name)
}

type Block = {_type: string; _key?: string}
type RichText = Block[] | string | null

export interface Project {
  projectId: string
  dataset: string
}

interface Media {
  asset?: {_ref?: string; _id?: string} | null
  /** The URL of media that was not uploaded. */
  url?: string
  caption?: RichText
}

interface Link {
  href?: string
  newTab?: boolean
  rel?: string
  reference?: Target | null
  linkedFile?: Media
  linkedImage?: Media
}

export interface ImageValue extends Media, Link {
  alt?: string
  altText?: string
  crop?: {top?: number; right?: number; bottom?: number; left?: number}
}

/** A form, a list or another part that only the old site could run. */
export interface OldSitePart {
  name?: string
  purpose?: 'form' | 'listing' | 'shop' | 'other'
  /** Its source. It may hold scripts, so do not put it into a page unread. */
  html?: string
}

interface Cell {
  _key?: string
  value?: RichText
  colspan?: number
  rowspan?: number
  header?: boolean
}

interface Table {
  headerRows?: number
  rows?: {_key?: string; cells?: (Cell | string)[]}[]
  caption?: RichText
}

type Footnote = Block & {content?: RichText}

// URLs

const SAFE_SCHEMES = ['http:', 'https:', 'mailto:', 'tel:', 'sms:', 'ftp:']

function parseUrl(url: string): URL | undefined {
  try {
    return new URL(url, 'https://relative.invalid')
  } catch {
    return undefined
  }
}

/** The URL, or nothing when following it could run a script. */
function safeUrl(url: string | undefined): string | undefined {
  return url && SAFE_SCHEMES.includes(parseUrl(url)?.protocol ?? '') ? url : undefined
}

function assetUrl({asset}: Media, {projectId, dataset}: Project): string | undefined {
  const [, kind, name, extension] = /^(image|file)-([\w-]+)-(\w+)$/.exec(asset?._ref ?? asset?._id ?? '') ?? []
  return name && `https://cdn.sanity.io/${kind}s/${projectId}/${dataset}/${name}.${extension}`
}

const sourceOf = (media: Media, project: Project): string | undefined => assetUrl(media, project) ?? safeUrl(media.url)

/** Where a link, a button or a menu item leads. A link to an unpublished document keeps its old URL. */
export function hrefOf({href = '', reference, linkedFile, linkedImage}: Link, project: Project): string | undefined {
  const upload = linkedFile ?? linkedImage
  const moved = (reference && pathOf(reference)) || (upload && assetUrl(upload, project))
  return moved ? moved + (/#.*/.exec(href)?.[0] ?? '') : safeUrl(href)
}

interface AnchorProps {
  link: Link
  project: Project
  className?: string
  children: ReactNode
}

function Anchor({link, project, className, children}: AnchorProps): ReactNode {
  const href = hrefOf(link, project)
  if (!href) return className ? <span className={className}>{children}</span> : children
  const rel = [link.rel, link.newTab && 'noopener'].filter(Boolean).join(' ')
  return (
    <a href={href} className={className} target={link.newTab ? '_blank' : undefined} rel={rel || undefined}>
      {children}
    </a>
  )
}

// Images

const WIDTHS = [320, 640, 960, 1280, 1920, 2560]

/** The part of an uploaded image that its crop leaves, in pixels. */
function areaOf({crop}: ImageValue, url: string): {rect: string; width: number; height: number} | undefined {
  const [, fullWidth, fullHeight] = /-(\d+)x(\d+)\.\w+$/.exec(url)?.map(Number) ?? []
  if (!fullWidth || !fullHeight) return undefined
  const {top = 0, right = 0, bottom = 0, left = 0} = crop ?? {}
  const [x, y] = [Math.round(left * fullWidth), Math.round(top * fullHeight)]
  const [width, height] = [Math.round((1 - right) * fullWidth) - x, Math.round((1 - bottom) * fullHeight) - y]
  return {rect: crop ? `&rect=${x},${y},${width},${height}` : '', width, height}
}

export interface PictureProps extends Project {
  value: ImageValue | null | undefined
  /** How wide the page shows it, as in `<img sizes>`. Default: its own width, or the window's. */
  sizes?: string
  /** Use `eager` for an image at the top of a page. */
  loading?: 'lazy' | 'eager'
}

/** An image in the sizes and formats of Sanity's CDN. It also renders a field such as a post's main image. */
export function Picture({value, sizes, loading = 'lazy', ...project}: PictureProps): ReactNode {
  if (!value) return null
  const alt = value.alt ?? value.altText ?? ''
  const uploaded = assetUrl(value, project)
  const area = uploaded && areaOf(value, uploaded)
  if (!area) {
    const src = value.url?.startsWith('data:image/')
      ? value.url
      : sourceOf(value.linkedFile && !value.href ? value.linkedFile : value, project)
    return src ? <img src={src} alt={alt} loading={loading} /> : null
  }
  const {rect, width, height} = area
  if (uploaded.endsWith('.svg')) return <img src={uploaded} alt={alt} width={width} height={height} loading={loading} />
  const atWidth = (pixels: number): string => `${uploaded}?w=${pixels}&fit=max&auto=format${rect}`
  const widths = [...new Set(WIDTHS.map((pixels) => Math.min(pixels, width)))]
  return (
    <img
      src={atWidth(Math.min(width, 1280))}
      srcSet={widths.map((pixels) => `${atWidth(pixels).replaceAll(',', '%2C')} ${pixels}w`).join(', ')}
      sizes={sizes ?? `(max-width: ${width}px) 100vw, ${width}px`}
      alt={alt}
      width={width}
      height={height}
      loading={loading}
    />
  )
}

// Players

type Player = [name: string, page: RegExp, playerUrl: (parts: string[], query: URLSearchParams) => string]

/** `90` and `1m30s` are both 90. */
function secondsIn(time: string | null): number {
  const [, hours = 0, minutes = 0, seconds = 0] = /^(?:(\d+)h)?(?:(\d+)m)?(\d+)?s?$/.exec(time ?? '') ?? []
  return Number(hours) * 3600 + Number(minutes) * 60 + Number(seconds)
}

function youTube([id]: string[], query: URLSearchParams): string {
  const settings = new URLSearchParams()
  const [list, start] = [query.get('list'), secondsIn(query.get('t') ?? query.get('start'))]
  if (list) settings.set('list', list)
  if (start) settings.set('start', String(start))
  const video = encodeURIComponent(id ?? query.get('v') ?? 'videoseries')
  return `https://www.youtube-nocookie.com/embed/${video}?${settings}`.replace(/\?$/, '')
}

/** By host and path. An embed from anywhere else is a link, so that no unknown page runs inside yours. */
const PLAYERS: Player[] = [
  ['YouTube', /^(?:youtu\.be\/|youtube\.com\/(?:shorts|live|embed)\/)([\w-]+)/, youTube],
  ['YouTube', /^youtube\.com\/(?:watch|playlist)$/, youTube],
  [
    'Vimeo',
    /^vimeo\.com\/(?:channels\/[\w-]+\/)?(\d+)(?:\/(\w+))?/,
    ([id, hash]) => `https://player.vimeo.com/video/${id}?dnt=1${hash ? `&h=${hash}` : ''}`,
  ],
  [
    'Dailymotion',
    /^(?:dailymotion\.com\/video|dai\.ly)\/([a-z\d]+)/i,
    ([id]) => `https://www.dailymotion.com/embed/video/${id}`,
  ],
  ['Loom', /^loom\.com\/share\/(\w+)/, ([id]) => `https://www.loom.com/embed/${id}`],
  ['TED', /^ted\.com\/talks\/(\w+)/, ([id]) => `https://embed.ted.com/talks/${id}`],
  ['VideoPress', /^videopress\.com\/v\/(\w+)/, ([id]) => `https://videopress.com/embed/${id}`],
  ['Spotify', /^open\.spotify\.com\/(?:intl-\w+\/)?(\w+\/\w+)/, ([path]) => `https://open.spotify.com/embed/${path}`],
  [
    'SoundCloud',
    /^((?:api\.)?soundcloud\.com\/.+)/,
    ([page]) => `https://w.soundcloud.com/player/?url=${encodeURIComponent(`https://${page}`)}`,
  ],
  ['CodePen', /^codepen\.io\/([\w-]+)\/pen\/(\w+)/, ([user, id]) => `https://codepen.io/${user}/embed/${id}`],
  ['Google Maps', /^google\.com\/(maps\/(?:d\/)?embed)/, ([path], query) => `https://www.google.com/${path}?${query}`],
]

function Embed({url = ''}: {url?: string}): ReactNode {
  const page = safeUrl(url) ? parseUrl(url) : undefined
  if (!page) return url
  for (const [name, pattern, playerUrl] of PLAYERS) {
    const match = pattern.exec(page.hostname.replace(/^(www|m)\./, '') + page.pathname)
    if (!match) continue
    const src = playerUrl(match.slice(1), page.searchParams)
    return (
      <iframe
        src={src}
        title={`${name} player`}
        width={560}
        height={315}
        loading="lazy"
        allow="encrypted-media; fullscreen; picture-in-picture"
        referrerPolicy="strict-origin-when-cross-origin"
      />
    )
  }
  return <a href={url}>{url}</a>
}

// Blocks and marks

export interface ContentProps extends Project {
  value: readonly Block[] | null | undefined
  /** By `name`: what to show in place of a part that only the old site could run. Without one, it shows nothing. */
  replacements?: Record<string, ComponentType<{value: OldSitePart}>>
  /** Components of `@portabletext/react`, for your own types or in place of those here. */
  components?: PortableTextComponents
  /** Keeps the ids of footnotes apart, where a page has several bodies. */
  idPrefix?: string
}

/** What the components of one body share. */
interface Scope extends Omit<ContentProps, 'value' | 'components'> {
  footnotes: Footnote[]
  /** A field such as a column's content. */
  blocks(value: RichText | undefined): ReactNode
  /** The same, without a `<p>` around a single paragraph. */
  brief(value: RichText | undefined): ReactNode
}

/** In the order of their markers. A footnote may hold further footnotes. */
function footnotesIn(value: unknown): Footnote[] {
  if (typeof value !== 'object' || value === null) return []
  const inner = Object.values(value).flatMap(footnotesIn)
  return '_type' in value && value._type === 'footnote' ? [value as Footnote, ...inner] : inner
}

type FigureProps = {scope: Scope; caption?: RichText; className: string; children: ReactNode}

function Figure({scope, caption, className, children}: FigureProps): ReactElement {
  return (
    <figure className={className}>
      {children}
      {caption?.length ? <figcaption>{scope.brief(caption)}</figcaption> : null}
    </figure>
  )
}

function TableBlock({scope, value: {rows = [], headerRows = 0, caption}}: {scope: Scope; value: Table}): ReactElement {
  function renderCell(given: Cell | string, index: number, isInHead: boolean): ReactElement {
    const {value, colspan, rowspan, header}: Cell = typeof given === 'string' ? {value: given} : given
    const Tag = isInHead || header ? 'th' : 'td'
    const heads = isInHead ? 'col' : 'row'
    return (
      <Tag key={index} scope={Tag === 'th' ? heads : undefined} colSpan={colspan} rowSpan={rowspan}>
        {scope.brief(value)}
      </Tag>
    )
  }
  const all = rows.map(({_key, cells = []}, row) => (
    <tr key={_key ?? row}>{cells.map((cell, index) => renderCell(cell, index, row < headerRows))}</tr>
  ))
  return (
    <figure className="table">
      <table>
        {caption?.length ? <caption>{scope.brief(caption)}</caption> : null}
        {headerRows > 0 && <thead>{all.slice(0, headerRows)}</thead>}
        <tbody>{all.slice(headerRows)}</tbody>
      </table>
    </figure>
  )
}

type Of<Value> = {value: Value; isInline?: boolean}

function mediaTypes(scope: Scope): PortableTextReactComponents['types'] {
  const project = {projectId: scope.projectId, dataset: scope.dataset}
  const inlineImage = ({value}: Of<ImageValue>): ReactNode => (
    <Anchor link={value.href ? value : {}} project={project}>
      <Picture value={value} {...project} />
    </Anchor>
  )
  const image = ({value, isInline}: Of<ImageValue>): ReactNode =>
    isInline ? (
      inlineImage({value})
    ) : (
      <Figure scope={scope} caption={value.caption} className="image">
        {inlineImage({value})}
      </Figure>
    )
  return {
    image,
    externalImage: image,
    inlineImage,
    gallery: ({value}: Of<{images?: Block[]; caption?: RichText}>) => (
      <Figure scope={scope} caption={value.caption} className="gallery">
        {scope.blocks(value.images)}
      </Figure>
    ),
    embed: ({value}: Of<Media>) => (
      <Figure scope={scope} caption={value.caption} className="embed">
        <Embed url={value.url} />
      </Figure>
    ),
    file: ({value}: Of<Media & {title?: string}>) => (
      <Figure scope={scope} caption={value.caption} className="file">
        <Anchor link={{href: sourceOf(value, project)}} project={project}>
          {value.title || 'Download'}
        </Anchor>
      </Figure>
    ),
    audio: ({value}: Of<Media>) => (
      <Figure scope={scope} caption={value.caption} className="audio">
        {/* biome-ignore lint/a11y/useMediaCaption: the old site had no subtitles to import */}
        <audio controls preload="none" src={sourceOf(value, project)} />
      </Figure>
    ),
    video: ({value}: Of<Media & {poster?: Media}>) => (
      <Figure scope={scope} caption={value.caption} className="video">
        {/* biome-ignore lint/a11y/useMediaCaption: the old site had no subtitles to import */}
        <video
          controls
          preload="metadata"
          src={sourceOf(value, project)}
          poster={value.poster && sourceOf(value.poster, project)}
        />
      </Figure>
    ),
  }
}

function textTypes(scope: Scope): PortableTextReactComponents['types'] {
  return {
    table: ({value}: Of<Table>) => <TableBlock scope={scope} value={value} />,
    code: ({value}: Of<{code?: string; language?: string; filename?: string}>) => (
      <Figure scope={scope} caption={value.filename} className="code">
        <pre>
          <code className={value.language && `language-${value.language}`}>{value.code}</code>
        </pre>
      </Figure>
    ),
    columns: ({value}: Of<{columns?: {_key?: string; content?: RichText}[]}>) => (
      <div className="columns">
        {value.columns?.map(({_key, content}, index) => (
          <div key={_key ?? index} className="column">
            {scope.blocks(content)}
          </div>
        ))}
      </div>
    ),
    buttons: ({value}: Of<{buttons?: (Link & {_key?: string; text?: string})[]}>) => (
      <ul className="buttons">
        {value.buttons?.map((button, index) => (
          <li key={button._key ?? index}>
            <Anchor link={button} project={scope} className="button">
              {button.text}
            </Anchor>
          </li>
        ))}
      </ul>
    ),
    details: ({value}: Of<{summary?: RichText; content?: RichText}>) => (
      <details>
        <summary>{scope.brief(value.summary)}</summary>
        {scope.blocks(value.content)}
      </details>
    ),
    callout: ({value}: Of<{tone?: string; title?: RichText; content?: RichText}>) => (
      <div className="callout" role="note" data-tone={value.tone}>
        {value.title ? (
          <p className="callout-title">
            <strong>{scope.brief(value.title)}</strong>
          </p>
        ) : null}
        {scope.blocks(value.content)}
      </div>
    ),
    citation: ({value}: Of<{citation?: RichText}>) => <div className="citation">{scope.brief(value.citation)}</div>,
    separator: () => <hr />,
    // KaTeX's and MathJax's scripts both find a formula by these signs.
    latex: ({value, isInline}: Of<{body?: string}>) =>
      isInline ? (
        <span className="math inline">{`\\(${value.body ?? ''}\\)`}</span>
      ) : (
        <div className="math display">{`\\[${value.body ?? ''}\\]`}</div>
      ),
    html: ({value}: Of<OldSitePart>) => {
      const {replacements = {}} = scope
      const Replacement = value.name && Object.hasOwn(replacements, value.name) ? replacements[value.name] : undefined
      return Replacement ? <Replacement value={value} /> : null
    },
  }
}

type Marked<Value> = {value?: Value; text: string; children: ReactNode}

function marks(scope: Scope): PortableTextReactComponents['marks'] {
  const link = ({value = {}, children}: Marked<Link>): ReactNode => (
    <Anchor link={value} project={scope}>
      {children}
    </Anchor>
  )
  return {
    link,
    internalLink: link,
    underline: ({children}) => <u>{children}</u>,
    sub: ({children}) => <sub>{children}</sub>,
    sup: ({children}) => <sup>{children}</sup>,
    anchor: ({value, children}: Marked<{name?: string}>) => <span id={value?.name}>{children}</span>,
    listStart: ({children}) => children,
    footnote: ({value, text, children}: Marked<Footnote>) => {
      const number = scope.footnotes.indexOf(value as Footnote) + 1
      const id = `${scope.idPrefix}note-${number}`
      // In imported text the marked span is the old marker, such as "[1]". An editor marks words, which stay.
      const isOldMarker = /^[[(]?(\d+|[*†‡]+)[)\]]?$/.test(text.trim())
      return (
        <>
          {isOldMarker ? null : children}
          <sup>
            <a id={`${id}-marker`} href={`#${id}`} role="doc-noteref" aria-label={`Footnote ${number}`}>
              {number}
            </a>
          </sup>
        </>
      )
    },
  }
}

type ListItem = {markDefs?: {_type: string; number?: number}[]}

function componentsFor(scope: Scope, own: PortableTextComponents): PortableTextReactComponents {
  const types = {...mediaTypes(scope), ...textTypes(scope)}
  const Image = types.image
  const builtIn = mergeComponents(defaultComponents, {
    types,
    marks: marks(scope),
    listItem: ({value, children}: {value: ListItem; children?: ReactNode}) => (
      <li value={value.markDefs?.find(({_type}) => _type === 'listStart')?.number}>{children}</li>
    ),
    // A Studio may have its own name for images.
    unknownType: (props) =>
      Image && assetUrl(props.value as Media, scope)?.includes('/images/') ? <Image {...props} /> : null,
    unknownMark: ({children}) => children,
  })
  return mergeComponents(builtIn, own)
}

function Footnotes({scope}: {scope: Scope}): ReactNode {
  if (!scope.footnotes.length) return null
  const items = scope.footnotes.map(({content}, index) => {
    const id = `${scope.idPrefix}note-${index + 1}`
    return (
      <li key={id} id={id}>
        {scope.brief(content)}{' '}
        <a href={`#${id}-marker`} role="doc-backlink" aria-label={`Back to footnote ${index + 1} in the text`}>
          ↩︎
        </a>
      </li>
    )
  })
  return (
    <section className="footnotes" role="doc-endnotes" aria-label="Footnotes">
      <ol>{items}</ol>
    </section>
  )
}

function isOneParagraph(blocks: RichText | undefined): boolean {
  if (!Array.isArray(blocks) || blocks.length !== 1) return false
  const {_type, style, listItem} = blocks[0] as Block & {style?: string; listItem?: string}
  return _type === 'block' && (style ?? 'normal') === 'normal' && !listItem
}

/** A body, followed by its footnotes. */
export function Content({value, components: own = {}, idPrefix = '', ...props}: ContentProps): ReactNode {
  if (!value?.length) return null
  const render = (blocks: RichText | undefined, using: PortableTextComponents): ReactNode =>
    Array.isArray(blocks) ? <PortableText value={blocks} components={using} /> : blocks
  const scope: Scope = {
    ...props,
    idPrefix,
    footnotes: footnotesIn(value),
    blocks: (blocks) => render(blocks, components),
    brief: (blocks) => render(blocks, isOneParagraph(blocks) ? inline : components),
  }
  const components = componentsFor(scope, own)
  const inline: PortableTextComponents = {...components, block: ({children}: {children?: ReactNode}) => children}
  return (
    <>
      {scope.blocks([...value])}
      <Footnotes scope={scope} />
    </>
  )
}
