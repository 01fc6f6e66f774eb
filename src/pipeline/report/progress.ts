import type {AssetCounts} from './summary.ts'
import {joined} from './text.ts'

/** Work whose figures change while it is shown. */
export interface Work {
  progress: {stage: string; done: number; total: number; since: number; unit?: string}
  assets?: AssetCounts
}

const LINE_INTERVAL = 5000
const LIVE_INTERVAL = 200

function timeLeft(done: number, total: number, since: number): string {
  const elapsed = (Date.now() - since) / 1000
  if (!done || done >= total || elapsed < 2) return ''
  const seconds = Math.ceil((elapsed * (total - done)) / done)
  return seconds < 90 ? `about ${seconds} s left` : `about ${Math.round(seconds / 60)} min left`
}

function assetCount({seen, uploaded, reused, planned, left, failed}: AssetCounts): string {
  return seen ? `${uploaded + reused + planned + left + failed}/${seen} assets` : ''
}

function describe({progress: {stage, done, total, since, unit = 'documents'}, assets}: Work): string {
  const count = total >= done && total ? `${done}/${total}` : done
  const figures = joined(', ', [
    count && `${count} ${unit}`,
    assets && assetCount(assets),
    timeLeft(done, total, since),
  ])
  return joined(': ', [stage, figures])
}

/**
 * Shows progress on standard error until the returned function is called: one line that is rewritten on a terminal,
 * plain lines elsewhere. `sharesTerminal`: another program writes there too, so the line is cleared before it does.
 */
export function showProgress(work: Work, sharesTerminal = false): () => void {
  const {stderr, stdout} = process
  if (!stderr.isTTY) {
    let shown = {stage: '', at: 0}
    const timer = setInterval(() => {
      if (work.progress.stage === shown.stage && Date.now() - shown.at < LINE_INTERVAL) return
      shown = {stage: work.progress.stage, at: Date.now()}
      stderr.write(`${describe(work)}\n`)
    }, 1000).unref()
    return () => clearInterval(timer)
  }

  const write = stderr.write.bind(stderr)
  let isShown = false
  const clear = (): void => {
    if (isShown) write('\r\x1b[2K')
    isShown = false
  }
  const restore = (sharesTerminal ? [stdout, stderr] : []).map((stream) => {
    const original = stream.write
    stream.write = (...parameters: unknown[]): boolean => {
      clear()
      return Reflect.apply(original, stream, parameters)
    }
    return () => Object.assign(stream, {write: original})
  })
  const timer = setInterval(() => {
    write(`\r\x1b[2K${describe(work).slice(0, (stderr.columns || 80) - 1)}`)
    isShown = true
  }, LIVE_INTERVAL).unref()
  return () => {
    clearInterval(timer)
    clear()
    for (const undo of restore) undo()
  }
}
