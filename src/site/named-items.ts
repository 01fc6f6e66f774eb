import {documentId} from '../lib/ids.ts'
import {slugify} from '../lib/text.ts'
import type {AuthorItem, ItemRef, TermItem} from './items.ts'

/** The authors and terms of a source that has no list of them, only their names in its entries. */
export class NamedItems {
  readonly items = new Map<string, AuthorItem | TermItem>()

  /** Each item once. `key` is how an entry spells one. An item that only drafts name is a draft. */
  refsTo(type: string, names: {key: string; name: string}[], isPublic: boolean): ItemRef[] {
    const ids = new Set<string>()
    for (const {key, name} of names) {
      const id = documentId(type, key.toLowerCase().replace(/\s+/g, '-'))
      ids.add(id)
      const known = this.items.get(id)
      if (known && (known.isPublic || !isPublic)) continue
      const slug = slugify(key.replace(/\+/g, ' plus ').replace(/\b#/g, ' sharp ')) || id
      this.items.set(id, {kind: type === 'author' ? 'author' : 'term', type, id, sourceId: id, isPublic, name, slug})
    }
    return [...ids].map((id) => ({type, id}))
  }
}
