import type {Coverage} from '../schema/check/coverage.ts'
import type {DocumentCheck} from '../schema/check/document-check.ts'
import type {StudioSchema} from '../schema/load/studio-schema.ts'
import type {ImportMap} from '../schema/map/import-map.ts'
import type {AssetStore} from './assets/store.ts'
import type {Committer} from './committer.ts'
import type {DatasetView} from './dataset-view.ts'
import type {Environment} from './environment.ts'
import type {AttributeCounter} from './limits.ts'
import type {Policy} from './plan/change.ts'
import type {Source} from './source.ts'

/** What the steps of one import share. */
export interface Run extends Environment, Policy {
  source: Source
  idPrefix: string
  prune: boolean
  /** Set in a trial, which knows nothing of the items that it does not read. */
  limit?: number
  /** The user's types, when the `schema` option gives them. */
  schema?: StudioSchema
  documentCheck?: DocumentCheck
  coverage: Coverage
  map?: ImportMap
  view: DatasetView
  attributes: AttributeCounter
  assets: AssetStore
  committer: Committer
}
