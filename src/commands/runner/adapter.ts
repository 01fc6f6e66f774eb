import {type Mutation, type Transaction, transaction} from 'sanity/migrate'
import {FatalProblem} from '../../lib/errors.ts'
import {createPacer} from '../../lib/io/throttle.ts'
import {wasApplied} from '../../pipeline/applied.ts'
import type {Runner} from '../../pipeline/environment.ts'
import type {Execution} from '../migration/execution.ts'
import {interceptRequests} from './runner-requests.ts'

// A job is a plain async function, and Sanity's runner wants a generator of mutations. This file joins the two.

/** Sanity takes 25 requests a second, and the runner sends an empty request before each transaction. */
const TRANSACTIONS_PER_SECOND = 10
/** Sanity gives a mutation three minutes. */
const TIMEOUT = 190_000
const FIRST_POLL = 20
const SLOWEST_POLL = 1000

type Yielded = Mutation[] | Transaction

interface Settlers<Value> {
  resolve(value: Value): void
  reject(error: unknown): void
}

export class RunnerAdapter implements Runner {
  readonly #execution: Execution
  readonly #pace = createPacer(TRANSACTIONS_PER_SECOND)
  /** What the job wants yielded. The job waits until the runner asks for more. */
  #offer: (Settlers<void> & {value: Yielded}) | undefined
  /** By id, the transactions that were yielded, and have been neither intercepted nor seen in the dataset. */
  readonly #pending = new Map<string, Settlers<boolean> & {mutations: Mutation[]}>()
  /** The ids of the transactions that were yielded, and have not been intercepted. */
  readonly #expected = new Set<string>()
  /** Once a request has been intercepted, the runner is known to send nothing, and the job paces its own commits. */
  #hasIntercepted = false
  #hasJobEnded = false
  #wake = (): void => {}

  constructor(execution: Execution) {
    this.#execution = execution
  }

  show(mutations: Mutation[]): Promise<void> {
    return this.#hand(mutations)
  }

  async take(id: string, mutations: Mutation[]): Promise<{isCommitted: Promise<boolean>}> {
    if (!this.#hasIntercepted) await this.#pace()
    const isCommitted = new Promise<boolean>((resolve, reject) => this.#pending.set(id, {mutations, resolve, reject}))
    // If the runner stops at this transaction, the job never gets to await the promise.
    isCommitted.catch(() => {})
    this.#expected.add(id)
    await this.#hand(transaction(id, mutations))
    return {isCommitted}
  }

  /** Runs the job, and yields its mutations. */
  async *mutations(): AsyncGenerator<Yielded> {
    const {dryRun} = this.#execution.circumstances
    const stopIntercepting = dryRun ? undefined : interceptRequests((id) => this.#claim(id))
    const running = this.#execution.run(this)
    const ended = running
      .catch(() => {})
      .then(() => {
        this.#hasJobEnded = true
        this.#wake()
      })
    try {
      await this.#waitForJob()
      while (this.#offer) {
        yield this.#offer.value
        this.#offer.resolve()
        this.#offer = undefined
        await this.#waitForJob()
      }
      await running
    } finally {
      // When the runner stops early, an error makes the job close its files and connections.
      const stopped = new Error('The runner stopped.')
      this.#offer?.reject(stopped)
      this.#failPending(stopped)
      await ended
      stopIntercepting?.()
    }
  }

  #hand(value: Yielded): Promise<void> {
    return new Promise((resolve, reject) => {
      this.#offer = {value, resolve, reject}
      this.#wake()
    })
  }

  #claim(id: string): boolean {
    if (!this.#expected.delete(id)) return false
    this.#hasIntercepted = true
    this.#settle(id, false)
    return true
  }

  #settle(id: string, isCommitted: boolean): void {
    this.#pending.get(id)?.resolve(isCommitted)
    this.#pending.delete(id)
  }

  #failPending(error: unknown): void {
    for (const {reject} of this.#pending.values()) reject(error)
    this.#pending.clear()
  }

  /** Waits until the job offers something or ends. */
  async #waitForJob(): Promise<void> {
    const deadline = Date.now() + TIMEOUT
    const isWaiting = (): boolean => !this.#offer && !this.#hasJobEnded
    let delay = this.#hasIntercepted ? SLOWEST_POLL : FIRST_POLL
    while (isWaiting()) {
      const timer = this.#pending.size ? setTimeout(() => this.#wake(), delay) : undefined
      await new Promise<void>((resolve) => {
        this.#wake = resolve
      })
      clearTimeout(timer)
      if (isWaiting()) await this.#poll(deadline).catch((error) => this.#failPending(error))
      delay = Math.min(delay * 1.5, SLOWEST_POLL)
    }
  }

  /** A runner that commits transactions itself does not say when it has, so the dataset is asked. */
  async #poll(deadline: number): Promise<void> {
    const {dataset} = this.#execution.circumstances
    // A copy, since a transaction that the job offers meanwhile has not been yielded yet.
    for (const [id, {mutations}] of [...this.#pending]) {
      if (await wasApplied(dataset, id, mutations)) this.#settle(id, true)
      else if (Date.now() > deadline)
        throw new FatalProblem(
          'Sanity did not commit a transaction within three minutes.',
          'Run the same command again to finish.',
        )
    }
  }
}
