import {posix} from 'node:path'
import {convert, convertInDialect} from '../../convert/convert.ts'
import {checkLength} from '../../convert/limits.ts'
import {IMAGE_FILE} from '../../lib/file-types.ts'
import {escapeHtml} from '../../lib/markup.ts'
import {asText, objectsIn, withoutEmpty} from '../../lib/values.ts'
import type {Warning} from '../../lib/warning.ts'
import {DRAFTS} from '../../model/document.ts'
import type {KnownFields} from '../../model/document-types.ts'
import type {TypedObject} from '../../model/portable-text.ts'
import {conversionOptions} from '../../pipeline/options.ts'
import type {DocumentEntry} from '../../pipeline/source.ts'
import {DOWNLOAD} from './folder/walk.ts'
import type {FileLinks} from './links.ts'
import type {Names} from './names.ts'
import type {FileDocument} from './options.ts'
import type {Page, Reader} from './page.ts'
import {expandNoteSyntax, type NotesSetup} from './syntax/notes.ts'
import {expandShorthands} from './syntax/shorthands.ts'
import {expandTemplateTags} from './syntax/template-tags.ts'
import {splitTitle} from './title.ts'

export interface Folder extends Reader {
  links: FileLinks
  names: Names
}

function kindOfFolder({vault, project}: Page): NotesSetup['kind'] {
  if (vault !== undefined) return 'vault'
  return project === undefined ? 'unknown' : 'site'
}

/** A page's text, with what its generator adds written as plain Markdown or HTML. */
function expand(page: Page, {site, links, options}: Folder, warnings: Warning[]): string {
  const {format, frontMatter, path} = page
  checkLength(page.text.length)
  const find: NotesSetup['find'] = (name) => links.byWikiName(name, path)
  const text =
    format === 'html'
      ? page.text
      : expandShorthands(expandNoteSyntax(page.text, {kind: kindOfFolder(page), find, warnings}))
  if (format === 'mdx') return text
  const settings = site.optional(posix.join(page.project ?? '', '_config.yml'))
  return expandTemplateTags(text, {
    frontMatter,
    site: settings,
    readData: (name) => site.data(page.project ?? '', name),
    isMarkdown: format === 'markdown',
    handlers: options.blocks,
    warnings,
  })
}

function resolveLinks(content: TypedObject[], path: string, links: FileLinks): void {
  for (const link of objectsIn(content, ({href}) => typeof href === 'string')) {
    const href = asText(link.href)
    const local = links.pathOf(href) ?? ''
    const target = link._type === 'link' && links.targetOf(href, path)
    if (IMAGE_FILE.test(local)) link.linkedImage = {_type: 'image', _sanityAsset: `image@${href}`}
    else if (DOWNLOAD.test(local)) link.linkedFile = {_type: 'file', _sanityAsset: `file@${href}`}
    else if (target)
      Object.assign(link, {_type: 'internalLink', reference: {_type: 'reference', _ref: target, _weak: true}})
  }
}

/** A description is plain text, unless it plainly holds Markdown. */
function excerptOf({facts: {description}, format}: Page): TypedObject[] {
  const isMarkdown = format !== 'html' && /\]\(|`.+`|(^|\s)([*_])\2?\S.*\S\2/.test(description.slice(0, 2000))
  return isMarkdown ? convert(description, {from: 'markdown'}).blocks : convert(escapeHtml(description)).blocks
}

/** Those that it states. With the site's URL, a finished HTML page was at its own path. */
function oldUrlsOf({facts, format, path, project, vault}: Page, baseUrl: string | undefined): string[] {
  const stated = vault === undefined ? facts.urls.filter((url) => /^(https?:\/)?\/(?!.*(\{|\/:))/.test(url)) : []
  if (stated.length || format !== 'html' || project !== undefined || !baseUrl) return stated
  return [new URL(encodeURI(path.replace(/(^|\/)index\.html?$/, '$1')), baseUrl.replace(/\/?$/, '/')).href]
}

export function fileEntry(page: Page, folder: Folder): DocumentEntry {
  const {id, path, facts} = page
  const {links, names, options} = folder
  const warnings: Warning[] = facts.unreadDates.map((detail) => ({
    code: 'unread-date',
    message: 'A date could not be read, or could mean two days, so it is left out.',
    advice: 'Write it like 2024-03-04.',
    detail,
  }))
  const format = page.format === 'html' ? 'html' : 'markdown'
  const text = expand(page, folder, warnings)
  const dialect = {breaks: page.vault !== undefined, linkedNames: links.linkedNames}
  const converted = convertInDialect(text, {...conversionOptions(options), from: format}, dialect)
  const {title, content} = splitTitle(converted.blocks, page)
  const excerpt = facts.description ? excerptOf(page) : []
  resolveLinks([...content, ...excerpt], path, links)

  const urls = oldUrlsOf(page, options.baseUrl)
  const fields = withoutEmpty({
    title,
    slug: {_type: 'slug', current: facts.slug},
    date: facts.date,
    modified: facts.modified,
    status: facts.status,
    content,
    excerpt,
    featuredMedia:
      facts.cover && withoutEmpty({_type: 'image' as const, _sanityAsset: `image@${facts.cover}`, alt: facts.coverAlt}),
    ...names.fieldsFor(facts),
  } satisfies KnownFields<FileDocument>)
  return {
    kind: 'document',
    document: {_id: facts.status === 'publish' ? id : DRAFTS + id, _type: options.type ?? 'post', ...fields},
    origin: {id: path, url: facts.urls.find((url) => /^https?:/.test(url))},
    place: path,
    page: urls.length ? {addresses: urls} : undefined,
    original: {format, text: text + (page.clutter ?? []).join('\n')},
    leftOut: page.clutter,
    warnings: [...page.warnings, ...warnings, ...converted.warnings],
  }
}
