import {getHeapStatistics} from 'node:v8'
import {Problem} from '../errors.ts'

export const HEAP_SIZE = getHeapStatistics().heap_size_limit

/** The most that a reader holds of one item. An item is copied a few times, at up to two bytes a character. */
export const MAX_ITEM_SIZE = Math.min(200_000_000, Math.floor(HEAP_SIZE / 10))
/** Each parsed part of an item takes memory too, so a part counts as this many characters. */
export const PART_SIZE = 16

/** For JSON that is parsed whole. */
export const MAX_JSON_SIZE = 2 * MAX_ITEM_SIZE

export const megabytes = (size: number): string => `${Math.floor(size / 1e6)} MB`

export function tooLarge(subject: string, advice: string, limit = MAX_ITEM_SIZE): Problem {
  return new Problem(`${subject} is over the size limit of ${megabytes(limit)}.`, advice)
}

/** All of a stream, or undefined as soon as it passes `limit`. */
export async function readUpTo(chunks: AsyncIterable<Uint8Array> | null, limit: number): Promise<Buffer | undefined> {
  const parts: Uint8Array[] = []
  let size = 0
  for await (const part of chunks ?? []) {
    size += part.length
    if (size > limit) return undefined
    parts.push(part)
  }
  return Buffer.concat(parts)
}
