import {createRequire} from 'node:module'
import {text} from 'node:stream/consumers'
import type * as Undici from 'undici'
import {asFields, asText, parseJson} from '../../lib/values.ts'

// Sanity's runner sends each transaction once, and ends the run at the first fault. So its requests for a job's
// transactions are answered here, and the job commits them, with retries. This leans on how the runner makes requests.
// Should that change, the runner commits the transactions itself. Tests run it on both supported majors.

/** Returns the answer's body, or undefined for a request that is to go out as it is. */
type Answer = (body: string) => string | undefined
type Undo = () => void

const isRunnersMutation = (url: string): boolean =>
  /\/data\/mutate\/.*[?&]tag=sanity\.migration\.mutate\b/.test(url) && url.includes('autoGenerateArrayKeys')

/** The runner of Sanity 5 uses the global `fetch`. */
function answerFetch(answer: Answer): Undo {
  const original = globalThis.fetch
  const replacement: typeof fetch = async (input, init) => {
    const body = isRunnersMutation(String(input)) ? answer(asText(init?.body)) : undefined
    return body === undefined ? original(input, init) : new Response(body)
  }
  globalThis.fetch = replacement
  return () => {
    if (globalThis.fetch === replacement) globalThis.fetch = original
  }
}

/** The runner of Sanity 6 has an agent of its own, from one of the copies of undici that are loaded. */
function answerAgent({EnvHttpProxyAgent: {prototype}, MockAgent}: typeof Undici, answer: Answer): Undo {
  const original = prototype.dispatch
  const replacement: typeof original = function (this: Undici.EnvHttpProxyAgent, options, handler) {
    if (!isRunnersMutation(options.path)) return original.call(this, options, handler)
    void text(options.body as unknown as AsyncIterable<Uint8Array>).then((body) => {
      const reply = answer(body)
      if (reply === undefined) return original.call(this, {...options, body}, handler)
      const local = new MockAgent()
      local.get('http://localhost').intercept({path: '/'}).reply(200, reply)
      return local.dispatch({origin: 'http://localhost', path: '/', method: 'GET'}, handler)
    })
    return true
  }
  prototype.dispatch = replacement
  return () => {
    if (prototype.dispatch === replacement) prototype.dispatch = original
  }
}

function loadedUndicis(): (typeof Undici)[] {
  return Object.entries(createRequire(import.meta.url).cache)
    .filter(([path]) => /[\\/]undici[\\/]index\.js$/.test(path))
    .map(([, loaded]): typeof Undici => loaded?.exports)
    .filter((undici) => undici?.EnvHttpProxyAgent && undici.MockAgent)
}

/** Answers the runner's request for each transaction that `claim` returns true for, until it is undone. */
export function interceptRequests(claim: (transactionId: string) => boolean): Undo {
  let isUndone = false
  const answer: Answer = (body) => {
    if (isUndone) return undefined
    const {transactionId, mutations} = asFields(parseJson(body))
    // The runner sends an empty request before each transaction, which could be refused too.
    const isEmpty = Array.isArray(mutations) && !mutations.length
    return claim(asText(transactionId)) || isEmpty ? JSON.stringify({transactionId, results: []}) : undefined
  }
  const undos = [answerFetch(answer), ...loadedUndicis().map((undici) => answerAgent(undici, answer))]
  return () => {
    isUndone = true
    for (const undo of undos) undo()
  }
}
