import {uuid} from '@sanity/uuid'
import type {Mutation} from 'sanity/migrate'
import {FatalProblem} from '../lib/errors.ts'
import {wasApplied} from './applied.ts'
import {FailedCommit} from './dataset/dataset.ts'
import type {Environment} from './environment.ts'
import {jsonBytes} from './limits.ts'
import {isGuard} from './plan/change.ts'

const MAX_BYTES = 1_000_000
/** What a mutation adds to its document. */
const ENVELOPE_BYTES = 40
const MAX_MUTATIONS = 500
const MAX_UNDER_WAY = 6
/** When this many single documents fail with no success between them, Sanity is taken to be down. */
const MAX_FAILURES_IN_A_ROW = 3
/** When this many documents are refused before any has arrived, Sanity would refuse them all. */
const MAX_REFUSALS_AT_START = 200

/** Mutations that must commit together. */
export interface Submission {
  /** The document that the mutations are for. */
  id: string
  mutations: Mutation[]
  /** The documents that must be committed first. */
  needs?: string[]
  onDone?(): void
  /** `reason` is Sanity's. */
  onFailed(reason: string): void
}

const mutationsOf = (submissions: Submission[]): Mutation[] => submissions.flatMap(({mutations}) => mutations)
const bytesOf = (mutations: Mutation[]): number =>
  mutations.reduce(
    (bytes, mutation) => bytes + ENVELOPE_BYTES + jsonBytes('document' in mutation ? mutation.document : mutation),
    0,
  )
const countOf = (mutations: Mutation[]): number =>
  mutations.reduce((count, mutation) => count + (mutation.type === 'patch' ? mutation.patches.length : 1), 0)

/** Packs submissions into transactions and commits them. A failed transaction is halved until the cause is alone. */
export class Committer {
  readonly #environment: Environment
  #open = {submissions: [] as Submission[], bytes: 0, mutations: 0}
  readonly #underWay = new Set<Promise<void>>()
  readonly #idsUnderWay = new Set<string>()
  readonly #failedIds = new Set<string>()
  #failuresInARow = 0
  /** Undefined once a transaction has committed. */
  #refusalsAtStart: number | undefined = 0
  #fatal: {error: unknown} | undefined

  constructor(environment: Environment) {
    this.#environment = environment
  }

  async add(submission: Submission): Promise<void> {
    if (this.#environment.dryRun) {
      await this.#environment.runner.show?.(submission.mutations.filter((mutation) => !isGuard(mutation)))
      submission.onDone?.()
      return
    }
    const bytes = bytesOf(submission.mutations)
    const mutations = countOf(submission.mutations)
    if (this.#open.bytes + bytes > MAX_BYTES || this.#open.mutations + mutations > MAX_MUTATIONS) await this.flush()
    // Transactions commit in no order.
    await this.#waitUntil(() => !submission.needs?.some((id) => this.#idsUnderWay.has(id)))
    this.#open.submissions.push(submission)
    this.#open.bytes += bytes
    this.#open.mutations += mutations
  }

  /** Sends the open transaction, without waiting for its outcome. */
  async flush(): Promise<void> {
    const submissions = this.#withoutUnmet(this.#open.submissions)
    this.#open = {submissions: [], bytes: 0, mutations: 0}
    if (!submissions.length) return
    await this.#waitUntil(() => this.#underWay.size < MAX_UNDER_WAY)
    const transactionId = uuid()
    const taken = await this.#environment.runner.take?.(transactionId, mutationsOf(submissions))
    for (const {id} of submissions) this.#idsUnderWay.add(id)
    const committing = this.#settle(submissions, transactionId, taken?.isCommitted).then(() => {
      this.#underWay.delete(committing)
      for (const {id} of submissions) this.#idsUnderWay.delete(id)
    })
    this.#underWay.add(committing)
  }

  /** Sends the open transaction, and waits until every submission has its outcome. */
  async drain(): Promise<void> {
    await this.flush()
    await this.#waitUntil(() => this.#underWay.size === 0)
    this.#failedIds.clear()
  }

  /** Nothing awaits a transaction, so an error is kept for `#waitUntil` to throw. */
  async #settle(submissions: Submission[], transactionId: string, isCommitted?: Promise<boolean>): Promise<void> {
    try {
      if (isCommitted && (await isCommitted)) this.#succeed(submissions)
      else await this.#commit(submissions, transactionId)
    } catch (error) {
      this.#fatal ??= {error}
    }
  }

  async #commit(submissions: Submission[], transactionId: string, retries?: number): Promise<void> {
    if (!submissions.length || this.#fatal) return
    const failure = await this.#attempt(mutationsOf(submissions), transactionId, retries)
    if (!failure) return this.#succeed(submissions)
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
    const {dataset} = this.#environment
    try {
      await dataset.commit(mutations, transactionId, retries)
      return undefined
    } catch (error) {
      if (!(error instanceof FailedCommit)) throw error
      // When only an answer was lost, the retry is refused because the first attempt arrived.
      return error.mayHaveApplied && (await wasApplied(dataset, transactionId, mutations)) ? undefined : error
    }
  }

  #succeed(submissions: Submission[]): void {
    this.#failuresInARow = 0
    this.#refusalsAtStart = undefined
    for (const {onDone} of submissions) onDone?.()
  }

  #fail(submission: Submission, reason: string): void {
    this.#failedIds.add(submission.id)
    submission.onFailed(reason)
  }

  /** Fails the submissions that need a failed document, without asking Sanity. Returns the others. */
  #withoutUnmet(submissions: Submission[]): Submission[] {
    return submissions.filter((submission) => {
      const unmet = submission.needs?.find((id) => this.#failedIds.has(id))
      if (unmet) this.#fail(submission, `it refers to ${unmet}, which could not be written`)
      return !unmet
    })
  }

  async #waitUntil(isEnough: () => boolean): Promise<void> {
    while (!isEnough() && !this.#fatal) await Promise.race(this.#underWay)
    if (!this.#fatal) return
    await Promise.all(this.#underWay)
    throw this.#fatal.error
  }
}
