import {clock} from '../clock.ts'

/** Milliseconds by which a request may take longer to arrive than a later one. */
const JITTER = 25

/** Lets callers through one by one, at most `perSecond` in any second. */
export function createPacer(perSecond: number): () => Promise<void> {
  const starts: number[] = []
  let queue = Promise.resolve()
  return () => {
    queue = queue.then(async () => {
      // Evenly spread starts stay under the limit even when some arrive late.
      const earliest = Math.max(
        (starts.at(-1) ?? -Infinity) + 800 / perSecond,
        (starts.at(-perSecond) ?? -Infinity) + 1000 + JITTER,
      )
      if (earliest > clock.now()) await clock.sleep(earliest - clock.now())
      starts.push(clock.now())
      starts.splice(0, starts.length - perSecond)
    })
    return queue
  }
}

export function backOff(attempt: number): number {
  return Math.min(250 * 2 ** attempt, 15_000)
}

/**
 * Maps with up to `window` items under way, and yields the results in order. Mapping starts at once, and goes on
 * while the consumer is busy. The first failure is thrown without waiting for the results that are queued before it.
 */
export function mapAhead<In, Out>(
  items: AsyncIterable<In> | Iterable<In>,
  window: number,
  map: (item: In) => Promise<Out>,
): AsyncGenerator<Out> {
  const pending: Promise<Out>[] = []
  const state: {isRead?: true; isClosed?: true; failure?: {error: unknown}; readError?: {error: unknown}} = {}
  let waiting: (() => void)[] = []
  const nextChange = (): Promise<void> => new Promise((resolve) => waiting.push(resolve))
  const announce = (change: typeof state = {}): void => {
    Object.assign(state, change)
    for (const wake of waiting) wake()
    waiting = []
  }

  async function read(): Promise<void> {
    for await (const item of items) {
      if (state.isClosed) return
      const result = map(item)
      result.catch((error) => announce({failure: state.failure ?? {error}}))
      pending.push(result)
      announce()
      while (pending.length >= window && !state.isClosed) await nextChange()
    }
  }
  read().then(
    () => announce({isRead: true}),
    (error) => announce({isRead: true, readError: {error}}),
  )

  return (async function* () {
    try {
      while (pending.length || !state.isRead) {
        if (state.failure) throw state.failure.error
        if (!pending[0]) {
          await nextChange()
          continue
        }
        const result = await pending[0]
        pending.shift()
        announce()
        yield result
      }
      if (state.readError) throw state.readError.error
    } finally {
      announce({isClosed: true})
    }
  })()
}
