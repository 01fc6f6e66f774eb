import module from 'node:module'
import {workerData} from 'node:worker_threads'
import {createJiti} from 'jiti'
import {load} from './asset-hooks.ts'
import {type ConfigRequest, serveConfig} from './serve-config.ts'

// Node 20 has only `register`, which later versions deprecate.
const {registerHooks} = module as {registerHooks?(hooks: {load: typeof load}): void}
if (registerHooks) registerHooks({load})
else module.register('./asset-hooks.js', import.meta.url)

const {path, target}: ConfigRequest = workerData
const jiti = createJiti(path, {jsx: {runtime: 'automatic'}, tsconfigPaths: true})
serveConfig(await jiti.import(path, {default: true}), target)
