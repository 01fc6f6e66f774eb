import {isDeepStrictEqual} from 'node:util'
import {Problem} from '../lib/errors.ts'
import {Spool} from '../lib/io/spool.ts'
import {shorten} from '../lib/text.ts'
import {unique} from '../lib/values.ts'
import type {Warning} from '../lib/warning.ts'
import {type Document, isDraftId, publishedId} from '../model/document.ts'
import {documentReferences} from './dataset-index.ts'
import {finalJson} from './limits.ts'
import type {DocumentEntry, Removal} from './source.ts'

export interface Staged extends Pick<DocumentEntry, 'document' | 'origin' | 'warnings' | 'isWithheld' | 'reading'> {
  title: string
  /** The `_type` by which `map` knew the document. */
  unmappedType: string
  isTransformed?: boolean
  /** `transform` added the document, and may do so for other items too. */
  isAdded?: boolean
  /** Where the report keeps its source and result. */
  comparison?: number
  /** Where it keeps what `verify` needs. */
  page?: number
}

interface Place {
  position: number
  type: string
  isDraft: boolean
  /** The targets of its strong references. */
  targets?: string[]
}

/** The first value of a field stands, and a public copy comes first; a later, different one is reported. */
function merge(first: Staged, repeat: Staged): Staged {
  if (isDraftId(first.document._id) && !isDraftId(repeat.document._id)) return merge(repeat, first)
  const warnings: Warning[] = [...first.warnings]
  for (const [name, value] of Object.entries(repeat.document)) {
    if (
      name === '_id' ||
      !(name in first.document) ||
      isDeepStrictEqual(first.document[name], value) ||
      warnings.length > 20
    )
      continue
    warnings.push({
      code: 'repeat-differs',
      name,
      message: `A document was given more than once, with different values for "${name}". The first stands.`,
      advice: 'Make the values agree at the source, or give the documents different ids.',
      detail: `${repeat.origin.id} gives ${shorten(JSON.stringify(value))}`,
    })
  }
  // Nothing from a draft may reach a public document.
  const isMixed = first.document._id !== repeat.document._id
  const document: Document = isMixed ? first.document : {...repeat.document, ...first.document}
  const isShared = !isMixed && first.origin.madeFrom !== repeat.origin.madeFrom
  const {madeFrom, ...sharedOrigin} = first.origin
  return {...first, document, warnings, origin: isShared ? sharedOrigin : first.origin}
}

/**
 * The documents of a run, on disk. Nothing is written until the source has been read to its end, because only then
 * is it known what each reference leads to. Ids here are the source's: without `drafts.` and without the id prefix.
 */
export class Staging {
  readonly places = new Map<string, Place>()
  /** Ids that `transform` changed. */
  readonly renamed = new Map<string, string>()
  /** Ids that the source skipped, to which no reference may remain. An item left out by choice has a `Removal`. */
  readonly dropped = new Map<string, Removal | undefined>()
  /** The dropped ids that `map` leaves out, which is no cause for a warning. */
  readonly leftOut = new Set<string>()
  /** Titles and names, for references that go into a text field. */
  readonly names = new Map<string, {name: string; isDraft: boolean}>()
  /** Whether everything that the source holds was read. */
  isComplete = true
  /** Items that failed or were skipped, and are known not to be public. */
  readonly hidden = new Set<string>()
  /** What became of the documents that the source gave earlier and not now, by their id in the dataset. */
  removals = new Map<string, Removal>()
  /** The fault that ends the run, once what is private has been unpublished. */
  stoppedBy: {error: unknown} | undefined
  readonly #spool = new Spool<Staged>()

  stop(error: unknown): void {
    this.isComplete = false
    this.stoppedBy ??= {error}
  }

  add(staged: Staged, mustBeUnique = false): void {
    const id = publishedId(staged.document._id)
    const earlier = this.places.has(id) ? this.read(id) : undefined
    if (earlier && mustBeUnique)
      throw new Problem(
        `An earlier item has the same id, ${id}.`,
        'Make the ids distinct, or choose another field with --id-field.',
      )
    const merged = earlier ? merge(earlier, staged) : staged
    if (earlier && isDeepStrictEqual(earlier, merged)) return
    const {document, ...others} = merged
    const targets = unique(documentReferences(document).flatMap(({_ref, _weak}) => (_weak ? [] : [publishedId(_ref)])))
    // The loss check has made the document's JSON already.
    const json = `{"document":${finalJson(document)},${JSON.stringify(others).slice(1)}`
    this.places.set(id, {
      position: this.#spool.appendJson(json),
      type: document._type,
      isDraft: isDraftId(document._id),
      targets: targets.length ? targets : undefined,
    })
  }

  read(id: string): Staged {
    return this.#spool.read((this.places.get(id) as Place).position)
  }

  /** The staged documents that this one refers to strongly. */
  dependenciesOf(id: string): string[] {
    const targets = this.places.get(id)?.targets ?? []
    return targets.map((target) => this.renamed.get(target) ?? target).filter((target) => this.places.has(target))
  }

  close(): void {
    this.#spool.close()
  }
}
