export type Decimal = '.' | ','

const PATTERNS = {
  '.': /^-?(?:0|[1-9]\d*|[1-9]\d{0,2}(?:[, '’]\d{3})+|(?=\.\d))(?:\.\d+)?(?:e[+-]\d+|(?<=\.\d+)e\d+)?$/i,
  ',': /^-?(?:0|[1-9]\d*|[1-9]\d{0,2}(?:[. '’]\d{3})+|(?=,\d))(?:,\d+)?(?:e[+-]\d+|(?<=,\d+)e\d+)?$/i,
}
/** Longer than any number written in full. The patterns take quadratic time over long runs of digits. */
const MAX_LENGTH = 400

/** The number that `text` is with this decimal sign. Text with leading zeros, or with too many digits, is no number. */
export function readNumber(text: string, decimal: Decimal): number | undefined {
  if (text.length > MAX_LENGTH) return undefined
  const plain = text
    .replace(/[\u00a0\u202f\uff0c-\uff19]/g, (character) => character.normalize('NFKC'))
    .replace(/^\u2212(.*)|^\((\d.*)\)$|^(\d.*)-$/, '-$1$2$3')
  if (!plain || plain === '-' || !PATTERNS[decimal].test(plain)) return undefined
  const digits = plain.replace(decimal === '.' ? /[, '’]/g : /[. '’]/g, '').replace(',', '.')
  const significant = (number: string): string => number.replace(/e.*|\D/gi, '').replace(/^0+|0+$/g, '')
  const isExact = digits.includes('.')
    ? significant(digits) === significant(String(Number(digits)))
    : Number.isSafeInteger(Number(digits))
  return isExact && Number.isFinite(Number(digits)) ? Number(digits) : undefined
}

export function readBoolean(text: string): boolean | undefined {
  return /^(true|yes|false|no)$/i.test(text) ? /^[ty]/i.test(text) : undefined
}

/** How spreadsheets and databases write a missing number or date. */
export const isMissing = (text: string): boolean => text === '' || /^(null|\\N|#?n\/a|na|nan|none|-|—)$/i.test(text)
