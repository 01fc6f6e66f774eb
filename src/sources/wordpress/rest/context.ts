import type {RestPlugins} from '../plugins/site-plugins.ts'
import type {CollectionReader} from './collection-reader.ts'
import type {Collection} from './collections.ts'
import type {Connection} from './discover.ts'
import type {Refusals} from './refusals.ts'

/** What the parts of the REST reader share in one run. */
export interface RestContext extends Connection {
  /** The collections whose items become documents. */
  types: Collection[]
  plugins: RestPlugins
  reader: CollectionReader
  refusals: Refusals
  /** The run is a trial of few items, so no look-up may list a whole collection. */
  isLimited: boolean
}
