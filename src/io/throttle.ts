import {setTimeout as sleep} from 'node:timers/promises'

/** Lets callers through one by one, at most `perSecond` in any second. */
export function createPacer(perSecond: number): () => Promise<void> {
  const starts: number[] = []
  let queue = Promise.resolve()
  return () => {
    queue = queue.then(async () => {
      // Evenly spread starts stay under the limit even when some arrive late.
      const earliest = Math.max(
        (starts.at(-1) ?? -Infinity) + 800 / perSecond,
        (starts.at(-perSecond) ?? -Infinity) + 1010,
      )
      if (earliest > performance.now()) await sleep(earliest - performance.now())
      starts.push(performance.now())
      starts.splice(0, starts.length - perSecond)
    })
    return queue
  }
}

export function backOff(attempt: number): number {
  return Math.min(250 * 2 ** attempt, 15_000)
}

/** Maps with up to `window` items under way, and yields the results in order. */
export async function* mapAhead<In, Out>(
  items: AsyncIterable<In> | Iterable<In>,
  window: number,
  map: (item: In) => Promise<Out>,
): AsyncGenerator<Out> {
  const pending: Promise<Out>[] = []
  let failure: {error: unknown} | undefined
  for await (const item of items) {
    const result = map(item)
    result.catch((error) => {
      failure ??= {error}
    })
    pending.push(result)
    if (failure) throw failure.error
    if (pending.length >= window) yield await (pending.shift() as Promise<Out>)
  }
  for (const result of pending) yield await result
}
