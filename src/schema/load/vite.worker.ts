import {pathToFileURL} from 'node:url'
import {workerData} from 'node:worker_threads'
import type {ConfigRequest} from './messages.ts'
import {serve} from './serve.ts'

// The Sanity CLI runs this file through Vite, which also takes over this import.
const {path, target}: ConfigRequest = workerData
serve((await import(/* @vite-ignore */ pathToFileURL(path).href)).default, target)
