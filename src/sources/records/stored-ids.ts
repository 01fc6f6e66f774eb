import {documentId} from '../../lib/ids.ts'
import type {Document} from '../../model/document.ts'
import {keyAt, usualIdFields} from './keys.ts'

/**
 * The ids that this source's records have in the dataset. The first release knew only the field `id`, and read every
 * legacy file as Windows-1252. A record that was stored under another id than today's keeps that id for good.
 */
export class StoredIds {
  readonly #type: string
  readonly #usual: string[]
  /** Ids by the key in their document's `imported` marker. */
  readonly #byKey = new Map<string, string>()
  /** The ids of the documents whose key is a hash of their record, by a usual id field and its value. */
  readonly #byField = new Map<string, string>()
  readonly #taken = new Set<string>()
  readonly fieldsInUse = new Set<string>()
  isEmpty = true

  constructor(type: string) {
    this.#type = type
    this.#usual = usualIdFields(type)
  }

  /** `id` is without "drafts." and the run's prefix. */
  note(id: string, key: string, document: Document): void {
    this.isEmpty = false
    // A document whose id follows from its `id` field gets the same id again, so it need not be remembered.
    if (keyAt(document, 'id') === key && /^[\0-\x7f]*$/.test(key) && id === documentId(this.#type, key)) return
    this.#byKey.set(key, id)
    for (const name of this.#usual) {
      const value = keyAt(document, name)
      if (value === key) this.fieldsInUse.add(name)
      // Where each row of a record became a document, the row with the title is the record's first.
      const isBetter = !this.#byField.has(`${name} ${value}`) || 'title' in document || 'name' in document
      if (value && /^[\da-f]{20}$/.test(key) && isBetter) this.#byField.set(`${name} ${value}`, id)
    }
  }

  /** `formerKey` gives the key that the first release would have given the record. */
  idFor(key: string, idField: string | undefined, formerKey: () => string): string {
    const fresh = documentId(this.#type, key)
    if (!this.#byKey.size) return fresh
    const own = this.#byKey.get(key)
    if (own) return own
    const formerIds = [this.#byKey.get(formerKey()), this.#byField.get(`${idField} ${key}`)]
    const id = formerIds.find((former) => former !== undefined && !this.#taken.has(former))
    if (!id) return fresh
    this.#taken.add(id)
    this.#byKey.set(key, id)
    return id
  }
}
