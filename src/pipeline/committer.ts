import {setTimeout as sleep} from 'node:timers/promises'
import {at, type Mutation, patch, unset} from 'sanity/migrate'
import {FatalProblem} from '../common/errors.ts'
import {type Dataset, type Document, RefusedCommit} from '../dataset/dataset.ts'

const TRANSACTION_BYTES = 1_000_000
/** Transactions. Each keeps its report rows in memory until it is confirmed. */
const MAX_UNCONFIRMED = 8
/** Sanity gives a mutation three minutes. */
const CONFIRMATION_TIMEOUT = 190_000

/** The mutations of one transaction. */
export type Transactions = AsyncGenerator<Mutation[], void>

/** Mutations that must commit together. */
export interface Change {
  mutations: Mutation[]
  /** The document that shows whether they have. */
  id: string
  isDone(document: Document | undefined): boolean
  onDone?(): void
  /** Lets the run go on after a refusal, where whoever commits can tell of one. */
  onRefused?(): void
}

/** Makes a transaction fail if the document has changed since it was read. `createOrReplace` takes no such guard. */
export function unlessChanged(id: string, ifRevision: string | undefined): Mutation[] {
  return ifRevision ? [patch(id, [at('revisionGuard', unset())], {ifRevision})] : []
}

/**
 * Packs changes into transactions and learns when they are committed. The migration runner sends several requests at
 * once, in no order, and never tells the migration what became of them, so the dataset itself is asked.
 */
export class Committer {
  readonly #dataset: Dataset
  readonly #dryRun: boolean
  #open: Change[] = []
  #openBytes = 0
  #sent: Change[][] = []
  readonly #unconfirmed = new Set<string>()

  constructor(dataset: Dataset, dryRun: boolean) {
    this.#dataset = dataset
    this.#dryRun = dryRun
  }

  /** `needs`: ids of documents that must be there by the time this change commits. */
  async *add(change: Change, needs: string[] = []): Transactions {
    if (this.#dryRun) {
      yield change.mutations.filter(
        (mutation) => !(mutation.type === 'patch' && mutation.patches[0]?.path[0] === 'revisionGuard'),
      )
      change.onDone?.()
      return
    }
    const bytes = Buffer.byteLength(JSON.stringify(change.mutations))
    if (this.#openBytes + bytes > TRANSACTION_BYTES) yield* this.flush()
    if (needs.some((id) => this.#unconfirmed.has(id)))
      await this.#confirm(() => !needs.some((id) => this.#unconfirmed.has(id)))
    this.#open.push(change)
    this.#openBytes += bytes
  }

  /** Ends the open transaction. */
  async *flush(): Transactions {
    const changes = this.#open
    if (!changes.length) return
    this.#open = []
    this.#openBytes = 0
    await this.#dataset.pace()
    try {
      yield changes.flatMap(({mutations}) => mutations)
    } catch (error) {
      if (!(error instanceof RefusedCommit) || !changes.every(({onRefused}) => onRefused)) throw error
      for (const change of changes) change.onRefused?.()
      return
    }
    // Only what shows the outcome is kept, not the documents.
    for (const change of changes) {
      change.mutations = []
      this.#unconfirmed.add(change.id)
    }
    this.#sent.push(changes)
    if (this.#sent.length >= MAX_UNCONFIRMED) await this.#confirm(() => this.#sent.length < MAX_UNCONFIRMED / 2)
  }

  /** Ends the open transaction and waits until all are committed. */
  async *settle(): Transactions {
    yield* this.flush()
    await this.#confirm(() => this.#sent.length === 0)
  }

  async #confirm(isEnough: () => boolean): Promise<void> {
    const deadline = Date.now() + CONFIRMATION_TIMEOUT
    for (let wait = 0; !isEnough(); wait = Math.min(wait * 1.3 + 40, 1000)) {
      if (Date.now() > deadline)
        throw new FatalProblem(
          'Sanity did not commit a transaction within three minutes.',
          'Run the same command again to finish.',
        )
      if (wait) await sleep(wait)
      // A transaction commits whole, so one document tells. Two are asked, as an editor may change one at once.
      const witnesses = (changes: Change[]): Change[] => [...changes.slice(0, 1), ...changes.slice(1).slice(-1)]
      const documents = await this.#dataset.read(this.#sent.flatMap(witnesses).map(({id}) => id))
      this.#sent = this.#sent.filter((changes) => {
        if (!witnesses(changes).some((change) => change.isDone(documents.get(change.id)))) return true
        for (const change of changes) {
          this.#unconfirmed.delete(change.id)
          change.onDone?.()
        }
        return false
      })
    }
  }
}
