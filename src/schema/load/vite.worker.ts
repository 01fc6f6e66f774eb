import {pathToFileURL} from 'node:url'
import {workerData} from 'node:worker_threads'
import {type ConfigRequest, serveConfig} from './serve-config.ts'

// The Sanity CLI runs this file through Vite, which also takes over this import.
const {path, target}: ConfigRequest = workerData
serveConfig((await import(/* @vite-ignore */ pathToFileURL(path).href)).default, target)
