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
import type {ConfigRequest, ConfigTypes} from './serve-config.ts'

// A config is code for a browser, and the migration's loader takes no JSX. So it is loaded in a thread of its own.

type LoadedConfig = ConfigTypes & Validator & {close(): void}

/** Later files win, as in `sanity dev`. */
const ENV_FILES = ['.env', '.env.local', '.env.development', '.env.development.local']

function environmentOf(folder: string): NodeJS.ProcessEnv {
  const files = ENV_FILES.map((name) => join(folder, name)).filter(existsSync)
  return Object.assign({}, ...files.map((file) => parseEnv(readFileSync(file, 'utf8'))), process.env)
}

async function connect(worker: Worker): Promise<LoadedConfig> {
  const ended = once(worker, 'exit').then(() => Promise.reject(new Error('The config ended its thread')))
  const reply = async <T>(): Promise<T> => (await Promise.race([once(worker, 'message'), ended]))[0]
  return {
    ...(await reply<ConfigTypes>()),
    validate(documents) {
      worker.postMessage(documents)
      return reply()
    },
    close: () => void worker.terminate(),
  }
}

/** The loader of `sanity schema validate`. It loads whatever the Studio's build can, but is five times slower than jiti. */
async function startWithVite(path: string, options: WorkerOptions): Promise<Worker> {
  const from = (file: string, name: string): string => createRequire(file).resolve(name)
  const core = from(from(from(path, 'sanity/package.json'), '@sanity/cli/package.json'), '@sanity/cli-core')
  const {createStudioWorker} = await import(pathToFileURL(core).href)
  return createStudioWorker(new URL('vite.worker.js', import.meta.url), {...options, studioRootPath: dirname(path)})
}

function loadProblem(file: string, error: unknown): UsageProblem {
  const reason = shorten(messageOf(error).split('\n')[0] ?? '', 300).replace(/\.$/, '')
  return new UsageProblem(
    `${file} could not be loaded: ${reason}.`,
    'Fix that, until `npx sanity schema validate` passes.',
  )
}

/** Reads a Studio's types from its config, with those that its plugins add. */
export async function loadConfig(file: string, target: string): Promise<LoadedConfig> {
  if (!isFile(file))
    throw new UsageProblem(`\`schema\` names ${file}, which is not a file.`, 'Run the command in your Studio’s folder.')
  const path = resolve(file)
  const options = {workerData: {path, target} satisfies ConfigRequest, env: environmentOf(dirname(path))}
  try {
    return await connect(new Worker(new URL('jiti.worker.js', import.meta.url), options))
  } catch (jitiError) {
    const worker = await startWithVite(path, options).catch(() => undefined)
    if (!worker) throw loadProblem(file, jitiError)
    return connect(worker).catch((viteError) => Promise.reject(loadProblem(file, viteError)))
  }
}
