import {posix} from 'node:path'
import {IMAGE_FILE} from '../../lib/file-types.ts'
import {schemeOf} from '../../lib/markup.ts'
import {percentDecode, slugify} from '../../lib/text.ts'
import {hostOf, pageKey} from '../../lib/urls.ts'
import {addTo} from '../../lib/values.ts'
import type {Link, LinkTarget} from '../../site/reader.ts'
import type {Facts} from './facts.ts'
import {DOWNLOAD} from './folder/walk.ts'
import {wikiHeadingsIn} from './syntax/notes.ts'

const plain = (path: string): string => `/${path}`.normalize('NFC').toLowerCase()
const loose = (path: string): string => `/${path.split('/').map(slugify).join('/')}`

function sharedFolders(one: string, other: string): number {
  const theirs = other.split('/')
  return one.split('/').findIndex((name, index) => name !== theirs[index] || index === theirs.length - 1)
}

/** Finds a file by the end of its path, as wiki links and bundlers' aliases name it. */
class PathIndex {
  readonly #byName = new Map<string, {key: string; path: string}[]>()

  /** `key` is the path as links spell it. */
  add(path: string, key = path): void {
    addTo(this.#byName, slugify(posix.basename(key)), {key, path})
  }

  /** Of several paths with this end, the nearest to `from` wins, and then the shortest. */
  find(end: string, from: string): string | undefined {
    const wanted = end.replace(/^(\.{0,2}\/)+/, '')
    const named = this.#byName.get(slugify(posix.basename(wanted))) ?? []
    const exact = named.filter(({key}) => plain(key).endsWith(plain(wanted)))
    const found = exact.length ? exact : named.filter(({key}) => loose(key).endsWith(loose(wanted)))
    const paths = found.map(({path}) => path)
    return paths.sort((a, b) => sharedFolders(b, from) - sharedFolders(a, from) || a.length - b.length)[0]
  }
}

/** One spelling for a file and for the decoded paths that generators give it. `docs/readme/` is a page of its own. */
function fileKey(path: string): string {
  const withoutExtension = posix.join('/', path).replace(/\.(mdx?|markdown|html?)$/i, '')
  const page = withoutExtension.replace(/\/(_?index|readme)$/i, '')
  // `pageKey` decodes, and a percent sign here is part of a name.
  return pageKey(page.replaceAll('%', '%25'))
}

/** Finds the file that a link leads to: by its path, by a URL that it states, or by its slug or name. */
export class FileLinks {
  readonly attachments = new PathIndex()
  /** The names after `#` in links between the files. */
  readonly linkedNames = new Set<string>()
  readonly #notes = new PathIndex()
  readonly #byPath = new Map<string, string>()
  /** Undefined where two files share the name. */
  readonly #byName = new Map<string, string | undefined>()
  readonly #hosts = new Set<string>()
  readonly #basePath: string

  constructor(baseUrl: string | undefined, attachments: string[]) {
    for (const path of attachments) this.attachments.add(path)
    if (baseUrl) this.#hosts.add(hostOf(baseUrl))
    this.#basePath = baseUrl ? new URL(baseUrl).pathname.replace(/\/$/, '') : ''
  }

  add(id: string, path: string, {slug, urls}: Facts, body: string): void {
    this.#notes.add(path, path.replace(/\.\w+$/, ''))
    const names = [...body.matchAll(/\]\(<?[^\s#:()]{1,300}#([^\s)>]+)/g)].map(([, name = '']) => percentDecode(name))
    for (const name of [...names, ...wikiHeadingsIn(body)]) this.linkedNames.add(name)
    for (const url of urls) if (URL.canParse(url)) this.#hosts.add(hostOf(url))
    this.#byPath.set(`/${path}`, id)
    for (const key of [path, ...urls.map((url) => this.pathOf(url) ?? '')].map(fileKey))
      if (!this.#byPath.has(key)) this.#byPath.set(key, id)
    for (const name of new Set([slug.toLowerCase(), posix.basename(fileKey(path))]))
      this.#byName.set(name, this.#byName.has(name) ? undefined : id)
  }

  /** The note or the attachment that a wiki link names. */
  byWikiName(name: string, from: string): {path: string; isNote: boolean} | undefined {
    const attachment = this.attachments.find(name, from)
    const path = attachment ?? this.#notes.find(name.replace(/\.mdx?$/, ''), from)
    return path ? {path, isNote: !attachment} : undefined
  }

  /** The path in a URL on this site, as written; undefined for another site's. */
  pathOf(url: string): string | undefined {
    const isOwn = /^https?:/.test(url) && URL.canParse(url) && this.#hosts.has(hostOf(url))
    if (schemeOf(url) && !isOwn) return undefined
    const path = percentDecode(isOwn ? new URL(url).pathname : url.replace(/[?#].*/, ''))
    return path.startsWith(`${this.#basePath}/`) ? path.slice(this.#basePath.length) : path || undefined
  }

  targetOf({href, holder, item}: Link): LinkTarget | undefined {
    const path = this.pathOf(href)
    if (path === undefined) return undefined
    if (IMAGE_FILE.test(path)) return {upload: {kind: 'image', url: href}}
    if (DOWNLOAD.test(path)) return {upload: {kind: 'file', url: href}}
    const id = holder === 'link' && this.#idAt(path, item.sourceId)
    return id ? {item: {type: item.type, id, isEntry: true}} : undefined
  }

  #idAt(path: string, from: string): string | undefined {
    // A generator shows `a.md` at `a/`, so a relative link may start from either.
    const starts = /^(\.\/)?index\.\w+$/.test(path) ? [posix.dirname(from)] : [posix.dirname(from), fileKey(from), '']
    const candidates = path.startsWith('/') ? [path] : starts.map((start) => posix.join('/', start, path))
    const exact = candidates
      .map((candidate) => this.#byPath.get(candidate) ?? this.#byPath.get(fileKey(candidate)))
      .find(Boolean)
    if (exact || /(^|\/)(tags?|categor(y|ies)|authors?)\//.test(path)) return exact
    return this.#byName.get(posix.basename(fileKey(path)))
  }
}
