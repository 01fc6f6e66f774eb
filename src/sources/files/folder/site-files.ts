import {basename, join, posix} from 'node:path'
import {parse as parseCsv} from 'csv-parse/sync'
import {Problem} from '../../../lib/errors.ts'
import {locate, readStart} from '../../../lib/io/files.ts'
import {asFields, asText, type Fields, lookUp, withoutEmpty} from '../../../lib/values.ts'
import {FRONT_MATTER_BYTES, readYaml, splitFrontMatter} from '../front-matter.ts'
import type {ContentFile} from './walk.ts'

function parseSettings(path: string, text: string): Fields {
  if (path.endsWith('.md')) return splitFrontMatter(text).frontMatter
  if (!path.endsWith('.csv')) return asFields(path.endsWith('.json') ? JSON.parse(text) : readYaml(text))
  const rows: Fields[] = parseCsv(text, {columns: true, relax_column_count: true})
  return Object.fromEntries(rows.map((row) => [asText(row.post_id), row]))
}

/** What a folder's other files say about a page. Paths are below the source. */
export class SiteFiles {
  /** The paths of the Markdown and HTML files. */
  readonly paths: ReadonlySet<string>
  readonly #root: string
  readonly #parsed = new Map<string, Fields>()

  constructor(root: string, files: ContentFile[]) {
    this.#root = root
    this.paths = new Set(files.map(({path}) => path))
  }

  nameOf(folder: string): string {
    return basename(join(this.#root, folder))
  }

  /** Throws for a file that cannot be read: it may say "draft", so the pages below it must fail. */
  settings(path: string): Fields {
    const known = this.#parsed.get(path) ?? this.#parse(path)
    this.#parsed.set(path, known)
    return known
  }

  /** Settings that a page can do without. */
  optional(path: string): Fields {
    try {
      return this.settings(path)
    } catch {
      return {}
    }
  }

  /** A file in a Jekyll project's `_data`, by its name without an extension. */
  data(project: string, name: string): Fields {
    const files = ['yml', 'yaml', 'json'].map((kind) => this.optional(posix.join(project, '_data', `${name}.${kind}`)))
    return files.find((fields) => Object.keys(fields).length) ?? {}
  }

  /** Medium's export has the stories in `posts`, and pages about the account in the other folders. */
  isAccountPage(path: string): boolean {
    return foldersAbove(path).some(
      (folder) =>
        this.paths.has(posix.join(folder, 'profile/profile.html')) && !path.startsWith(posix.join(folder, 'posts/')),
    )
  }

  /** Substack's export has each post's front matter in a table. */
  frontMatterOf(path: string): Fields {
    const [, folder, id] = /^(.*?)posts\/(\d+\.[^/]+)\.html$/.exec(path) ?? []
    const row = id && lookUp(this.settings(`${folder}posts.csv`), id)
    if (!row) return {}
    const {title, subtitle, post_date: date, is_published: published, audience} = asFields(row)
    const visibility = audience && audience !== 'everyone' ? 'paid' : undefined
    return withoutEmpty({title, description: subtitle, date, published, visibility, slug: id.replace(/^\d+\./, '')})
  }

  /** Front matter may name an author by a key of `authors.yml`. */
  authorName(key: string, path: string): string {
    const lists = foldersAbove(path).flatMap((folder) =>
      ['authors.yml', '_data/authors.yml', '.authors.yml'].map((name) => this.optional(posix.join(folder, name))),
    )
    const names = lists.map((list) => asText(asFields(lookUp(list, key) ?? lookUp(asFields(list.authors), key)).name))
    return names.find(Boolean) ?? key
  }

  #parse(path: string): Fields {
    if (locate(join(this.#root, path), [this.#root]) !== 'inside') return {}
    // A page's front matter fits in this length. A settings file that is cut off here fails to parse.
    const text = readStart(join(this.#root, path), FRONT_MATTER_BYTES + 1).toString()
    try {
      return parseSettings(path, text.replace(/^\ufeff|\r(?=\n)/g, ''))
    } catch {
      throw new Problem(`${path}, which may say that it is a draft, cannot be read.`, 'Correct that file.')
    }
  }
}

/** `path` as seen from one of the folders above it. */
export const below = (folder: string | undefined, path: string): string =>
  folder ? path.slice(folder.length + 1) : path

/** The nearest folder first. The last is the source itself, `.`. */
export function foldersAbove(path: string): string[] {
  const folder = posix.dirname(path)
  return folder === '.' ? [folder] : [folder, ...foldersAbove(folder)]
}
