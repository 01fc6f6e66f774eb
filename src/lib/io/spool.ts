import {closeSync, openSync, readSync, unlinkSync, writeFileSync} from 'node:fs'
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

export function readAt(descriptor: number, position: number, length: number): Buffer {
  const bytes = Buffer.allocUnsafe(length)
  return bytes.subarray(0, readSync(descriptor, bytes, 0, length, position))
}

const HEADER_BYTES = 4
/** System calls cost more than the JSON does, so the file is written and read a block at a time. */
const READ_BYTES = 32 * 1024
const WRITE_BYTES = 512 * 1024

/** Keeps JSON values on disk, so that memory holds only their positions. */
export class Spool<T> {
  #descriptor: number | undefined
  #size = 0
  #unwritten: Buffer | undefined
  #writtenSize = 0
  #block: {position: number; bytes: Buffer} = {position: 0, bytes: Buffer.alloc(0)}

  /** Returns the position to read the value from. */
  append(value: T): number {
    return this.appendJson(JSON.stringify(value))
  }

  appendJson(text: string): number {
    const position = this.#size
    // Making room for the worst case spares a pass that counts the bytes.
    const mostBytes = HEADER_BYTES + text.length * 3
    if (position - this.#writtenSize + mostBytes > WRITE_BYTES) this.#flush()
    this.#unwritten ??= Buffer.allocUnsafe(WRITE_BYTES)
    const buffer =
      mostBytes > WRITE_BYTES ? Buffer.allocUnsafe(HEADER_BYTES + Buffer.byteLength(text)) : this.#unwritten
    const start = position - this.#writtenSize
    const length = buffer.write(text, start + HEADER_BYTES)
    buffer.writeUInt32LE(length, start)
    this.#size += HEADER_BYTES + length
    if (buffer !== this.#unwritten) this.#flush(buffer)
    return position
  }

  read(position: number): T {
    return JSON.parse(this.readJson(position).toString())
  }

  /** A value's JSON, unparsed. */
  readJson(position: number): Buffer {
    return this.#bytes(position + HEADER_BYTES, this.#bytes(position, HEADER_BYTES).readUInt32LE())
  }

  *[Symbol.iterator](): Generator<T> {
    for (let position = 0; position < this.#size; ) {
      const json = this.readJson(position)
      position += HEADER_BYTES + json.length
      yield JSON.parse(json.toString())
    }
  }

  close(): void {
    if (this.#descriptor !== undefined) closeSync(this.#descriptor)
    this.#descriptor = undefined
  }

  #flush(buffer = this.#unwritten): number {
    this.#descriptor ??= openAnonymousFile()
    if (buffer) writeFileSync(this.#descriptor, buffer.subarray(0, this.#size - this.#writtenSize))
    this.#writtenSize = this.#size
    return this.#descriptor
  }

  #bytes(position: number, length: number): Buffer {
    if (position < this.#block.position || position + length > this.#block.position + this.#block.bytes.length) {
      this.#block = {position, bytes: readAt(this.#flush(), position, Math.max(length, READ_BYTES))}
    }
    const start = position - this.#block.position
    return this.#block.bytes.subarray(start, start + length)
  }
}
