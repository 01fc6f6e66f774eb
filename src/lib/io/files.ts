import {closeSync, fstatSync, fsyncSync, openSync, realpathSync, renameSync, statSync, writeFileSync} from 'node:fs'
import {basename, dirname, isAbsolute, join, relative, resolve, sep} from 'node:path'
import {FatalProblem} from '../errors.ts'
import {MAX_ITEM_SIZE, megabytes} from './sizes.ts'
import {readAt} from './spool.ts'

const WRITE_BUFFER = 256 * 1024

export const isFile = (path: string): boolean => statSync(path, {throwIfNoEntry: false})?.isFile() ?? false
export const isFolder = (path: string): boolean => statSync(path, {throwIfNoEntry: false})?.isDirectory() ?? false

/** Writes a file whole or not at all. */
export function writeAtomically(path: string, parts: Iterable<string | Uint8Array>): void {
  const partial = join(dirname(path), `.${basename(path)}.part`)
  const descriptor = openSync(partial, 'w')
  try {
    let pending = ''
    for (const part of parts) {
      if (typeof part === 'string') pending += part
      if (typeof part === 'string' && pending.length < WRITE_BUFFER) continue
      writeFileSync(descriptor, pending)
      pending = ''
      if (typeof part !== 'string') writeFileSync(descriptor, part)
    }
    writeFileSync(descriptor, pending)
    fsyncSync(descriptor)
  } finally {
    closeSync(descriptor)
  }
  renameSync(partial, path)
}

function isBelow(path: string, folder: string): boolean {
  const rest = relative(folder, path)
  return rest.split(sep)[0] !== '..' && !isAbsolute(rest)
}

/** Where a path really leads, links followed: to a file inside one of `folders`, outside them, or nowhere. */
export function locate(path: string, folders: string[]): 'inside' | 'outside' | 'missing' {
  try {
    const real = realpathSync(path)
    return folders.some((folder) => isBelow(real, realpathSync(folder))) ? 'inside' : 'outside'
  } catch {
    return folders.some((folder) => isBelow(path, folder)) ? 'missing' : 'outside'
  }
}

/** The lines of a dataset's NDJSON, each with its byte position. `readline` would also break at U+2028 in a text. */
export async function* splitLines(
  chunks: AsyncIterable<Uint8Array>,
  label: string,
): AsyncGenerator<{bytes: Buffer; position: number}> {
  let parts: Uint8Array[] = []
  let held = 0
  let position = 0
  let number = 1
  for await (const chunk of chunks) {
    let start = 0
    for (let end = chunk.indexOf(10); end >= 0; end = chunk.indexOf(10, start)) {
      const bytes = Buffer.concat([...parts, chunk.subarray(start, end)])
      yield {bytes, position}
      position += bytes.length + 1
      number++
      parts = []
      held = 0
      start = end + 1
    }
    if (start < chunk.length) parts.push(chunk.subarray(start))
    held += chunk.length - start
    if (held > MAX_ITEM_SIZE)
      throw new FatalProblem(
        `Line ${number} of ${label} is over the size limit of ${megabytes(MAX_ITEM_SIZE)}, and no Sanity document is that large.`,
        'Remove that line, or check that each document has a line of its own.',
      )
  }
  if (parts.length) yield {bytes: Buffer.concat(parts), position}
}

/** At most `length` bytes from the start of a file. */
export function readStart(path: string, length: number): Buffer {
  const descriptor = openSync(path, 'r')
  try {
    return readAt(descriptor, 0, Math.min(length, fstatSync(descriptor).size))
  } finally {
    closeSync(descriptor)
  }
}

/** A file's first four bytes, in hexadecimal. */
export const magicOf = (path: string): string => readStart(path, 4).toString('hex')

/** A name for a path that is the same on every machine: the path within the project, or else its last two parts. */
export function nameOfPath(path: string): string {
  const parts = isBelow(path, '.') ? relative('.', path).split(sep) : resolve(path).split(sep).slice(-2)
  return parts.join('/') || '.'
}
