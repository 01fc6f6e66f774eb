import {posix} from 'node:path'
import {slugify} from '../../lib/text.ts'
import {addTo} from '../../lib/values.ts'

const plain = (path: string): string => `/${path}`.normalize('NFC').toLowerCase()
const loose = (path: string): string => `/${path.split('/').map(slugify).join('/')}`

function sharedFolders(one: string, other: string): number {
  const theirs = other.split('/')
  return one.split('/').findIndex((name, index) => name !== theirs[index] || index === theirs.length - 1)
}

/** Finds a file by the end of its path, as wiki links and bundlers' aliases name it. */
export class PathIndex {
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
