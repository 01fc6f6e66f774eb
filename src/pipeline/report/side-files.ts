import {readFileSync} from 'node:fs'
import {join} from 'node:path'
import {isFile} from '../../lib/io/files.ts'

/** A file to put beside the report. */
export interface SideFile {
  content: string
  /** The run read only some of the source. */
  mayLackEntries?: boolean
  /** The URLs that a file of this kind has an entry for. */
  keysIn?(content: string): string[]
}

/** Takes out of `files` each file that lacks entries of its earlier copy, if the run was partial. Returns the notes. */
export function keepFullerFiles(folder: string, files: Record<string, SideFile>, hasFailures: boolean): string[] {
  const kept: string[] = []
  for (const [name, {content, mayLackEntries, keysIn}] of Object.entries(files)) {
    if (!keysIn || !(mayLackEntries || hasFailures) || !isFile(join(folder, name))) continue
    const keys = new Set(keysIn(content))
    if (keysIn(readFileSync(join(folder, name), 'utf8')).every((key) => keys.has(key))) continue
    kept.push(name)
    delete files[name]
  }
  const note = `Kept ${kept.join(' and ')} from an earlier run, which covered URLs that this one did not read. A whole run without failures replaces them.`
  return kept.length ? [note] : []
}
