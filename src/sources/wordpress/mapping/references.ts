import type {Reference} from '../../../model/document-types.ts'
import type {NamedType, Plan} from '../selection.ts'
import type {Listing} from '../site.ts'

/** Makes references, and keeps the list of the documents that must come along for them. */
export class References {
  /** Ids at the source, by document type. */
  readonly wanted = new Map<string, Set<string>>()
  readonly #types: NamedType[]
  readonly #isLimited: boolean

  constructor({types, limit}: Plan) {
    this.#types = types
    this.#isLimited = limit !== undefined
  }

  typeOf(kind: Listing['kind'], name: string): NamedType | undefined {
    return this.#types.find((type) => type.kind === kind && type.name === name)
  }

  want(documentType: string, id: string): void {
    this.wanted.set(documentType, (this.wanted.get(documentType) ?? new Set<string>()).add(id))
  }

  strong(documentType: string, id: string): Reference {
    this.want(documentType, id)
    return {_type: 'reference', _ref: `${documentType}-${id}`}
  }

  to({kind, type, id}: Listing): Reference {
    return this.strong(this.typeOf(kind, type)?.documentType ?? type, id)
  }

  /** A link to a post does not bring the post along; if it did, one post would bring the site. In a limited run, nor does a menu. */
  weak(listing: Listing, bringsAlong: boolean): Reference {
    const documentType = this.typeOf(listing.kind, listing.type)?.documentType ?? listing.type
    if (bringsAlong && !(this.#isLimited && listing.kind === 'post')) this.want(documentType, listing.id)
    return {_type: 'reference', _ref: `${documentType}-${listing.id}`, _weak: true}
  }
}
