import {readFileSync} from 'node:fs'
import {join} from 'node:path'
import {runReplatform} from '../test/rigs/commands.ts'
import {temporaryFolder} from '../test/rigs/folders.ts'

export async function timed(work: () => Promise<{status: number | null; output: string}>): Promise<number> {
  const start = performance.now()
  const {status, output} = await work()
  if (status !== 0) throw new Error(`The command failed:\n${output.slice(-2000)}`)
  return Math.round((performance.now() - start) / 100) / 10
}

/** The whole `replatform` process: its seconds from start to exit, and its peak resident memory. */
export async function measureReplatform(args: string[]): Promise<{seconds: number; megabytes: number}> {
  const path = join(temporaryFolder(), 'peak')
  const hook = `import fs from 'node:fs'; process.on('exit', () => fs.writeFileSync(${JSON.stringify(path)}, String(process.resourceUsage().maxRSS)))`
  const env = {NODE_OPTIONS: `--import=data:text/javascript,${encodeURIComponent(hook)}`}
  const seconds = await timed(() => runReplatform([...args, '--out', temporaryFolder()], {env}))
  return {seconds, megabytes: Math.round(Number(readFileSync(path, 'utf8')) * 0.001024)}
}

/** Each row, with its ratios to the first. */
export function printScaling(rows: {items: number; seconds: number; megabytes: number}[]): void {
  const ratio = (value: number, base = 1): number => +(value / base).toFixed(2)
  console.table(
    rows.map((row) => ({
      ...row,
      'time ratio': ratio(row.seconds, rows[0]?.seconds),
      'memory ratio': ratio(row.megabytes, rows[0]?.megabytes),
    })),
  )
}
