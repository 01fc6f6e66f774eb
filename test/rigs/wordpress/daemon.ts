import {spawn} from 'node:child_process'
import {once} from 'node:events'
import {readFileSync} from 'node:fs'
import {setTimeout as sleep} from 'node:timers/promises'

const START_TIMEOUT = 60_000

// The shell ends its own process group when its input closes, so nothing outlives a test process that was killed.
const WHILE_INPUT_IS_OPEN = '("$@"; kill -KILL 0) >"$0" 2>&1 & read _; kill -KILL 0'

interface DaemonOptions {
  logFile: string
  /** What the log shows once the server takes connections. */
  ready: RegExp
  env?: Record<string, string>
}

export interface Daemon {
  /** The match of `ready`. */
  greeting: RegExpExecArray
  stop(): Promise<void>
}

export async function startDaemon(command: string[], {logFile, ready, env}: DaemonOptions): Promise<Daemon> {
  const shell = spawn('sh', ['-c', WHILE_INPUT_IS_OPEN, logFile, ...command], {
    detached: true,
    stdio: ['pipe', 'ignore', 'ignore'],
    env: {...process.env, ...env},
  })
  const exited = once(shell, 'exit')
  const readLog = () => readFileSync(logFile, {encoding: 'utf8', flag: 'a+'})
  async function stop() {
    shell.stdin.destroy()
    await exited
  }

  const deadline = Date.now() + START_TIMEOUT
  while (shell.signalCode === null && Date.now() < deadline) {
    const greeting = ready.exec(readLog())
    if (greeting) return {greeting, stop}
    await sleep(25)
  }
  await stop()
  throw new Error(`${command[0]} did not start:\n${readLog()}`)
}
