import {setTimeout as sleep} from 'node:timers/promises'
import {uuid} from '@sanity/uuid'
import type {Mutation} from 'sanity/migrate'
import {FatalProblem} from '../lib/errors.ts'
import {wasApplied} from './applied.ts'
import {type Dataset, FailedCommit} from './dataset/dataset.ts'
import {jsonBytes} from './limits.ts'
import {isGuard} from './plan/change.ts'

const MAX_BYTES = 1_000_000
/** What a mutation adds to its document. */
const ENVELOPE_BYTES = 40
const MAX_MUTATIONS = 500
const MAX_UNDER_WAY = 6
/** Sanity gives a mutation three minutes. */
const TIMEOUT = 190_000
/** So many single documents that Sanity cannot take, with no success between them, mean that it is down. */
const MAX_FAILURES_IN_A_ROW = 3

/** So many refused documents, before any has arrived, mean that Sanity would refuse them all. */
const MAX_REFUSALS_AT_START = 200

/** What a job yields to whoever runs it. */
export interface Transaction {
  id: string
  mutations: Mutation[]
  /** Has the job commit it, which can then deal with a fault. Without this call, whoever took it must commit it. */
  commit(): void
}

export type Transactions = AsyncGenerator<Transaction, void>

/** Mutations that must commit together. */
export interface Submission {
  /** The document that they are for. */
  id: string
  mutations: Mutation[]
  /** The documents that must be there by then. */
  needs?: string[]
  onDone?(): void
  /** `reason` is Sanity's. */
  onFailed(reason: string): void
}

interface Batch {
  id: string
  submissions: Submission[]
  /** Undefined until the job is told to commit it. */
  committing?: Promise<void>
}

const mutationsOf = (submissions: Submission[]): Mutation[] => submissions.flatMap(({mutations}) => mutations)
const bytesOf = (mutations: Mutation[]): number =>
  mutations.reduce(
    (bytes, mutation) => bytes + ENVELOPE_BYTES + jsonBytes('document' in mutation ? mutation.document : mutation),
    0,
  )
const countOf = (mutations: Mutation[]): number =>
  mutations.reduce((count, mutation) => count + (mutation.type === 'patch' ? mutation.patches.length : 1), 0)

/** Packs submissions into transactions and sees each to its end. One that fails is halved until the cause is alone. */
export class Committer {
  readonly #dataset: Dataset
  readonly #dryRun: boolean
  #open = {submissions: [] as Submission[], bytes: 0, mutations: 0}
  readonly #underWay = new Set<Batch>()
  readonly #idsUnderWay = new Set<string>()
  readonly #failedIds = new Set<string>()
  /** Once it does, its own commits are paced, and the runner sends nothing. */
  #commitsItself = false
  #failuresInARow = 0
  /** Undefined once a transaction has committed. */
  #refusalsAtStart: number | undefined = 0
  #fatal: {error: unknown} | undefined

  constructor(dataset: Dataset, dryRun: boolean) {
    this.#dataset = dataset
    this.#dryRun = dryRun
  }

