import {FatalProblem} from '../../src/lib/errors.ts'
import {commitWithClient} from '../../src/pipeline/dataset/commit.ts'
import {invalid, Refusal} from '../rigs/content-lake/refusals.ts'
import {Store} from '../rigs/content-lake/store.ts'
import {transact} from '../rigs/content-lake/transaction.ts'

export class Killed extends FatalProblem {}

const idOf = (mutation) => Object.values(mutation).map(({id, _id}) => id ?? _id)[0]

/** The stand-in's store as a dataset, with no network and no waiting, and with faults on demand. */
export class MemoryDataset {
  label = 'memory'
  hasCdn = true
  /** Attempts since `begin`. */
  commits = 0
  #store = new Store()
  #faults = {}

  /** `killAt` and `losesAnswerAt` count commits. A mutation of a document in `refuses` is refused. */
  begin(faults) {
    this.#faults = faults
    this.commits = 0
  }

  get = (id) => structuredClone(this.#store.documents.get(id))
  documents = () => structuredClone([...this.#store.documents.values()])
  put = (document) => transact(this.#store, [{createOrReplace: document}])
  read = async (ids) => new Map(ids.filter((id) => this.#store.documents.has(id)).map((id) => [id, this.get(id)]))
  pace = async () => {}

  async *scan() {
    yield* this.documents()
  }

  async findReferrers(ids) {
    return this.documents()
      .filter((document) => ids.some((id) => JSON.stringify(document).includes(`"_ref":"${id}"`)))
      .map(({_id}) => _id)
  }

  async commit(mutations, transactionId) {
    const {killAt = Infinity, killsAfterCommit, beforeCommit} = this.#faults
    const number = this.commits++
    beforeCommit?.(number)
    if (number < killAt || (number === killAt && killsAfterCommit)) {
      const transaction = (encoded) => ({
        transactionId: (id) => ({commit: async () => this.#apply(encoded, id, number)}),
      })
      await commitWithClient({transaction}, this.pace, mutations, transactionId, 0)
    }
    if (number >= killAt) throw new Killed('Killed.', '')
  }

  #apply(mutations, transactionId, number) {
    const {refuses = [], losesAnswerAt} = this.#faults
    try {
      if (mutations.some((mutation) => refuses.includes(idOf(mutation)))) throw invalid('Not this one')
      transact(this.#store, mutations, {transactionId})
    } catch (error) {
      if (!(error instanceof Refusal)) throw error
      throw Object.assign(error, {statusCode: error.reply.status, details: error.reply.body.error})
    }
    if (number === losesAnswerAt) throw new Error('socket hang up')
  }
}
