import type {Entry} from '../pipeline/source.ts'

interface Group {
  /** The `_type` that the members have in the dataset. */
  type: string
  /** Document ids by language. */
  ids: Record<string, string>
}

const BY_NUMBER = new Intl.Collator('en', {numeric: true})

/** The groups of documents that are translations of each other. */
export class Translations {
  readonly #groups = new Map<string, Group>()

  add(type: string, ids: Record<string, string>): void {
    const [first] = Object.values(ids).sort(BY_NUMBER.compare)
    this.#groups.set(`translations-${first}`, {type, ids})
  }

  /** As `@sanity/document-internationalization` reads them: version 6 takes `language`, and earlier ones `_key`. */
  *entries(isSkipped: (id: string) => boolean): Generator<Entry> {
    for (const [id, {type, ids}] of this.#groups) {
      if (Object.values(ids).filter((member) => !isSkipped(member)).length < 2) continue
      const translations = Object.entries(ids)
        .sort()
        .map(([language, member]) => ({
          _key: language,
          _type: 'internationalizedArrayReferenceValue',
          language,
          value: {_type: 'reference', _ref: member},
        }))
      const document = {_id: id, _type: 'translation.metadata', schemaTypes: [type], translations}
      yield {kind: 'document', document, origin: {id}, warnings: []}
    }
  }
}
