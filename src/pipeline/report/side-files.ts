import {readFileSync} from 'node:fs'
import {join} from 'node:path'
import {isFile} from '../../lib/io/files.ts'

/** A file to put beside the report. */
export interface SideFile {
  content: string
  /** The run read only some of the source. */
  isPartial?: boolean
  /** What such a file has an entry for. */
  keysIn?(content: string): string[]
}

/** The files of a partial run that would replace one with entries that they lack. */
export function smallerFiles(folder: string, files: Record<string, SideFile>, hasFailures: boolean): string[] {
  return Object.entries(files).flatMap(([name, {content, isPartial, keysIn}]) => {
    if (!keysIn || !(isPartial || hasFailures) || !isFile(join(folder, name))) return []
    const keys = new Set(keysIn(content))
    return keysIn(readFileSync(join(folder, name), 'utf8')).every((key) => keys.has(key)) ? [] : [name]
  })
}
