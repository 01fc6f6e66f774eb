import {posix} from 'node:path'
import {checkLength} from '../../convert/limits.ts'
import {escapeHtml} from '../../lib/markup.ts'
import type {Warning} from '../../lib/warning.ts'
import {type EntryItem, type OldPage, type RichText, WITHOUT_HANDLERS} from '../../site/items.ts'
import type {NamedItems} from '../../site/named-items.ts'
import type {Facts} from './facts.ts'
import type {FileLinks} from './links.ts'
import type {FileItem} from './options.ts'
import type {Page, Reader} from './page.ts'
import {expandNoteSyntax, type NotesSetup} from './syntax/notes.ts'
import {expandShorthands} from './syntax/shorthands.ts'
import {expandTemplateTags} from './syntax/template-tags.ts'

/** `Ada <ada@example.com>`, or a name that is an email address. */
const EMAIL_IN_NAME = /(?<!\s)\s*<[^<>]*>|@\S{1,255}\.\S+/g

export interface Folder extends Reader {
  mediaRoot: string
  links: FileLinks
  named: NamedItems
}

function kindOfFolder({vault, project}: Page): NotesSetup['kind'] {
  if (vault !== undefined) return 'vault'
  return project === undefined ? 'unknown' : 'site'
}

/** A page's text, with what its generator adds written as plain Markdown or HTML. */
function expand(page: Page, {site, links, options}: Folder, warnings: Warning[]): string {
  const {format, frontMatter, path, project = ''} = page
  checkLength(page.text.length)
  const find: NotesSetup['find'] = (name) => links.byWikiName(name, path)
  const text =
    format === 'html'
      ? page.text
      : expandShorthands(expandNoteSyntax(page.text, {kind: kindOfFolder(page), find, warnings}))
  if (format === 'mdx') return text
  return expandTemplateTags(text, {
    frontMatter,
    site: site.optional(posix.join(project, '_config.yml')),
    readData: (name) => site.data(project, name),
    isMarkdown: format === 'markdown',
    handlers: options.blocks,
    warnings,
  })
}

/** A description is plain text, unless it plainly holds Markdown. */
function excerptOf({facts: {description}, format}: Page): RichText {
  const isMarkdown = format !== 'html' && /\]\(|`.+`|(^|\s)([*_])\2?\S.*\S\2/.test(description.slice(0, 2000))
  const text = isMarkdown ? description : escapeHtml(description)
  return {...WITHOUT_HANDLERS, rules: undefined, text, from: isMarkdown ? 'markdown' : 'html'}
}

/** The URLs that a page states. With the site's URL, a finished HTML page was at its own path. */
function oldPageOf({facts, format, path, project, vault}: Page, baseUrl: string | undefined): OldPage {
  const hasNoPlaceholder = (url: string): boolean => /^(https?:\/)?\/(?!.*(\{|\/:))/.test(url)
  const urls = vault === undefined ? facts.urls.filter(hasNoPlaceholder) : []
  if (facts.hasPermalink && urls[0] === facts.urls[0]) return {urls}
  if (!urls.length && format === 'html' && project === undefined && baseUrl)
    urls.push(new URL(encodeURI(path.replace(/(^|\/)index\.html?$/, '$1')), baseUrl.replace(/\/?$/, '/')).href)
  return {urls, path: encodeURI(`/${path}`.replace(/(\/(_?index|readme))?\.\w+$/i, '')) || '/'}
}

/** The authors and terms that a file names. */
export function namedIn(facts: Facts, named: NamedItems): Pick<EntryItem, 'author' | 'authors' | 'terms'> {
  const isPublic = facts.status === 'publish'
  const people = facts.authors.map(({key, name}) => ({
    key: key.replace(EMAIL_IN_NAME, ''),
    name: name.replace(EMAIL_IN_NAME, ''),
  }))
  const authors = named.refsTo('author', people, isPublic)
  const keyed = (name: string): {key: string; name: string} => ({key: name, name})
  const categories = named.refsTo('category', facts.categories.map(keyed), isPublic)
  const tags = named.refsTo('tag', facts.tags.map(keyed), isPublic)
  return {author: authors[0], authors, terms: {categories, tags}}
}

export function fileItem(page: Page, folder: Folder): EntryItem {
  const {id, path, facts, frontMatter, vault, clutter} = page
  const {links, named, options} = folder
  const warnings: Warning[] = facts.unreadDates.map((detail) => ({
    code: 'unread-date',
    message: 'A date could not be read, or could mean two days, so it is left out.',
    advice: 'Write it like 2024-03-04.',
    detail,
  }))
  const format = page.format === 'html' ? 'html' : 'markdown'
  const text = expand(page, folder, warnings)
  return {
    kind: 'entry',
    type: options.type ?? 'post',
    id,
    sourceId: path,
    place: path,
    isPublic: true,
    url: facts.urls.find((url) => /^https?:/.test(url)),
    page: oldPageOf(page, options.baseUrl),
    raw: {path, frontMatter} satisfies FileItem,
    original: {format, text: text + (clutter ?? []).join('\n')},
    leftOut: clutter,
    warnings: [...page.warnings, ...warnings],
    title: facts.title,
    titleInBody: {name: facts.name, isNote: vault !== undefined},
    slug: facts.slug,
    date: facts.date,
    modified: facts.modified,
    status: facts.status,
    content: {text, from: format, dialect: {breaks: vault !== undefined, linkedNames: links.linkedNames}},
    excerpt: excerptOf(page),
    featuredImage: facts.cover ? {kind: 'image', url: facts.cover, alt: facts.coverAlt} : undefined,
    ...namedIn(facts, named),
  }
}
