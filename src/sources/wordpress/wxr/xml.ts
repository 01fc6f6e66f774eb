import {Tokenizer} from 'htmlparser2'
import {MAX_ITEM_SIZE, PART_SIZE} from '../../../lib/io/sizes.ts'

/** Past the size limit, names are cut to this length, and tags are followed to this depth. */
const AFTER_LIMIT = 1000

export interface XmlHandler {
  open(tag: string, attributes: Record<string, string>): void
  text(part: string): void
  close(tag: string, isImplied: boolean): void
}

/** Adds up the memory that the record being read takes. */
export class RecordSizeMeter {
  size = 0

  get isOver(): boolean {
    return this.size > MAX_ITEM_SIZE
  }

  add(length: number): void {
    this.size += length + PART_SIZE
  }
}

/**
 * The tokenizer reports positions in the whole input, and a section can span chunks. This keeps the text that those
 * positions may still refer to. Of a section that is past the size limit, only the start is kept.
 */
class PendingText {
  #chunk = ''
  #chunkAt = 0
  #earlier = ''
  #earlierAt = 0
  #readTo = 0

  add(chunk: string): void {
    if (this.#readTo >= this.#chunkAt) {
      this.#earlier = this.#chunk.slice(this.#readTo - this.#chunkAt)
      this.#earlierAt = this.#readTo
    } else if (this.#earlier.length < MAX_ITEM_SIZE + 2 * AFTER_LIMIT) this.#earlier += this.#chunk
    this.#chunkAt += this.#chunk.length
    this.#chunk = chunk
  }

  skip(end: number): void {
    this.#readTo = end
  }

  take(start: number, end: number): string {
    this.#readTo = end
    const at = this.#chunkAt
    if (start >= at) return this.#chunk.slice(start - at, end - at)
    const earlier = this.#earlier.slice(start - this.#earlierAt, end - this.#earlierAt)
    return end > at ? earlier + this.#chunk.slice(0, end - at) : earlier
  }
}

/**
 * Returns the function that takes each chunk of XML. This stands in for htmlparser2's `Parser`, which would hold a
 * section or an attribute of any size, and takes quadratic time over unclosed tags.
 */
export function xmlReader(handler: XmlHandler, meter: RecordSizeMeter): (chunk: string) => void {
  const pending = new PendingText()
  const stack: string[] = []
  const openCounts = new Map<string, number>()
  let tag = ''
  let attributes: Record<string, string> = {}
  let attribute = ''
  let value = ''

  function takeName(start: number, end: number): string {
    const name = pending.take(start, end)
    meter.add(name.length)
    return meter.isOver ? Buffer.from(name.slice(0, AFTER_LIMIT)).toString() : name
  }

  function addToValue(part: string): void {
    meter.add(part.length)
    if (!meter.isOver) value += part
  }

  function open(): boolean {
    if (meter.isOver && stack.length > AFTER_LIMIT) return false
    stack.push(tag)
    openCounts.set(tag, (openCounts.get(tag) ?? 0) + 1)
    handler.open(tag, attributes)
    return true
  }

  function closeLast(isImplied: boolean): void {
    const name = stack.pop() ?? ''
    const count = openCounts.get(name) ?? 0
    if (count > 1) openCounts.set(name, count - 1)
    else openCounts.delete(name)
    handler.close(name, isImplied)
  }

  const skip = (_: number, end: number): void => pending.skip(end)
  const tokenizer = new Tokenizer(
    {xmlMode: true},
    {
      onopentagname(start, end) {
        tag = takeName(start, end)
        attributes = {}
      },
      onattribname(start, end) {
        attribute = takeName(start, end)
      },
      onattribdata: (start, end) => addToValue(pending.take(start, end)),
      onattribentity: (code) => addToValue(String.fromCodePoint(code)),
      onattribend() {
        if (!meter.isOver && !Object.hasOwn(attributes, attribute)) attributes[attribute] = value
        value = ''
      },
      onopentagend: open,
      onselfclosingtag() {
        if (open()) closeLast(true)
      },
      onclosetag(start, end) {
        const name = pending.take(start, end)
        if (stack.at(-1) !== name && !openCounts.has(name)) return
        while (stack.at(-1) !== name) closeLast(true)
        closeLast(false)
      },
      ontext: (start, end) => handler.text(pending.take(start, end)),
      oncdata: (start, end, closerLength) => handler.text(pending.take(start, end - closerLength)),
      ontextentity(code, end) {
        pending.skip(end)
        handler.text(String.fromCodePoint(code))
      },
      oncomment: skip,
      ondeclaration: skip,
      onprocessinginstruction: skip,
      onend() {},
    },
  )
  return (chunk) => {
    pending.add(chunk)
    tokenizer.write(chunk)
  }
}
