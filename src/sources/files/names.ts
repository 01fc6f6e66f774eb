import {documentId} from '../../lib/ids.ts'
import {slugify} from '../../lib/text.ts'
import {type Document, DRAFTS} from '../../model/document.ts'
import type {Reference} from '../../model/document-types.ts'
import type {Facts} from './facts.ts'

const EMAIL_ADDRESS = /(?<!\s)\s*<[^<>]*>|@\S{1,255}\.\S+/g

interface NamedFields {
  author?: Reference
  authors?: Reference[]
  categories: Reference[]
  tags: Reference[]
}

const distinct = (references: Reference[]): Reference[] => [
  ...new Map(references.map((reference) => [reference._ref, reference])).values(),
]

/** The authors, categories and tags that files name. One that only drafts name is a draft. */
export class Names {
  readonly documents = new Map<string, Document>()

  /** The fields that refer to what one file names. */
  fieldsFor({authors: people, categories, tags, status}: Facts): NamedFields {
    const isPublic = status === 'publish'
    const terms = (type: string, names: string[]): Reference[] =>
      distinct(names.map((name) => this.#reference(type, name, name, isPublic)))
    const authors = distinct(
      people.map(({key, name}) =>
        this.#reference('author', key.replace(EMAIL_ADDRESS, ''), name.replace(EMAIL_ADDRESS, ''), isPublic),
      ),
    )
    return {
      author: authors[0] && {...authors[0]},
      authors: authors.length > 1 ? authors : undefined,
      categories: terms('category', categories),
      tags: terms('tag', tags),
    }
  }

  #reference(type: string, key: string, name: string, isPublic: boolean): Reference {
    const id = documentId(type, key.toLowerCase().replace(/\s+/g, '-'))
    const known = this.documents.get(id)
    if (!known || (isPublic && known._id !== id)) {
      const current = slugify(key.replace(/\+/g, ' plus ').replace(/\b#/g, ' sharp ')) || id
      this.documents.set(id, {_id: isPublic ? id : DRAFTS + id, _type: type, name, slug: {_type: 'slug', current}})
    }
    return {_type: 'reference', _ref: id}
  }
}
