import {asProblem, UsageProblem} from '../../lib/errors.ts'
import {documentId} from '../../lib/ids.ts'
import {ownHost} from '../../lib/io/address-guard.ts'
import {nameOfPath} from '../../lib/io/files.ts'
import type {Http} from '../../lib/io/http.ts'
import {Spool} from '../../lib/io/spool.ts'
import {plural} from '../../lib/text.ts'
import {DRAFTS} from '../../model/document.ts'
import {existingFolder} from '../../pipeline/assets/local.ts'
import {limitOf} from '../../pipeline/options.ts'
import type {Notice, Transform} from '../../pipeline/source.ts'
import {NamedItems} from '../../site/named-items.ts'
import type {Read, SiteReader} from '../../site/reader.ts'
import {SiteFiles} from './folder/site-files.ts'
import {wishToPublish} from './folder/visibility.ts'
import {findContentFiles} from './folder/walk.ts'
import {type Folder, fileItem, namedIn} from './item.ts'
import {FileLinks} from './links.ts'
import {describeMedia} from './media.ts'
import type {FilesOptions} from './options.ts'
import {isKnownDraft, markAsDraft, type Page, readPage} from './page.ts'

function* notesOn(unusedKeys: Map<string, number>, cluttered: number): Generator<Notice> {
  if (unusedKeys.size) {
    const text = `${plural(unusedKeys.size, 'front matter key')} not stored: ${[...unusedKeys.keys()].slice(0, 12).join(', ')}. \`transform\` sees them all.`
    yield {kind: 'note', text, details: {frontMatterLeftBehind: Object.fromEntries(unusedKeys)}}
  }
  if (cluttered) {
    const text = `Share buttons, related posts or comments were left out of ${plural(cluttered, 'page')}. The report shows them at the end of each source, and --selector keeps them.`
    yield {kind: 'note', text}
  }
}

/** The ids of all but the newest pages. A page without a date is the oldest, and of a tie the earlier path wins. */
function allButNewest(pages: Iterable<Page>, limit: number): Set<string> {
  const dated = Array.from(pages, ({id, facts}) => ({
    id,
    time: facts.date ? Date.parse(facts.date) : Number.MIN_SAFE_INTEGER,
  }))
  dated.sort((a, b) => b.time - a.time)
  return new Set(dated.slice(limit).map(({id}) => id))
}

export function openFiles(options: FilesOptions, http: Http): SiteReader {
  const [source, ...more] = [options.source ?? []].flat()
  if (!source || more.length) throw new UsageProblem('A files import takes one folder.', 'Name it: --source=content/')
  const root = existingFolder(source)
  const {type = 'post', baseUrl} = options
  const limit = limitOf(options)
  if (!/^[a-z][\w-]{0,39}$/i.test(type))
    throw new UsageProblem(`"${type}" is not a valid type name.`, 'Write it like --type=page.')
  if (baseUrl && !URL.canParse(baseUrl))
    throw new UsageProblem('--base-url is not a URL.', 'Write it like https://example.com.')
  const {files, attachments, skipped} = findContentFiles(root)
  if (!files.length)
    throw new UsageProblem(
      `${source} holds no .md, .markdown, .mdx, .html or .htm file.`,
      'Name the folder that the content is in.',
    )
  http.allow(ownHost(baseUrl ?? ''))
  const mediaRoot = existingFolder(options.media ?? root)
  const links = new FileLinks(baseUrl, attachments)
  const folder: Folder = {root, mediaRoot, options, links, site: new SiteFiles(root, files), named: new NamedItems()}
  const pages = new Spool<Page>()
  /** The ids of the pages that a trial leaves out. */
  let unread = new Set<string>()
  /** The notes that ask to be published, less those that ask not to be. */
  let optedIn = 0

  function failure(path: string, id: string, isDraft: boolean, error: unknown): Notice {
    if (error instanceof UsageProblem) throw error
    const problem = asProblem(error, 'Correct the file, then run the command again.')
    return {kind: 'failed', type, label: path, problem, id: isDraft ? DRAFTS + id : id}
  }

  /** Links lead in all directions, so every file is known before the first is converted. */
  async function* readAll(): AsyncGenerator<Notice> {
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
  function* allPages(): Generator<Page> {
    for (const page of pages) {
      const isSilent = page.vault !== undefined && wishToPublish(page.frontMatter) === undefined
      if (optedIn > 0 && isSilent && page.facts.status === 'publish')
        markAsDraft(page, 'Other notes say "publish: true", and this one does not.')
      yield page
    }
  }

  function* readItems(): Generator<Read> {
    const unusedKeys = new Map<string, number>()
    let cluttered = 0
    // A page that a trial leaves out may spell a tag first, or make it public.
    const namedByAll = new NamedItems()
    for (const page of allPages()) {
      if (limit) namedIn(page.facts, namedByAll)
      if (unread.has(page.id)) continue
      for (const key of page.facts.unusedKeys) unusedKeys.set(key, (unusedKeys.get(key) ?? 0) + 1)
      if (page.clutter?.length) cluttered++
      try {
        yield {kind: 'items', items: [fileItem(page, folder)]}
      } catch (error) {
        yield failure(page.path, page.id, page.facts.status !== 'publish', error)
      }
    }
    yield {kind: 'items', items: [...folder.named.items].map(([id, item]) => namedByAll.items.get(id) ?? item)}
    yield* notesOn(unusedKeys, cluttered)
  }

  return {
    name: `files:${nameOfPath(root)}`,
    folders: [root, mediaRoot],
    async *items() {
      yield {kind: 'expected', count: Math.min(files.length, limit ?? Infinity)}
      for (const {path, reason} of skipped) yield {kind: 'skipped', type: 'file', id: path, reason}
      yield* readAll()
      if (limit) unread = allButNewest(allPages(), limit)
      yield* readItems()
    },
    findTargets: async (found) => found.map((link) => links.targetOf(link)),
    findMedia: async () => (url, item) => describeMedia(url, item.sourceId, folder),
    transformFor: () => options.transform as Transform | undefined,
    redirects: limit ? undefined : {omitsTypes: false},
    isExcerpt: limit !== undefined,
    ownsId: (id) => unread.has(id),
    removals: async (absent) => new Map(absent.map(({id}) => [id, 'gone'])),
    close: () => pages.close(),
  }
}
