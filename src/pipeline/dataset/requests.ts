import {clock} from '../../lib/clock.ts'
import {FatalProblem, messageOf, Problem} from '../../lib/errors.ts'
import {backOff} from '../../lib/io/throttle.ts'
import {asFields} from '../../lib/values.ts'

const RETRIES = 6

export function statusOf(error: unknown): number | undefined {
  const {statusCode} = asFields(error)
  return typeof statusCode === 'number' ? statusCode : undefined
}

export function isQuotaSpent(error: unknown): boolean {
  // Other refusals quote ids and file names, which may hold these words.
  return statusOf(error) === 402 || (statusOf(error) === 403 && /quota|plan limit/i.test(messageOf(error)))
}

function explain(error: unknown): Problem {
  const status = statusOf(error)
  if (isQuotaSpent(error))
    return new FatalProblem(
      `The Sanity project’s quota is spent (${messageOf(error)}).`,
      'Free some room or change the plan at sanity.io/manage, then run the command again.',
    )
  if (status === 401 || status === 403)
    return new FatalProblem(
      `Sanity refused the token (status ${status}).`,
      'Run `sanity login`, or set SANITY_AUTH_TOKEN to a token with the Editor role.',
    )
  return new Problem(`Sanity answered: ${messageOf(error).replace(/\.$/, '')}.`, 'Run the command again.')
}

/** The client retries neither uploads nor mutations. */
export async function withRetries<T>(
  request: () => Promise<T>,
  isExpected: (error: unknown) => boolean = () => false,
  retries = RETRIES,
): Promise<T> {
  for (let attempt = 0; ; attempt++) {
    try {
      return await request()
    } catch (error) {
      if (isExpected(error)) throw error
      const status = statusOf(error) ?? 500
      const problem = explain(error)
      if (problem instanceof FatalProblem || (status < 500 && status !== 429 && status !== 408) || attempt >= retries)
        throw problem
      await clock.sleep(status === 429 ? Math.max(1000, backOff(attempt)) : backOff(attempt))
    }
  }
}
