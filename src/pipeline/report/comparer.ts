import {availableParallelism} from 'node:os'
import {Worker} from 'node:worker_threads'
import {finalJson} from '../limits.ts'
import type {Compared, Pair} from './comparison.ts'

/** A second thread is worth starting for so many characters of source, or so many documents with a body. */
const THREAD_FROM = {characters: 3_000_000, documents: 1000}
/** Left alone, a thread's young generation grows to 48 MB. */
const resourceLimits = {maxYoungGenerationSizeMb: 6}

/** Comparing takes a seventh of a large run, so such a run uses a second thread. The results are the same. */
export class Comparer {
  #length = 0
  #worker: Worker | undefined
  #module: Promise<typeof import('./comparison.ts')> | undefined
  #mayUseThread = availableParallelism() > 1
  /** The thread answers in order. */
  readonly #waiting: ((answer: Compared | undefined) => void)[] = []

  /** `expected`: how many documents the source has announced. */
  async compare(pair: Pair, expected: number): Promise<Compared> {
    const length = pair.original?.format === 'record' ? 0 : (pair.original?.text.length ?? 0)
    this.#length += length
    const isLargeRun = this.#length > THREAD_FROM.characters || expected >= THREAD_FROM.documents
    // A record without a body is compared sooner than it is sent.
    const isSent = this.#mayUseThread && isLargeRun && length > 0
    // What `transform` made and `map` left out may be unable to cross threads, as a function is.
    const answer = isSent ? await this.#send(pair).catch(() => undefined) : undefined
    if (answer) return answer
    // The loss check's parsers are slow to load, and would delay a run's first request.
    this.#module ??= import('./comparison.ts')
    return (await this.#module).compare(pair)
  }

  close(): void {
    this.#mayUseThread = false
    void this.#worker?.terminate()
    for (const answer of this.#waiting.splice(0)) answer(undefined)
  }

  async #send(pair: Pair): Promise<Compared | undefined> {
    this.#worker ??= new Worker(new URL('comparison.worker.js', import.meta.url), {execArgv: [], resourceLimits})
      .on('message', (answer: Compared) => this.#waiting.shift()?.(answer))
      // The main thread then compares again, and meets the same error where its document is known.
      .on('error', () => this.close())
    // JSON crosses threads several times faster than a structured clone.
    this.#worker.postMessage({...pair, document: finalJson(pair.document)})
    return new Promise((resolve) => this.#waiting.push(resolve))
  }
}
