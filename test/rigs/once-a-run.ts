import {existsSync, mkdirSync, readFileSync, renameSync, writeFileSync} from 'node:fs'
import {join} from 'node:path'
import {setTimeout as sleep} from 'node:timers/promises'
import {inject} from 'vitest'

/**
 * Calls `make` with a new folder, in whichever worker asks first. Every caller gets its result, through JSON, or its
 * error. No test may change what is in that folder.
 */
export async function onceARun<Result>(name: string, make: (folder: string) => Promise<Result>): Promise<Result> {
  const folder = join(inject('runFolder'), name)
  const outcomeFile = `${folder}.json`
  if (claim(folder)) {
    const outcome = await make(folder).then(
      (result) => ({result}),
      (error) => ({error: error.stack}),
    )
    writeFileSync(`${outcomeFile}.part`, JSON.stringify(outcome))
    renameSync(`${outcomeFile}.part`, outcomeFile)
  }
  while (!existsSync(outcomeFile)) await sleep(200)
  const {result, error} = JSON.parse(readFileSync(outcomeFile, 'utf8'))
  if (error) throw new Error(`The shared ${name} could not be made: ${error}`)
  return result
}

function claim(folder: string): boolean {
  try {
    mkdirSync(folder)
    return true
  } catch (error) {
    if (error.code === 'EEXIST') return false
    throw error
  }
}
