import {once} from 'node:events'
import {existsSync, readFileSync} from 'node:fs'
import {createRequire} from 'node:module'
import {dirname, join, resolve} from 'node:path'
import {pathToFileURL} from 'node:url'
import {parseEnv} from 'node:util'
import {Worker, type WorkerOptions} from 'node:worker_threads'
import {messageOf, UsageProblem} from '../../lib/errors.ts'
import {isFile} from '../../lib/io/files.ts'
import {shorten} from '../../lib/text.ts'
import type {Validator} from '../check/validator.ts'
import type {ConfigRequest, ConfigTypes} from './messages.ts'

// A config is code for a browser, and the migration's loader takes no JSX. So it is loaded in a thread of its own.

type LoadedConfig = ConfigTypes & Validator & {close(): void}

/** Later ones win, as in `sanity dev`. */
const ENV_FILES = ['.env', '.env.local', '.env.development', '.env.development.local']

function environmentOf(folder: string): NodeJS.ProcessEnv {
  const files = ENV_FILES.map((name) => join(folder, name)).filter(existsSync)
  return Object.assign({}, ...files.map((file) => parseEnv(readFileSync(file, 'utf8'))), process.env)
}

async function connect(worker: Worker): Promise<LoadedConfig> {
  const ended = once(worker, 'exit').then(() => Promise.reject(new Error('The config ended its thread')))
  const reply = async <T>(): Promise<T> => (await Promise.race([once(worker, 'message'), ended]))[0]
  const close = (): void => void worker.terminate()
  return {
    ...(await reply<ConfigTypes>()),
    validate(documents) {
      worker.postMessage(documents)
      return reply()
    },
    close,
  }
}

/** The loader of `sanity schema validate`, which takes all that the Studio's build does, and five times as long. */
async function startWithVite(path: string, options: WorkerOptions): Promise<Worker> {
  const from = (file: string, name: string): string => createRequire(file).resolve(name)
  const core = from(from(from(path, 'sanity/package.json'), '@sanity/cli/package.json'), '@sanity/cli-core')
  const {createStudioWorker} = await import(pathToFileURL(core).href)
  return createStudioWorker(new URL('vite.worker.js', import.meta.url), {...options, studioRootPath: dirname(path)})
}

/** Reads a Studio's types from its config, with those that its plugins add. */
export async function loadConfig(file: string, target: string): Promise<LoadedConfig> {
  if (!isFile(file))
    throw new UsageProblem(`\`schema\` names ${file}, which is not a file.`, 'Run the command in your Studio’s folder.')
  const path = resolve(file)
  const options = {workerData: {path, target} satisfies ConfigRequest, env: environmentOf(dirname(path))}
  try {
    return await connect(new Worker(new URL('jiti.worker.js', import.meta.url), options))
  } catch (quickFailure) {
    const worker = await startWithVite(path, options).catch(() => undefined)
    return (worker ? connect(worker) : Promise.reject(quickFailure)).catch((error) => {
      throw new UsageProblem(
        `${file} could not be loaded: ${shorten(messageOf(error).split('\n')[0] ?? '', 300).replace(/\.$/, '')}.`,
        'Fix that, until `npx sanity schema validate` passes.',
      )
    })
  }
}
