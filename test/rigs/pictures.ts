import {createHash} from 'node:crypto'
import {crc32, deflateSync} from 'node:zlib'

const SIGNATURE = Buffer.from('89504e470d0a1a0a', 'hex')
const EIGHT_BIT_RGB = [8, 2, 0, 0, 0]

/** A valid PNG whose bytes depend only on the arguments, and differ for each seed. */
export function png(seed: number | string, width = 32, height = 24): Buffer {
  const pattern = createHash('sha256').update(String(seed)).digest()
  const unfilteredRow = Buffer.concat([Buffer.of(0), Buffer.alloc(width * 3, pattern)])
  return Buffer.concat([
    SIGNATURE,
    chunk('IHDR', Buffer.concat([uint32(width), uint32(height), Buffer.from(EIGHT_BIT_RGB)])),
    chunk('IDAT', deflateSync(Buffer.alloc(unfilteredRow.length * height, unfilteredRow))),
    chunk('IEND', Buffer.alloc(0)),
  ])
}

function chunk(type: string, data: Buffer): Buffer {
  const body = Buffer.concat([Buffer.from(type), data])
  return Buffer.concat([uint32(data.length), body, uint32(crc32(body))])
}

function uint32(value: number): Buffer {
  const bytes = Buffer.alloc(4)
  bytes.writeUInt32BE(value)
  return bytes
}
