import {spawn} from 'node:child_process'
import {mkdtempSync, readFileSync, realpathSync, rmSync} from 'node:fs'
import type {Socket} from 'node:net'
import {tmpdir} from 'node:os'
import {join} from 'node:path'

let root: string | undefined

/** A new, empty folder that is removed when this process ends. */
export function temporaryFolder(): string {
  root ??= createRoot()
  return mkdtempSync(join(root, 't'))
}

export function removeFolder(path: string): void {
  rmSync(path, {recursive: true, force: true, maxRetries: 5})
}

export function readNdjson<Line = {_id: string; _type: string; [field: string]: unknown}>(path: string): Line[] {
  return readFileSync(path, 'utf8')
    .split('\n')
    .filter((line) => line.trim())
    .map((line) => JSON.parse(line))
}

function createRoot(): string {
  const path = realpathSync(mkdtempSync(join(tmpdir(), 'replatform-')))
  process.once('exit', () => removeFolder(path))
  // Test workers are ended by a signal, which skips exit handlers. The shell notices its input closing.
  const sweeper = spawn('sh', ['-c', 'read _; sleep 1; rm -rf "$0"', path], {
    detached: true,
    stdio: ['pipe', 'ignore', 'ignore'],
  })
  sweeper.on('error', () => {}).unref()
  ;(sweeper.stdin as Socket).unref()
  return path
}
