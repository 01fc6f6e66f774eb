import {parentPort} from 'node:worker_threads'
import {compare, type Pair} from './comparison.ts'

parentPort?.on('message', (pair: Omit<Pair, 'document'> & {document: string}) =>
  parentPort?.postMessage(compare({...pair, document: JSON.parse(pair.document)})),
)
