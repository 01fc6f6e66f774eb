import {parentPort} from 'node:worker_threads'
import {compare} from './comparison.ts'

parentPort?.on('message', (json: string) => parentPort?.postMessage(compare(JSON.parse(json))))
