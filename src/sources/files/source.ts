import {asProblem, UsageProblem} from '../../lib/errors.ts'
import {documentId} from '../../lib/ids.ts'
import {ownHost} from '../../lib/io/address-guard.ts'
import {nameOfPath} from '../../lib/io/files.ts'
import type {Http} from '../../lib/io/http.ts'
import {Spool} from '../../lib/io/spool.ts'
import {plural} from '../../lib/text.ts'
import {objectsIn} from '../../lib/values.ts'
import {DRAFTS} from '../../model/document.ts'
import {urlOf} from '../../model/portable-text.ts'
import {existingFolder} from '../../pipeline/assets/local.ts'
import type {Media} from '../../pipeline/assets/media.ts'
import {limitOf} from '../../pipeline/options.ts'
import type {Entry, Source} from '../../pipeline/source.ts'
import {type Transform, transformEntry} from '../../pipeline/transform.ts'
import {type Folder, fileEntry} from './document.ts'
import {type Excerpt, newestPages} from './excerpt.ts'
import {SiteFiles} from './folder/site-files.ts'
import {wishToPublish} from './folder/visibility.ts'
import {findContentFiles} from './folder/walk.ts'
import {FileLinks} from './links.ts'
import {describeMedia} from './media.ts'
import {Names} from './names.ts'
import type {FileItem, FilesOptions} from './options.ts'
import {isKnownDraft, markAsDraft, type Page, readPage} from './page.ts'

function checkOptions({type = 'post', baseUrl}: FilesOptions): void {
  if (!/^[a-z][\w-]{0,39}$/i.test(type))
    throw new UsageProblem(`"${type}" is not a valid type name.`, 'Write it like --type=page.')
  if (baseUrl && !URL.canParse(baseUrl))
    throw new UsageProblem('--base-url is not a URL.', 'Write it like https://example.com.')
}

function* notesOn(unusedKeys: Map<string, number>, cluttered: number): Generator<Entry> {
  if (unusedKeys.size) {
    const text = `${plural(unusedKeys.size, 'front matter key')} not stored: ${[...unusedKeys.keys()].slice(0, 12).join(', ')}. \`transform\` sees them all.`
    yield {kind: 'note', text, details: {frontMatterLeftBehind: Object.fromEntries(unusedKeys)}}
  }
  if (cluttered) {
    const text = `Share buttons, related posts or comments were left out of ${plural(cluttered, 'page')}. The report shows them at the end of each source, and --selector keeps them.`
    yield {kind: 'note', text}
  }
}

export function openFiles(options: FilesOptions, http: Http): Source {
  const [source, ...more] = [options.source ?? []].flat()
  if (!source || more.length) throw new UsageProblem('A files import takes one folder.', 'Name it: --source=content/')
  const root = existingFolder(source)
  const {type = 'post', baseUrl} = options
  const limit = limitOf(options)
  checkOptions(options)
  const {files, attachments, skipped} = findContentFiles(root)
  if (!files.length)
    throw new UsageProblem(
      `${source} holds no .md, .markdown, .mdx, .html or .htm file.`,
      'Name the folder that the content is in.',
    )
  http.allow(ownHost(baseUrl ?? ''))
  const mediaRoot = existingFolder(options.media ?? root)
  const links = new FileLinks(baseUrl, attachments)
  const folder: Folder = {root, options, links, site: new SiteFiles(root, files), names: new Names()}
  const pages = new Spool<Page>()
  let excerpt: Excerpt | undefined
  /** The notes that ask to be published, less those that ask not to be. */
  let optedIn = 0

  function failure(path: string, id: string, isDraft: boolean, error: unknown): Entry {
    if (error instanceof UsageProblem) throw error
    const problem = asProblem(error, 'Correct the file, then run the command again.')
    return {kind: 'failed', type, label: path, problem, id: isDraft ? DRAFTS + id : id}
  }

  /** Links lead in all directions, so every file is known before the first is converted. */
  async function* readAll(): AsyncGenerator<Entry> {
    const ids = new Set<string>()
    for (const file of files) {
      const {path} = file
      const short = documentId(type, path.replace(/\.\w+$/, ''))
      const id = ids.has(short) ? documentId(type, path) : short
      ids.add(id)
      try {
        const page = await readPage(file, id, folder)
        if (typeof page === 'string') {
          // An earlier run may have published it.
          yield {kind: 'skipped', type: 'file', id, title: path, reason: page, removal: 'trashed'}
          continue
        }
        const wish = page.vault === undefined ? undefined : wishToPublish(page.frontMatter)
        if (wish !== undefined) optedIn += wish ? 1 : -1
        links.add(id, path, page.facts, page.text)
        pages.append(page)
      } catch (error) {
        yield failure(path, id, await isKnownDraft(file, folder), error)
      }
    }
  }

  /** Where a vault's notes ask to be published, the others are private. */
  const allPages: Iterable<Page> = {
    *[Symbol.iterator]() {
      for (const page of pages) {
        const isSilent = page.vault !== undefined && wishToPublish(page.frontMatter) === undefined
        if (optedIn > 0 && isSilent && page.facts.status === 'publish')
          markAsDraft(page, 'Other notes say "publish: true", and this one does not.')
        yield page
      }
    },
  }

  async function entriesOf(page: Page): Promise<Entry[]> {
    const {path, frontMatter} = page
    const media = new Map<string, Media>()
    const transform = options.transform as Transform<FileItem> | undefined
    const entries = await transformEntry({...fileEntry(page, folder), media}, {path, frontMatter}, transform)
    for (const url of objectsIn(entries, (candidate) => '_sanityAsset' in candidate).map(urlOf))
      media.set(url, describeMedia(url, path, {root, mediaRoot, baseUrl, links}))
    return entries
  }

  async function* convertAll(chosen: Iterable<Page>): AsyncGenerator<Entry> {
    const unusedKeys = new Map<string, number>()
    let cluttered = 0
    for (const page of chosen) {
      for (const key of page.facts.unusedKeys) unusedKeys.set(key, (unusedKeys.get(key) ?? 0) + 1)
      if (page.clutter?.length) cluttered++
      yield* await entriesOf(page).catch((error) => [
        failure(page.path, page.id, page.facts.status !== 'publish', error),
      ])
    }
    for (const [id, document] of folder.names.documents)
      yield {kind: 'document', document: excerpt?.names.documents.get(id) ?? document, origin: {id}, warnings: []}
    yield* notesOn(unusedKeys, cluttered)
  }

  return {
    name: `files:${nameOfPath(root)}`,
    folders: [root, mediaRoot],
    async *entries() {
      yield {kind: 'expected', count: Math.min(files.length, limit ?? Infinity)}
      for (const {path, reason} of skipped) yield {kind: 'skipped', type: 'file', id: path, reason}
      yield* readAll()
      if (limit) excerpt = newestPages(allPages, limit)
      yield* convertAll(excerpt?.pages ?? allPages)
    },
    isExcerpt: limit !== undefined,
    readsAllOf: () => limit === undefined,
    ownsId: (id) => excerpt?.unread.has(id) ?? false,
    removals: async (absent) => new Map(absent.map(({id}) => [id, 'gone'])),
    close: () => pages.close(),
  }
}
