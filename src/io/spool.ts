import {closeSync, openSync, readSync, unlinkSync, writeSync} from 'node:fs'
import {tmpdir} from 'node:os'
import {join} from 'node:path'
import {uuid} from '@sanity/uuid'

/** A temporary file with no name: nobody else can open it, and a killed run leaves nothing behind. */
export function openAnonymousFile(): number {
  const path = join(tmpdir(), `replatform-${uuid()}`)
  const descriptor = openSync(path, 'wx+', 0o600)
  unlinkSync(path)
  return descriptor
}

export function writeFully(descriptor: number, data: Uint8Array | string): void {
  const bytes = typeof data === 'string' ? Buffer.from(data) : data
  for (let done = 0; done < bytes.length; ) done += writeSync(descriptor, bytes, done)
}

export function readAt(descriptor: number, position: number, length: number): Buffer {
  const bytes = Buffer.allocUnsafe(length)
  return bytes.subarray(0, readSync(descriptor, bytes, 0, length, position))
}

const HEADER_BYTES = 4
/** System calls cost more than the JSON does, so the file is written and read a block at a time. */
const BLOCK_BYTES = 32 * 1024

/** Keeps JSON values on disk, so that memory holds only their positions. */
export class Spool<T> {
  #descriptor: number | undefined
  #size = 0
  #unwritten: Buffer[] = []
  #writtenSize = 0
  #block: {position: number; bytes: Buffer} = {position: 0, bytes: Buffer.alloc(0)}

  /** Returns the position to read the value from. */
  append(value: T): number {
    const text = JSON.stringify(value)
    const record = Buffer.allocUnsafe(HEADER_BYTES + Buffer.byteLength(text))
    record.writeUInt32LE(record.write(text, HEADER_BYTES))
    this.#unwritten.push(record)
    this.#size += record.length
    if (this.#size - this.#writtenSize > BLOCK_BYTES) this.#flush()
    return this.#size - record.length
  }

  read(position: number): T {
    return this.#record(position).value
  }

  *[Symbol.iterator](): Generator<T> {
    for (let position = 0; position < this.#size; ) {
      const {value, next} = this.#record(position)
      yield value
      position = next
    }
  }

  close(): void {
    if (this.#descriptor !== undefined) closeSync(this.#descriptor)
    this.#descriptor = undefined
  }

  #flush(): number {
    this.#descriptor ??= openAnonymousFile()
    writeFully(this.#descriptor, Buffer.concat(this.#unwritten))
    this.#unwritten = []
    this.#writtenSize = this.#size
    return this.#descriptor
  }

  #bytes(position: number, length: number): Buffer {
    if (position < this.#block.position || position + length > this.#block.position + this.#block.bytes.length) {
      this.#block = {position, bytes: readAt(this.#flush(), position, Math.max(length, BLOCK_BYTES))}
    }
    const start = position - this.#block.position
    return this.#block.bytes.subarray(start, start + length)
  }

  #record(position: number): {value: T; next: number} {
    const length = this.#bytes(position, HEADER_BYTES).readUInt32LE()
    return {
      value: JSON.parse(this.#bytes(position + HEADER_BYTES, length).toString()),
      next: position + HEADER_BYTES + length,
    }
  }
}
