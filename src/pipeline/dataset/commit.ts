import type {Mutation as ApiMutation, SanityClient} from '@sanity/client'
import type {Mutation} from 'sanity/migrate'
import {FatalProblem, messageOf} from '../../lib/errors.ts'
import {type Path, pathText} from '../../lib/paths.ts'
import {shorten} from '../../lib/text.ts'
import {asFields, type Fields} from '../../lib/values.ts'
import {FailedCommit} from './dataset.ts'
import {isQuotaSpent, statusOf, withRetries} from './requests.ts'

/** The runner's encoder is not used, since it leaves a key such as `de-DE` unquoted. */
function encode(mutation: Mutation): ApiMutation {
  if (mutation.type === 'delete') return {delete: {id: mutation.id}}
  if (mutation.type !== 'patch') return {[mutation.type]: mutation.document} as ApiMutation
  const operations: Record<string, Fields> = {}
  const unset: string[] = []
  for (const {path, op} of mutation.patches) {
    if (!('value' in op)) unset.push(pathText(path as Path))
    else operations[op.type] = Object.assign(operations[op.type] ?? {}, {[pathText(path as Path)]: op.value})
  }
  const ifRevisionID = mutation.options?.ifRevision
  return {patch: {id: mutation.id, ifRevisionID, ...operations, ...(unset.length ? {unset} : {})}}
}

/** Whether Sanity objects to what the transaction holds, and not to the token, the rate or the quota. */
function isRefusal(error: unknown, mutations: Mutation[]): boolean {
  const status = statusOf(error) ?? 500
  // Unpublishing needs no quota, so its deletions and patches count as refused, and are retried in smaller parts.
  if (isQuotaSpent(error))
    return mutations.some(({type}) => type === 'delete') || mutations.every(({type}) => type === 'patch')
  if (status === 403) return asFields(asFields(error).details).type === 'mutationError'
  return status < 500 && ![401, 408, 429].includes(status)
}

/** Commits one transaction. Its id makes a retry safe: Sanity applies no id twice. */
export async function commitWithClient(
  client: SanityClient,
  pace: () => Promise<void>,
  mutations: Mutation[],
  transactionId: string,
  retries?: number,
): Promise<void> {
  const encoded = mutations.map(encode)
  let lastError: unknown
  let mayHaveApplied = false
  async function send(): Promise<void> {
    await pace()
    const transaction = client.transaction(encoded).transactionId(transactionId)
    try {
      await transaction.commit({visibility: 'async', returnDocuments: false})
    } catch (error) {
      lastError = error
      mayHaveApplied ||= (statusOf(error) ?? 500) >= 500
      throw error
    }
  }
  await withRetries(send, (error) => isRefusal(error, mutations), retries).catch((error) => {
    if (error instanceof FatalProblem) throw error
    const reason = shorten(messageOf(lastError).replace(/\s+/g, ' ').replace(/\.$/, ''), 500)
    throw new FailedCommit(reason, {isRefusal: isRefusal(lastError, mutations), mayHaveApplied})
  })
}
