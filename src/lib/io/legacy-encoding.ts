import iconv from 'iconv-lite'
import {Problem} from '../errors.ts'

/** Words of bytes. The second byte of an East Asian character may be an ASCII sign. */
const WORD = /[@-~\x80-\xff]{4,}/g
const HIGH_BYTE = /[\x80-\xff]/g
/** Shift JIS begins its kana with these bytes, which are rare in Western text. */
const KANA_START = /[\x81-\x83]/g
const FEWEST_HIGH_BYTES = 4
const LEAST_CONFIDENCE = 30

/** The encodings that chardet tells reliably, by chardet's name: iconv's name, and the letters of that script. */
const ENCODINGS: Record<string, [name: string, letters: RegExp]> = {
  'windows-1251': ['windows-1251', /\p{sc=Cyrillic}/gu],
  'KOI8-R': ['koi8-r', /\p{sc=Cyrillic}/gu],
  'ISO-8859-5': ['iso-8859-5', /\p{sc=Cyrillic}/gu],
  Shift_JIS: ['shift_jis', /[\p{sc=Han}\u3000-\u30ff]/gu],
  'EUC-JP': ['euc-jp', /[\p{sc=Han}\u3000-\u30ff]/gu],
  GB18030: ['gb18030', /[\p{sc=Han}\u3000-\u303f]/gu],
  Big5: ['big5', /[\p{sc=Han}\u3000-\u303f]/gu],
  'EUC-KR': ['euc-kr', /\p{sc=Hangul}/gu],
}

/** In a Western language, accented letters stand among plain ones. In other scripts, whole words are beyond ASCII. */
export function isOfAnotherScript(sample: Buffer): boolean {
  const words = (sample.toString('latin1').match(WORD) ?? []).filter((word) => word.search(HIGH_BYTE) >= 0).join('')
  const high = words.match(HIGH_BYTE)?.length ?? 0
  const kana = words.match(KANA_START)?.length ?? 0
  return high >= FEWEST_HIGH_BYTES && (high > words.length * 0.6 || kana > high / 2)
}

function readsWell(sample: Buffer, [name, letters]: [string, RegExp]): boolean {
  // The sample may end within a character.
  const text = iconv.decode(sample, name).slice(0, -1)
  const beyondAscii = text.replace(/[\0-\x7f]/g, '').length
  return !text.includes('\ufffd') && (text.match(letters)?.length ?? 0) > beyondAscii * 0.7
}

/** The Cyrillic or East Asian encoding of a text that is not UTF-8. Throws when the encoding is not clear. */
export async function guessLegacyEncoding(sample: Buffer, label: string): Promise<string> {
  const {analyse} = await import('chardet')
  // Markup, headers and numbers would outweigh the words.
  const words = sample.toString('latin1').match(/[@-~]?(?:[\x80-\xff][@-~]?)+/g) ?? []
  const isPossible = ({name}: {name: string}): boolean => {
    const encoding = ENCODINGS[name]
    return !encoding || readsWell(sample, encoding)
  }
  const [best, next] = analyse(Buffer.from(words.join(' '), 'latin1')).filter(isPossible)
  const found = best && ENCODINGS[best.name]
  const isClear = best && best.confidence >= LEAST_CONFIDENCE && best.confidence >= 1.25 * (next?.confidence ?? 0)
  if (found && isClear) return found[0]
  const fitting = Object.values(ENCODINGS).filter((encoding) => readsWell(sample, encoding))
  const names = [...fitting.map(([name]) => name), 'windows-1253', 'windows-1252']
  throw new Problem(
    `${label} is not UTF-8, and its encoding cannot be told for sure.`,
    `Name it with --encoding. It may be one of: ${names.join(', ')}.`,
  )
}
