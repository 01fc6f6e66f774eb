import {at, del, type Mutation, patch, unset} from 'sanity/migrate'
import type {Document} from '../../model/document.ts'
import type {Stored} from '../dataset-index.ts'
import {isSameSource} from '../marker.ts'

// The functions in this folder are pure: from what is staged and what is stored, they give changes or reasons.

/** Mutations that must commit together, and the documents that result. */
export interface Change {
  mutations: Mutation[]
  /** By id. Undefined for a deleted document. */
  after: [id: string, document: Document | undefined][]
}

export type WriteMode = 'createOrReplace' | 'createIfNotExists' | 'create'

/** The user's settings that decide what may be changed. */
export interface Policy {
  /** The value of `imported.source`. */
  sourceName: string
  mode: WriteMode
  overwrite: boolean
}

/** Makes a transaction fail if the document has changed since it was read. `createOrReplace` takes no such guard. */
export function unlessChanged(id: string, ifRevision: string | undefined): Mutation[] {
  return ifRevision ? [patch(id, [at('revisionGuard', unset())], {ifRevision})] : []
}

export function isGuard(mutation: Mutation): boolean {
  return mutation.type === 'patch' && mutation.patches[0]?.path[0] === 'revisionGuard'
}

export function deletionOf(documents: Pick<Document, '_id' | '_rev'>[]): Change {
  return {
    mutations: documents.flatMap(({_id, _rev}) => [...unlessChanged(_id, _rev), del(_id)]),
    after: documents.map(({_id}) => [_id, undefined]),
  }
}

export function isOurs(stored: Stored | undefined, {sourceName}: Policy): boolean {
  return stored?.source !== undefined && isSameSource(stored.source, sourceName)
}
