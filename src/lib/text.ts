import {createHash} from 'node:crypto'

/** Decodes the escapes that are valid and leaves a bare `%` as it is. */
export function percentDecode(text: string): string {
  return text.replace(/(?:%[\da-f]{2})+/gi, (run) => {
    try {
      return decodeURIComponent(run)
    } catch {
      return run
    }
  })
}

const WORD = /[\p{L}\p{N}\p{M}]+/gu
/** Chinese and Japanese have no spaces, so each of their characters counts as a word. */
const WORD_OR_IDEOGRAPH =
  /[\p{sc=Han}\p{sc=Hiragana}\p{sc=Katakana}]|(?:(?![\p{sc=Han}\p{sc=Hiragana}\p{sc=Katakana}])[\p{L}\p{N}\p{M}])+/gu

export function wordsOf(text: string): string[] {
  // A variation selector only chooses how the sign before it is drawn.
  const word = /[\u2e80-\uffff]/.test(text) ? WORD_OR_IDEOGRAPH : WORD
  return (
    text
      .normalize('NFC')
      .replace(/[\ufe00-\ufe0f]/g, '')
      .toLowerCase()
      .match(word) ?? []
  )
}

export function slugify(text: string): string {
  const plain = text
    .normalize('NFD')
    .replace(/(?<=[a-z])\p{M}+/giu, '')
    .normalize('NFC')
    .toLowerCase()
  return (plain.replace(/['’]/g, '').match(/[\p{L}\p{N}\p{M}]+/gu) ?? []).join('-')
}

export function shortHash(text: string, length = 8): string {
  return createHash('sha256').update(text).digest('hex').slice(0, length)
}

/** A name that Sanity takes for a field or type: "Breed name" and "breed_name" give `breedName`. */
export function camelCase(text: string): string {
  const plain = text.normalize('NFKD').replace(/\p{M}/gu, '').replace(/ß/g, 'ss').replace(/['’]/g, '')
  const words = plain
    .replace(/([a-z\d])([A-Z])/g, '$1 $2')
    .toLowerCase()
    .match(/[a-z\d]+/g)
  if (!words) return `field${shortHash(text, 6)}`
  if (/^\d/.test(words.join(''))) words.unshift('field')
  return words.map((word, index) => (index ? capitalize(word) : word)).join('')
}

/** The words of a name in code: `cardTitle2` and `card_title_2` give card, title and 2. */
export function nameWords(name: string): string[] {
  return (name.match(/[A-Z]+(?![a-z])|[A-Z]?[a-z]+|\d+/g) ?? []).map((word) => word.toLowerCase())
}

/** A key without its case and separators, so that `pubDate` equals `pub_date`. */
export const plainKey = (key: string): string => key.toLowerCase().replace(/[_-]/g, '')

export function capitalize(text: string): string {
  return text.charAt(0).toUpperCase() + text.slice(1)
}

export function plural(count: number, noun: string, many = `${noun}s`): string {
  return `${count.toLocaleString('en')} ${count === 1 ? noun : many}`
}

export function shorten(text: string, length = 120): string {
  return text.length > length ? `${text.slice(0, length - 1).toWellFormed()}…` : text
}
