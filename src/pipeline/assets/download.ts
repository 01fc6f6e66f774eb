import {createHash} from 'node:crypto'
import {closeSync, createReadStream, statSync, writeFileSync} from 'node:fs'
import {Readable} from 'node:stream'
import {fileURLToPath} from 'node:url'
import {Problem} from '../../lib/errors.ts'
import {locate} from '../../lib/io/files.ts'
import type {Http} from '../../lib/io/http.ts'
import {openAnonymousFile, readAt} from '../../lib/io/spool.ts'
import {schemeOf} from '../../lib/markup.ts'
import {percentDecode} from '../../lib/text.ts'
import type {Bytes} from '../dataset/dataset.ts'

const MAX_ASSET_BYTES = 2_000_000_000
/** Beyond this, the content goes to disk. */
const MEMORY_BYTES = 4_000_000

export interface Download extends Bytes {
  release(): void
}

/** A location lacks the file, so the next location is tried. */
export class NotFound extends Problem {}

async function receive(chunks: AsyncIterable<Uint8Array> | Iterable<Uint8Array>): Promise<Download> {
  const hash = createHash('sha1')
  const start: Uint8Array[] = []
  let size = 0
  let descriptor: number | undefined
  const release = (): void => {
    if (descriptor !== undefined) closeSync(descriptor)
    descriptor = undefined
  }
  try {
    for await (const chunk of chunks) {
      hash.update(chunk)
      if (size < MEMORY_BYTES) start.push(chunk)
      else {
        descriptor ??= openAnonymousFile()
        writeFileSync(descriptor, chunk)
      }
      size += chunk.length
      if (size > MAX_ASSET_BYTES)
        throw new Problem('It is larger than the limit of 2 GB.', 'Host it elsewhere, and link to it.')
    }
  } catch (error) {
    release()
    throw error
  }
  const head = Buffer.concat(start)
  function* content(): Generator<Buffer> {
    yield head
    for (let position = 0; descriptor !== undefined && position < size - head.length; position += 2 ** 20) {
      yield readAt(descriptor, position, 2 ** 20)
    }
  }
  return {sha1: hash.digest('hex'), size, head, stream: () => Readable.from(content(), {objectMode: false}), release}
}

function readLocal(location: string, folders: string[]): Promise<Download> {
  const path = fileURLToPath(location)
  const place = locate(path, folders)
  if (place === 'outside')
    throw new Problem('It lies outside the folder that this import may read.', 'Move it into that folder.')
  if (place === 'missing' || !statSync(path).isFile())
    throw new NotFound('There is no such file.', 'Restore the file, then run the command again.')
  return receive(createReadStream(path))
}

function readInline(location: string): Promise<Download> {
  const comma = location.indexOf(',')
  const data = percentDecode(location.slice(comma + 1))
  return receive([Buffer.from(data, location.slice(0, comma).endsWith(';base64') ? 'base64' : 'utf8')])
}

/** Reads the bytes at an http, data or file URL. Files must lie inside `folders`. */
export async function download(location: string, http: Http, folders: string[]): Promise<Download> {
  const scheme = schemeOf(location)
  if (scheme === 'file') return readLocal(location, folders)
  if (scheme === 'data') return readInline(location)
  if (!URL.canParse(location)) throw new Problem('It is not a complete URL.', 'Correct it at the source.')
  // A bare % is part of the name; servers refuse it unescaped.
  return http.get(
    location.replace(/%(?![\da-f]{2})/gi, '%25'),
    (response) => {
      if (response.ok) return receive(response.body ?? [])
      const Kind = response.status < 500 && response.status !== 429 ? NotFound : Problem
      const explanation = response.headers.get('x-cld-error')
      throw new Kind(
        `The server answered ${response.status}${explanation ? ` (${explanation})` : ''}.`,
        'Restore it at the source, then run the command again.',
      )
    },
    {skipsDownHost: true},
  )
}
