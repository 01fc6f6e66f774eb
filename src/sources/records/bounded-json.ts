import {JsonMarks} from '../../lib/io/json-size.ts'
import {HEAP_SIZE, MAX_ITEM_SIZE, MAX_JSON_SIZE, PART_SIZE} from '../../lib/io/sizes.ts'
import {objectsIn} from '../../lib/values.ts'

const LEFT_OUT = 'replatform.tooLarge'
/** Parsed, a short value takes several times its text. */
const MAX_MARKS = HEAP_SIZE / 40

/** JSON text with a stand-in for each record that is past the limit. A record is a member of an outermost list. */
export class BoundedJson {
  text = ''
  /** False when the JSON is too large even without those records. `text` is then only its start. */
  isWhole = true
  #hasLeftOut = false
  /** How many brackets are open, from the outermost list on. */
  #depth = 0
  /** The unfinished member, which is not yet in `text`, and the number of its brackets and commas. */
  #member = ''
  #memberMarks = 0
  #marksKept = 0

  static async read(chunks: AsyncIterable<string>): Promise<BoundedJson> {
    const json = new BoundedJson()
    const marks = new JsonMarks()
    for await (const chunk of chunks) {
      json.#add(chunk, marks)
      json.isWhole = json.text.length <= MAX_JSON_SIZE && json.#marksKept <= MAX_MARKS
      if (!json.isWhole) return json
    }
    json.#keepMember()
    return json
  }

  lacksPartOf(record: unknown): boolean {
    return this.#hasLeftOut && objectsIn(record, (object) => LEFT_OUT in object).length > 0
  }

  get #isMemberTooLarge(): boolean {
    return this.#member.length + this.#memberMarks * PART_SIZE > MAX_ITEM_SIZE
  }

  #add(chunk: string, marks: JsonMarks): void {
    // The part of the chunk from `start` to `end` holds only whole members, and goes straight into `text`.
    let start: number | undefined = this.#depth ? undefined : 0
    let end = 0
    marks.scan(chunk, (mark, at) => {
      this.#memberMarks++
      const isEdge = this.#depth ? this.#depth === 1 && (mark === ',' || mark === ']') : mark === '['
      if (mark === '[' || (this.#depth && mark === '{')) this.#depth++
      else if (this.#depth && mark !== ',') this.#depth--
      if (!isEdge) return
      if (start === undefined) {
        if (!this.#isMemberTooLarge) this.#member += chunk.slice(0, at)
        this.#keepMember()
        start = at
      }
      this.#countMarks()
      end = at + 1
    })
    if (!this.#depth) {
      this.#keepMember()
      end = chunk.length
    }
    this.text += chunk.slice(start, end)
    if (!this.#isMemberTooLarge) this.#member += chunk.slice(end)
  }

  #keepMember(): void {
    if (this.#isMemberTooLarge) {
      this.#hasLeftOut = true
      this.#member = `{"${LEFT_OUT}":true}`
      this.#memberMarks = 0
    }
    this.text += this.#member
    this.#member = ''
    this.#countMarks()
  }

  #countMarks(): void {
    this.#marksKept += this.#memberMarks
    this.#memberMarks = 0
  }
}
