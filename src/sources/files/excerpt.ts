import {Names} from './names.ts'
import type {Page} from './page.ts'

/** The part of a folder that a limited run imports. */
export interface Excerpt {
  pages: Page[]
  /** The ids of the other files. */
  unread: Set<string>
  /** As all files give them: another file may spell a tag first, or make it public. */
  names: Names
}

/** The newest pages, in the folder's order. One without a date is the oldest, and of a tie the earlier path wins. */
export function newestPages(all: Iterable<Page>, limit: number): Excerpt {
  const names = new Names()
  const dated: {id: string; time: number}[] = []
  for (const {id, facts} of all) {
    names.fieldsFor(facts)
    dated.push({id, time: facts.date ? Date.parse(facts.date) : Number.MIN_SAFE_INTEGER})
  }
  dated.sort((a, b) => b.time - a.time)
  const unread = new Set(dated.slice(limit).map(({id}) => id))
  const pages: Page[] = []
  for (const page of all) if (!unread.has(page.id)) pages.push(page)
  return {pages, unread, names}
}
