import {readFileSync, statSync} from 'node:fs'
import {join} from 'node:path'
import {Problem} from '../../lib/errors.ts'
import {decodeWhole} from '../../lib/io/encoding.ts'
import {isFile, locate, readStart} from '../../lib/io/files.ts'
import {MAX_ITEM_SIZE, tooLarge} from '../../lib/io/sizes.ts'
import type {Fields} from '../../lib/values.ts'
import type {Warning} from '../../lib/warning.ts'
import {type Facts, factsOf} from './facts.ts'
import {LISTING, reasonByContent, reasonByPath} from './folder/not-content.ts'
import type {SiteFiles} from './folder/site-files.ts'
import {hiddenBy} from './folder/visibility.ts'
import type {ContentFile} from './folder/walk.ts'
import {FRONT_MATTER_BYTES, splitFrontMatter} from './front-matter.ts'
import {type Article, readArticle} from './html/article.ts'
import type {FilesOptions} from './options.ts'
import {withoutCode} from './syntax/tokens.ts'

/** A file that is read, and not yet converted. */
export interface Page extends Body, Pick<ContentFile, 'path' | 'vault'> {
  id: string
  /** The folder of its generator's project. */
  project?: string
  facts: Facts
}

interface Body extends Omit<Article, 'body'> {
  /** With `mdx`, the text has already been rewritten as Markdown. */
  format: 'html' | 'markdown' | 'mdx'
  text: string
  warnings: Warning[]
}

export interface Reader {
  root: string
  site: SiteFiles
  options: FilesOptions
}

/** More than the MDX parser takes, so a file that is cut off here is refused. */
const MAX_PART_BYTES = 4_000_000
const IMPORT = /^import (?:[\w{*][^\n]* from )?['"][^\n]+['"];?$/m
const JSX = /\{\/\*|\sstyle=\{\{\s*\w+:/

function isMdx({path, project}: ContentFile, body: string): boolean {
  if (/\.mdx$/i.test(path)) return true
  if (project?.readsMdx) return /<[A-Z]|=\{|\{\/\*|^import /m.test(withoutCode(body))
  // Hugo, MkDocs and their kind know no MDX. There, an import or JSX is code that lost its fence.
  if (project?.contentFolders || !(IMPORT.test(body) || JSX.test(body))) return false
  const text = withoutCode(body)
  return !text.includes('<script') && (JSX.test(text) || IMPORT.test(text.slice(0, 500)))
}

/** The body of a file that an MDX file shows as a component. */
function readPart(root: string, path: string): string | undefined {
  if (locate(join(root, path), [root]) !== 'inside' || !isFile(join(root, path))) return undefined
  const text = readStart(join(root, path), MAX_PART_BYTES).toString()
  return splitFrontMatter(text.replace(/^\ufeff|\r/g, '')).body
}

async function readBody(
  file: ContentFile,
  stated: Fields,
  text: string,
  linesAbove: number,
  {root, options}: Reader,
): Promise<Body> {
  if (/\.html?$/i.test(file.path)) {
    const {body, frontMatter, ...article} = readArticle(text, options.selector)
    return {...article, format: 'html', text: body, frontMatter: {...frontMatter, ...stated}, warnings: []}
  }
  const plain: Body = {format: 'markdown', text, frontMatter: stated, warnings: []}
  if (!isMdx(file, text)) return plain
  const {readMdx} = await import('./mdx/to-markdown.ts')
  const warnings: Warning[] = []
  try {
    const {markdown, exported} = readMdx(text, stated, linesAbove, {
      handlers: options.blocks,
      warnings,
      path: file.path,
      readPart: (path) => readPart(root, path),
    })
    return {format: 'mdx', text: markdown, frontMatter: {...exported, ...stated}, warnings}
  } catch (error) {
    // A `.md` file only looked like MDX.
    if (error instanceof Problem && !/\.mdx$/i.test(file.path)) return plain
    throw error
  }
}

export function markAsDraft({facts, warnings}: Page, cause: string): void {
  facts.status = 'draft'
  warnings.push({
    code: 'hidden-by-generator',
    message: 'A page is a draft, because a setting, a tag or its name keeps it off the site.',
    advice: 'If it is public, publish it in the Studio.',
    detail: cause,
  })
}

/** A file's page, or the reason why the file is no page. */
export async function readPage(file: ContentFile, id: string, reader: Reader): Promise<Page | string> {
  const {root, site, options} = reader
  const {path, vault, project} = file
  const byPath = reasonByPath(file, site)
  if (byPath) return byPath
  if (statSync(join(root, path)).size > MAX_ITEM_SIZE)
    throw tooLarge('The file', 'Split it, or move its embedded images into files.')
  const {text, warning} = await decodeWhole(readFileSync(join(root, path)), path, options.encoding)
  const stated = splitFrontMatter(text)
  const frontMatter = {...site.frontMatterOf(path), ...stated.frontMatter}
  const byContent = reasonByContent(file, frontMatter, stated.body, site)
  if (byContent) return byContent

  const linesAbove = text.slice(0, Math.max(0, text.length - stated.body.length)).split('\n').length - 1
  const body = await readBody(file, frontMatter, stated.body, linesAbove, reader)
  if (body.isEmpty && !frontMatter.title) return 'empty'
  if (body.isListing && !frontMatter.title) return LISTING
  const facts = factsOf(path, body.frontMatter)
  for (const author of facts.authors) author.name = site.authorName(author.key, path)
  const page: Page = {...body, id, path, vault, project: project?.folder, facts}
  if (warning) page.warnings.unshift(warning)
  const prose = vault === undefined ? '' : withoutCode(body.text)
  const cause = facts.status === 'publish' && hiddenBy(file, body.frontMatter, prose, site)
  if (cause) markAsDraft(page, cause)
  return page
}

/** Whether a file that failed is a draft, as far as its start tells. */
export async function isKnownDraft(file: ContentFile, {root, site, options}: Reader): Promise<boolean> {
  try {
    const {text} = await decodeWhole(readStart(join(root, file.path), FRONT_MATTER_BYTES), file.path, options.encoding)
    const {frontMatter} = splitFrontMatter(text)
    return factsOf(file.path, frontMatter).status !== 'publish' || Boolean(hiddenBy(file, frontMatter, '', site))
  } catch {
    return false
  }
}
