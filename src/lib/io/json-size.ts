import {MAX_ITEM_SIZE, PART_SIZE, readUpTo, tooLarge} from './sizes.ts'

const codeOf = (character: string): number => character.charCodeAt(0)
const QUOTE = codeOf('"')
const BACKSLASH = codeOf('\\')
const SLASH = codeOf('/')
const STAR = codeOf('*')
const LINE_FEED = codeOf('\n')
const MARKS = new Set([...'[]{},'].map(codeOf))

/** Finds the brackets and commas of JSON that comes in chunks. Strings and comments are skipped. */
export class JsonMarks {
  #within: 'string' | 'line comment' | 'block comment' | undefined
  #previous = 0

  scan(chunk: string, onMark: (mark: string, at: number) => void): void {
    let within = this.#within
    let previous = this.#previous
    for (let at = 0; at < chunk.length; at++) {
      const code = chunk.charCodeAt(at)
      const before = within
      if (within === 'string') {
        if (code === QUOTE && previous !== BACKSLASH) within = undefined
      } else if (within === 'line comment') {
        if (code === LINE_FEED) within = undefined
      } else if (within === 'block comment') {
        if (code === SLASH && previous === STAR) within = undefined
      } else if (code === QUOTE) within = 'string'
      else if (previous === SLASH && code === SLASH) within = 'line comment'
      else if (previous === SLASH && code === STAR) within = 'block comment'
      else if (MARKS.has(code)) onMark(chunk.charAt(at), at)
      // A character that is escaped, or that opens or closes something, is not the start of another pair.
      previous = within !== before || (within === 'string' && previous === BACKSLASH) ? 0 : code
    }
    this.#within = within
    this.#previous = previous
  }
}

/** Whether JSON is past the limit for one item, by its length or by the number of its values. */
export function isTooLargeToParse(json: string): boolean {
  let size = json.length
  if (size <= MAX_ITEM_SIZE && size * (1 + PART_SIZE) > MAX_ITEM_SIZE)
    new JsonMarks().scan(json, () => {
      size += PART_SIZE
    })
  return size > MAX_ITEM_SIZE
}

/** The text of a JSON answer that is parsed whole. The limit applies after decompression. */
export async function readAnswer({body}: {body: unknown}, advice: string): Promise<string> {
  // The types of the global `fetch` do not know that a body can be iterated.
  const bytes = await readUpTo(body as AsyncIterable<Uint8Array> | null, MAX_ITEM_SIZE)
  const text = bytes && new TextDecoder().decode(bytes)
  if (text === undefined || isTooLargeToParse(text)) throw tooLarge('The answer', advice)
  return text
}
