import {type ChildProcess, spawn} from 'node:child_process'
import {createRequire} from 'node:module'
import {dirname, join, resolve} from 'node:path'
import {fileURLToPath} from 'node:url'

export const repositoryRoot = resolve(fileURLToPath(import.meta.url), '../../..')

const PRELOAD = join(repositoryRoot, 'test/rigs/in-child.cjs')

/** Settings of the developer's shell or of the test runner that would change what a command does. */
const NOT_INHERITED =
  /^(WP_.*|REPLATFORM_.*|SANITY_.*|CLOUDINARY_.*|VITEST.*|TEST|NODE_ENV|FORCE_COLOR|(npm_config_|NODE_USE_ENV_)?((https?|all|no)_?)?proxy)$/i

export interface CommandOptions {
  cwd?: string
  env?: Record<string, string | undefined>
  input?: string | Buffer
  /** Path of the Node executable. Default: the one that runs the tests. */
  node?: string
}

export interface CommandResult {
  /** Null when a signal ended the command. */
  status: number | null
  stdout: string
  stderr: string
  /** Both streams, in the order they arrived. */
  output: string
}

export type RunningCommand = Promise<CommandResult> & {child: ChildProcess}

/** Runs the Sanity CLI that is installed for `cwd`. */
export function runSanity(args: string[], options: CommandOptions = {}): RunningCommand {
  const require = createRequire(resolve(options.cwd ?? repositoryRoot, 'package.json'))
  const manifest = require.resolve('sanity/package.json')
  return runNode([join(dirname(manifest), require(manifest).bin.sanity), ...args], options)
}

export function runReplatform(args: string[], options: CommandOptions = {}): RunningCommand {
  return runNode([join(repositoryRoot, 'dist/src/commands/cli/bin.js'), ...args], options)
}

export function runNode(args: string[], options: CommandOptions = {}): RunningCommand {
  return runCommand(options.node ?? process.execPath, args, options)
}

/** Never blocks, since the servers that a command talks to run in this process. */
export function runCommand(command: string, args: string[], options: CommandOptions = {}): RunningCommand {
  const inherited = Object.fromEntries(Object.entries(process.env).filter(([name]) => !NOT_INHERITED.test(name)))
  const env: NodeJS.ProcessEnv = {...inherited, NO_COLOR: '1', ...options.env}
  if (env.TEST_CLOCK_SPEED) env.NODE_OPTIONS = `--require=${JSON.stringify(PRELOAD)} ${env.NODE_OPTIONS ?? ''}`
  const child = spawn(command, args, {cwd: options.cwd ?? repositoryRoot, env})
  const text = {stdout: '', stderr: '', output: ''}
  for (const stream of ['stdout', 'stderr'] as const) {
    child[stream].setEncoding('utf8').on('data', (chunk: string) => {
      text[stream] += chunk
      text.output += chunk
    })
  }
  // A command may exit without reading its input.
  child.stdin.on('error', () => {}).end(options.input)

  const result = new Promise<CommandResult>((done, fail) => {
    child.on('error', fail).on('close', (status) => done({status, ...text}))
  })
  return Object.assign(result, {child})
}