  async *add(submission: Submission): Transactions {
    if (this.#dryRun) {
      yield {id: '', mutations: submission.mutations.filter((mutation) => !isGuard(mutation)), commit() {}}
      submission.onDone?.()
      return
    }
    const bytes = bytesOf(submission.mutations)
    const mutations = countOf(submission.mutations)
    if (this.#open.bytes + bytes > MAX_BYTES || this.#open.mutations + mutations > MAX_MUTATIONS) yield* this.flush()
    // Transactions commit in no order.
    await this.#waitUntil(() => !submission.needs?.some((id) => this.#idsUnderWay.has(id)))
    this.#open.submissions.push(submission)
    this.#open.bytes += bytes
    this.#open.mutations += mutations
  }

  /** Ends the open transaction. */
  async *flush(): Transactions {
    const {submissions} = this.#open
    this.#open = {submissions: [], bytes: 0, mutations: 0}
    const batch: Batch = {id: uuid(), submissions: this.#withoutUnmet(submissions)}
    if (!batch.submissions.length) return
    await this.#waitUntil(() => this.#underWay.size < MAX_UNDER_WAY)
    if (!this.#commitsItself) await this.#dataset.pace()
    this.#underWay.add(batch)
    for (const {id} of batch.submissions) this.#idsUnderWay.add(id)
    yield {id: batch.id, mutations: mutationsOf(batch.submissions), commit: () => this.#start(batch)}
  }

  /** Ends the open transaction, and waits until every submission has its outcome. */
  async *drain(): Transactions {
    yield* this.flush()
    await this.#waitUntil(() => this.#underWay.size === 0)
    this.#failedIds.clear()
  }

  #start(batch: Batch): void {
    if (!this.#underWay.has(batch)) return
    this.#commitsItself = true
    batch.committing ??= this.#commit(batch.submissions, batch.id)
      .catch((error) => {
        this.#fatal ??= {error}
      })
      .then(() => this.#end(batch))
  }

  #end(batch: Batch): void {
    this.#underWay.delete(batch)
    for (const {id} of batch.submissions) this.#idsUnderWay.delete(id)
  }

  async #commit(submissions: Submission[], transactionId: string, retries?: number): Promise<void> {
    if (!submissions.length || this.#fatal) return
    const failure = await this.#attempt(mutationsOf(submissions), transactionId, retries)
    if (!failure) {
      this.#failuresInARow = 0
      this.#refusalsAtStart = undefined
      for (const {onDone} of submissions) onDone?.()
      return
    }
    if (submissions.length > 1) {
      const middle = Math.ceil(submissions.length / 2)
      // After a fault that outlasted every retry, the halves get one each.
      const retriesLeft = failure.isRefusal ? retries : 1
      await this.#commit(submissions.slice(0, middle), uuid(), retriesLeft)
      await this.#commit(this.#withoutUnmet(submissions.slice(middle)), uuid(), retriesLeft)
      return
    }
    for (const submission of submissions) this.#fail(submission, failure.message)
    if (this.#refusalsAtStart !== undefined && ++this.#refusalsAtStart >= MAX_REFUSALS_AT_START)
      throw new FatalProblem(
        `Sanity refuses every document: ${failure.message}.`,
        'Check that the token may write to this dataset, then run the same command again.',
      )
    if (!failure.isRefusal && ++this.#failuresInARow >= MAX_FAILURES_IN_A_ROW)
      throw new FatalProblem(`Sanity takes no writes: ${failure.message}.`, 'Run the same command again to finish.')
  }

  async #attempt(mutations: Mutation[], transactionId: string, retries?: number): Promise<FailedCommit | undefined> {
    try {
      await this.#dataset.commit(mutations, {transactionId, retries})
      return undefined
    } catch (error) {
      if (!(error instanceof FailedCommit)) throw error
      // When only an answer was lost, the retry is refused because the first attempt arrived.
      return error.mayHaveApplied && (await wasApplied(this.#dataset, transactionId, mutations)) ? undefined : error
    }
  }

  #fail(submission: Submission, reason: string): void {
    this.#failedIds.add(submission.id)
    submission.onFailed(reason)
  }

  /** Fails, without asking Sanity, what needs a document that has failed. */
  #withoutUnmet(submissions: Submission[]): Submission[] {
    return submissions.filter((submission) => {
      const unmet = submission.needs?.find((id) => this.#failedIds.has(id))
      if (unmet) this.#fail(submission, `it refers to ${unmet}, which could not be written`)
      return !unmet
    })
  }

  async #waitUntil(isEnough: () => boolean): Promise<void> {
    const deadline = Date.now() + TIMEOUT
    for (let wait = 20; !isEnough() && !this.#fatal; wait = Math.min(wait * 1.5, 1000)) {
      const batches = [...this.#underWay]
      const own = batches.flatMap(({committing}) => committing ?? [])
      await Promise.race(own.length === batches.length ? own : [...own, sleep(wait)])
      await this.#lookForOthers(deadline)
    }
    if (!this.#fatal) return
    await Promise.all([...this.#underWay].map(({committing}) => committing))
    throw this.#fatal.error
  }

  /** A runner that commits transactions itself tells nothing of them, so the dataset is asked. */
  async #lookForOthers(deadline: number): Promise<void> {
    for (const batch of this.#underWay) {
      if (batch.committing) continue
      if (Date.now() > deadline)
        throw new FatalProblem(
          'Sanity did not commit a transaction within three minutes.',
          'Run the same command again to finish.',
        )
      const isApplied = await wasApplied(this.#dataset, batch.id, mutationsOf(batch.submissions))
      if (!isApplied || batch.committing) continue
      for (const {onDone} of batch.submissions) onDone?.()
      this.#end(batch)
    }
  }
}
