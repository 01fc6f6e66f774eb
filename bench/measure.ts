import {readFileSync, rmSync} from 'node:fs'
import {join} from 'node:path'
import {repositoryRoot, runNode} from '../test/rigs/commands.ts'
import {temporaryFolder} from '../test/rigs/folders.ts'

export async function timed(
  work: () => Promise<{status: number | null; output: string}>,
  mayFail = false,
): Promise<number> {
  const start = performance.now()
  const {status, output} = await work()
  if (status !== 0 && !(mayFail && status === 1)) throw new Error(`The command failed:\n${output.slice(-2000)}`)
  return Math.round((performance.now() - start) / 100) / 10
}

export interface Measurement {
  seconds: number
  megabytes: number
}

/** The whole `replatform` process: its seconds from start to exit, and its peak resident memory. */
export async function measureReplatform(
  args: string[],
  {root = repositoryRoot, mayFail = false} = {},
): Promise<Measurement> {
  const folder = temporaryFolder()
  const path = join(folder, 'peak')
  const hook = `import fs from 'node:fs'; process.on('exit', () => fs.writeFileSync(${JSON.stringify(path)}, String(process.resourceUsage().maxRSS)))`
  const env = {NODE_OPTIONS: `--import=data:text/javascript,${encodeURIComponent(hook)}`}
  const {bin} = JSON.parse(readFileSync(join(root, 'package.json'), 'utf8'))
  const command = [join(root, bin.replatform), ...args, '--out', join(folder, 'out')]
  const seconds = await timed(() => runNode(command, {env}), mayFail)
  const megabytes = Math.round(Number(readFileSync(path, 'utf8')) * 0.001024)
  rmSync(folder, {recursive: true})
  return {seconds, megabytes}
}

export const ratio = (value: number, base = 1): number => +(value / base).toFixed(2)

/** Each row, with its ratios to the first. */
export function printScaling(rows: ({items: number} & Measurement)[]): void {
  console.table(
    rows.map((row) => ({
      ...row,
      'time ratio': ratio(row.seconds, rows[0]?.seconds),
      'memory ratio': ratio(row.megabytes, rows[0]?.megabytes),
    })),
  )
}
