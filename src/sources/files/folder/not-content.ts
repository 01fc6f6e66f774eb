import {posix} from 'node:path'
import {wordsOf} from '../../../lib/text.ts'
import {asText, type Fields} from '../../../lib/values.ts'
import {withoutCode} from '../syntax/tokens.ts'
import {below, type SiteFiles} from './site-files.ts'
import type {ContentFile} from './walk.ts'

// `reasonByPath` and `reasonByContent` say why a file is no page of the site. For a page, they give nothing.

const PAPERS =
  /^(readme|licen[cs]e|copying|notice|change(log|s)|history|contribut(ing|ors)|code[_-]of[_-]conduct|security|support|authors|maintainers|todo|agents|claude|(issue|pull_request)_template)([._-].*)?$/i
/** In a generator's project, HTML in these folders is a template or build output. */
const WORK_FOLDER =
  /^(templates|public|build|out|output|site|tests?|__tests__|overrides|examples?|src\/(components|layouts|templates))\//
/** The pages that a generator makes for its tags and archives. */
const BUILT_LISTING = /(^|\/)((tags?|categor(y|ies)|author)(\/[^/]+)?|archives?|page\/\d+)\/index\.html$/
export const LISTING = 'a list of other pages'
const LISTING_LAYOUT = /home|archive|tags?\b|categor|search|posts|list|index|collection|blog/i
const TEMPLATE_TAG = /\{%[^{}]*%\}|\{\{[^{}]*\}\}/g
const MOST_WORDS_AROUND_A_LIST = 25

function isVaultTemplate({path, vault}: ContentFile, site: SiteFiles): boolean {
  if (vault === undefined) return false
  const settingsOf = (file: string): Fields => site.optional(posix.join(vault, '.obsidian', file))
  const {folder: core} = settingsOf('templates.json')
  const {templates_folder: templater} = settingsOf('plugins/templater-obsidian/data.json')
  const folders = [core, templater].map((folder) => asText(folder).replace(/^\/|\/$/g, '')).filter(Boolean)
  return (
    folders.some((folder) => below(vault, path).startsWith(`${folder}/`)) || /(^|\/)[^\p{L}/]*templates?\//iu.test(path)
  )
}

export function reasonByPath(file: ContentFile, site: SiteFiles): string | undefined {
  const {path, project} = file
  if (file.isOutsideSite) return 'outside the folder that the site is built from'
  if (/(^|\/)(404|500|not-found)(\/_?index)?(\.[a-z]{2})?\.\w+$/.test(path) && !isOneOfNumbered(path, site))
    return 'an error page'
  if (BUILT_LISTING.test(path) && site.paths.has(path.replace(BUILT_LISTING, '$1index.html'))) return LISTING
  if (isVaultTemplate(file, site)) return 'a template'
  if (/\.excalidraw\.md$/.test(path)) return 'a drawing'
  if (project && /\.html?$/.test(path) && WORK_FOLDER.test(below(project.folder, path)))
    return 'a template, or build output'
  if (file.isInBook && /(^|\/)(SUMMARY|_sidebar|_navbar)\.md$/.test(path)) return 'a table of contents'
  return site.isAccountPage(path) ? 'an account page of the export' : undefined
}

/** Issue 404 of a newsletter, or the page on status 404 in a reference, has a neighbour such as 403. */
function isOneOfNumbered(path: string, site: SiteFiles): boolean {
  return ['403', '499', '501'].some((number) => site.paths.has(path.replace(/404|500/, number))) && /404|500/.test(path)
}

/** A README, a licence, a changelog and the like. */
function isProjectPaper({path, project, isInBook, vault}: ContentFile, site: SiteFiles): boolean {
  const name = posix.basename(path).replace(/\.\w+$/, '')
  const isAtTop = !below(project?.folder, path).includes('/')
  if (/^readme\b/i.test(name)) {
    const hasIndex = ['index.md', '_index.md'].some((index) => site.paths.has(posix.join(posix.dirname(path), index)))
    if (hasIndex) return true
    // A book shows each folder's README as the folder's page.
    if (isInBook) return isAtTop && project?.showsReadme === false
    return site.paths.size > 1 && (isAtTop || (project !== undefined && vault === undefined))
  }
  if (!isAtTop) return false
  const isShouted = name === name.toUpperCase() && /[A-Z]{3}/.test(name)
  return project
    ? isShouted || /^(licen[cs]e|changelog|contributing|history)$/i.test(name)
    : isShouted && PAPERS.test(name)
}

/** A template's loop with few words around it, or nothing but includes. */
function isListing(body: string): boolean {
  const text = withoutCode(body)
  const loopStart = text.search(/\{%-?\s*(for|extends|block)\b|\{\{-?\s*(range|define)\b/)
  const loopEnd = Math.max(text.lastIndexOf('endfor'), text.lastIndexOf('endblock'), text.lastIndexOf('end }}'))
  const around =
    loopStart < 0 ? text : text.slice(0, loopStart) + text.slice(Math.max(loopStart, loopEnd)).replace(/^[^}]*\}+/, '')
  const words = wordsOf(around.replace(TEMPLATE_TAG, ' ').replace(/<[^<>]*>/g, ' '))
  if (loopStart >= 0) return words.length < MOST_WORDS_AROUND_A_LIST
  return !words.length && /\{%-?\s*include/.test(text) && !/src=|<img|!\[/.test(text)
}

/** For a file without a body, which may still be a page, such as a photograph with its title. */
function isEmptyShell(path: string, frontMatter: Fields): boolean {
  const {layout, template} = frontMatter
  const isIndex = /(^|\/)_index\./.test(path) || LISTING_LAYOUT.test(asText(layout ?? template))
  const saysMore = Object.keys(frontMatter).some((key) =>
    /descr|summary|hero|image|cover|features|sections|banner/i.test(key),
  )
  return !Object.keys(frontMatter).length || (isIndex && !saysMore)
}

export function reasonByContent(
  file: ContentFile,
  frontMatter: Fields,
  body: string,
  site: SiteFiles,
): string | undefined {
  const isMeantAsPage = ['title', 'permalink', 'layout', 'slug'].some((key) => key in frontMatter)
  if (!isMeantAsPage && /\.(mdx?|markdown)$/i.test(file.path) && isProjectPaper(file, site))
    return 'about the project, and no page of the site'
  if (/^\/?404(\.html|\/)?$/.test(asText(frontMatter.permalink ?? frontMatter.url))) return 'an error page'
  if (frontMatter.redirect_to || (body.length < 2000 && /<meta[^>]+http-equiv=["']?refresh/i.test(withoutCode(body))))
    return 'a redirect'
  if (!body.trim()) return isEmptyShell(file.path, frontMatter) ? 'empty' : undefined
  if (frontMatter.date || /(^|\/)_posts\//.test(file.path) || !/\{[{%]/.test(body)) return undefined
  // A page that shows tags as they are written is about templates, and is no template itself.
  return !body.includes('endraw') && isListing(body) ? 'a template' : undefined
}
