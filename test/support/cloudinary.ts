import {writeFileSync} from 'node:fs'
import {join} from 'node:path'
import {onTestFinished} from 'vitest'
import {startCloudinary} from '../rigs/cloudinary.ts'
import {runSanity} from '../rigs/commands.ts'
import {temporaryFolder} from '../rigs/folders.ts'
import {readJson} from './imports.ts'

export async function cloudinaryWith(resources, options = {}) {
  const cloudinary = await startCloudinary(resources, options)
  onTestFinished(cloudinary.close)
  return cloudinary
}

export const snapshot = ({status, ...fields}, more = {}) => ({
  _type: 'cloudinary.asset',
  _version: 1,
  ...fields,
  ...more,
})

export function exportFolder(documents) {
  const folder = temporaryFolder()
  writeFileSync(join(folder, 'data.ndjson'), documents.map((document) => `${JSON.stringify(document)}\n`).join(''))
  return folder
}

export async function runForReal(lake, args, env = {}) {
  const report = temporaryFolder()
  lake.requests.length = 0
  const result = await runSanity(['migration', 'run', ...args, '--no-dry-run', '--no-confirm', `--report=${report}`], {
    env: {...lake.env, ...env},
  })
  return {...result, report: readJson(report, 'report.json')}
}

/** The ids that each non-empty transaction touched. */
export const transactionsIn = (lake) =>
  lake.requests
    .filter(({mutations}) => mutations?.length)
    .map(({mutations}) => [...new Set(mutations.map(({patch}) => patch?.id))])
