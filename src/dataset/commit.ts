import type {Mutation as ApiMutation, SanityClient} from '@sanity/client'
import {uuid} from '@sanity/uuid'
import type {Mutation} from 'sanity/migrate'
import {messageOf} from '../common/errors.ts'
import {type Path, pathText} from '../common/paths.ts'
import {RefusedCommit} from './dataset.ts'
import {statusOf, withRetries} from './requests.ts'

function encode(mutation: Mutation): ApiMutation[] {
  if (mutation.type === 'delete') return [{delete: {id: mutation.id}}]
  if (mutation.type !== 'patch') return [{[mutation.type]: mutation.document} as ApiMutation]
  return mutation.patches.map(({path, op}) => {
    const operation =
      'value' in op ? {[op.type]: {[pathText(path as Path)]: op.value}} : {unset: [pathText(path as Path)]}
    return {patch: {id: mutation.id, ifRevisionID: mutation.options?.ifRevision, ...operation}}
  })
}

/** Commits one transaction. Its id makes a retry safe: Sanity applies no id twice. */
export async function commitWithClient(client: SanityClient, mutations: Mutation[]): Promise<void> {
  const encoded = mutations.flatMap(encode)
  const transactionId = uuid()
  let attempts = 0
  const send = (): Promise<unknown> => {
    attempts++
    return client
      .transaction(encoded)
      .transactionId(transactionId)
      .commit({visibility: 'async', returnDocuments: false})
  }
  await withRetries(send, (error) => statusOf(error) === 409).catch((error) => {
    if (statusOf(error) !== 409) throw error
    // An earlier attempt arrived, and only its answer was lost.
    if (attempts > 1 && /transaction.*(already|exists)/i.test(messageOf(error))) return
    throw new RefusedCommit(
      `Sanity refused a write: ${messageOf(error).replace(/\.$/, '')}.`,
      'Run the same command again to finish.',
    )
  })
}
