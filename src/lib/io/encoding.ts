import {isAscii} from 'node:buffer'
import iconv from 'iconv-lite'
import {UsageProblem} from '../errors.ts'
import type {Warning} from '../warning.ts'
import {guessLegacyEncoding, isOfAnotherScript} from './legacy-encoding.ts'

type Bytes = AsyncIterable<Buffer> | Iterable<Buffer>

/** UTF-8 with stray bytes, which text pasted from an older system leaves. */
const MIXED = 'mixed'

const CHUNK_BYTES = 64 * 1024

interface Encoding {
  name: string
  warning?: Warning
  /** A Cyrillic or East Asian encoding, guessed from the text. */
  isGuessed?: boolean
}

function markedEncoding(head: Buffer): string | undefined {
  const start = head.subarray(0, 4).toString('hex')
  if (start === 'fffe0000') return 'utf-32le'
  if (start === '0000feff') return 'utf-32be'
  if (start.startsWith('fffe')) return 'utf-16le'
  if (start.startsWith('feff')) return 'utf-16be'
  // Without a mark, UTF-16 shows in the zero half of its ASCII characters.
  const sample = head.subarray(0, 400)
  const zeros = (parity: number): number => sample.filter((byte, index) => byte === 0 && index % 2 === parity).length
  if (zeros(1) > sample.length / 8) return 'utf-16le'
  return zeros(0) > sample.length / 8 ? 'utf-16be' : undefined
}

function declaredEncoding(head: Buffer): string | undefined {
  const name = /<\?xml[^>]*encoding=["']([\w-]+)|<meta[^>]*charset=["']?([\w-]+)/i
    .exec(head.toString('latin1', 0, 4096))
    ?.slice(1)
    .find(Boolean)
  if (!name || /^utf-?(8|16)/i.test(name) || !iconv.encodingExists(name)) return undefined
  // As in browsers, these names mean Windows-1252.
  return /^(iso-?8859-1|latin-?1|us-ascii)$/i.test(name) ? 'windows-1252' : name
}

/** A stretch from the first byte beyond ASCII. */
function sampleOf(chunk: Buffer): Buffer {
  const start = chunk.findIndex((byte) => byte > 0x7f)
  return Buffer.from(chunk.subarray(start, start + CHUNK_BYTES))
}

/** Counts the characters beyond ASCII that are valid UTF-8, and the bytes that are not. */
class Utf8Tally {
  valid = 0
  invalid = 0
  readonly samples: Buffer[] = []
  readonly #decoder = new TextDecoder()
  #wasAscii = true

  add(chunk: Buffer): void {
    const isPlain = isAscii(chunk)
    if (!isPlain && this.samples.length < 4) this.samples.push(sampleOf(chunk))
    // After other bytes, the decoder may still hold half a character.
    const text = isPlain && this.#wasAscii ? '' : this.#decoder.decode(chunk, {stream: true})
    if (chunk.length) this.#wasAscii = isPlain
    for (let at = 0; at < text.length; at++) {
      const code = text.charCodeAt(at)
      if (code === 0xfffd) this.invalid++
      else if (code > 0x7f) this.valid++
    }
    // A replacement character that the file itself holds is valid UTF-8.
    for (let at = chunk.indexOf('\ufffd'); at >= 0; at = chunk.indexOf('\ufffd', at + 3)) this.invalid--
  }
}

async function undeclaredEncoding({valid, invalid, samples}: Utf8Tally, label: string): Promise<Encoding> {
  const about = {code: 'encoding', detail: label}
  if (valid <= invalid && isOfAnotherScript(Buffer.concat(samples))) {
    const name = await guessLegacyEncoding(samples[0] as Buffer, label)
    const message = `A file is not UTF-8 and does not say what it is. By its words, it was read as ${name}.`
    const advice = 'Check its text. If it is wrong, name the encoding with --encoding.'
    return {name, isGuessed: true, warning: {...about, name, message, advice}}
  }
  const isMixed = valid > invalid
  const message = isMixed
    ? 'A file has bytes that are not UTF-8. They were read as Windows-1252.'
    : 'A file is not UTF-8 and does not say what it is. It was read as Windows-1252.'
  const advice = 'Check its accented letters. If they are wrong, name the encoding with --encoding.'
  return {name: isMixed ? MIXED : 'windows-1252', warning: {...about, message, advice}}
}

/** Reads the bytes once to tell their encoding. Only a byte-order mark overrules the encoding `chosen` by the user. */
export async function detectEncoding(bytes: Bytes, label: string, chosen?: string): Promise<Encoding> {
  if (chosen && !iconv.encodingExists(chosen))
    throw new UsageProblem(
      `"${chosen}" is not a known encoding.`,
      'Use a name such as utf-8, windows-1252 or shift_jis.',
    )
  const tally = new Utf8Tally()
  let declared: string | undefined
  let isFirst = true
  for await (const chunk of bytes) {
    if (isFirst) {
      const name = markedEncoding(chunk) ?? (chunk.toString('hex', 0, 3) === 'efbbbf' ? undefined : chosen)
      if (name) return {name}
      declared = declaredEncoding(chunk)
      isFirst = false
    }
    tally.add(chunk)
  }
  // Text in another encoding is almost never valid UTF-8, so valid UTF-8 outweighs a declaration.
  if (tally.invalid <= 0) return {name: tally.valid ? 'utf-8' : (declared ?? 'utf-8')}
  return declared ? {name: declared} : undeclaredEncoding(tally, label)
}

function mixedDecoder(): {write(chunk: Buffer): string; end(): string} {
  const sequenceOrStray = /([\xc2-\xdf][\x80-\xbf]|[\xe0-\xef][\x80-\xbf]{2}|[\xf0-\xf4][\x80-\xbf]{3})|[\x80-\xff]/g
  const decode = (bytes: string): string =>
    bytes.replace(sequenceOrStray, (match, sequence) =>
      iconv.decode(Buffer.from(match, 'latin1'), sequence ? 'utf-8' : 'windows-1252'),
    )
  let held = ''
  return {
    write(chunk) {
      const bytes = held + chunk.toString('latin1')
      held = /[\xc2-\xf4][\x80-\xbf]{0,2}$/.exec(bytes.slice(-3))?.[0] ?? ''
      return decode(bytes.slice(0, bytes.length - held.length))
    },
    end: () => decode(held),
  }
}

/** Text without a byte-order mark, with line feeds for line ends. */
export async function* decodeStream(bytes: Bytes, {name}: Encoding): AsyncGenerator<string> {
  const decoder = name === MIXED ? mixedDecoder() : iconv.getDecoder(name)
  let held = ''
  for await (const chunk of bytes) {
    const text = held + decoder.write(chunk)
    held = text.endsWith('\r') ? '\r' : ''
    yield text.slice(0, text.length - held.length).replace(/\r\n?/g, '\n')
  }
  yield (held + (decoder.end() ?? '')).replace(/\r\n?/g, '\n')
}

/** Bytes in the pieces that a file's stream would give, so that they need not be decoded all at once. */
export function* inChunks(bytes: Buffer): Generator<Buffer> {
  for (let start = 0; start < bytes.length; start += CHUNK_BYTES) yield bytes.subarray(start, start + CHUNK_BYTES)
}

/** All of a small input as text. */
export async function decodeWhole(
  bytes: Buffer,
  label: string,
  chosen?: string,
): Promise<{text: string; warning?: Warning}> {
  const encoding = await detectEncoding([bytes], label, chosen)
  let text = ''
  for await (const part of decodeStream(inChunks(bytes), encoding)) text += part
  return {text, warning: encoding.warning}
}
