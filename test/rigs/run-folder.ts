import {join} from 'node:path'
import type {TestProject} from 'vitest/node'
import {temporaryFolder} from './folders.ts'

/** Vitest's global set-up: a folder that all workers of one run share. */
export default function setup(project: TestProject): void {
  const folder = temporaryFolder()
  project.provide('runFolder', folder)
  // Node 22 and later then compile Sanity's code once, not for every command.
  process.env.NODE_COMPILE_CACHE = join(folder, 'compile-cache')
}
