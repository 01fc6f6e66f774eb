import {type Fields, isObject, unique} from '../lib/values.ts'
import {DECORATORS, isSpan, isTextBlock, span, type TextBlock, type TypedObject} from '../model/portable-text.ts'

interface KeyOptions {
  keyGenerator?: () => string
  /** Keeps the keys that the blocks came with, where they are unique. */
  keepKeys?: boolean
}

const rank = (mark: string): number => (DECORATORS.includes(mark) ? DECORATORS.indexOf(mark) : DECORATORS.length)
const inOrder = (marks: string[]): string[] =>
  marks.length > 1 ? unique(marks).sort((a, b) => rank(a) - rank(b)) : marks

/**
 * The last step of a conversion: one spelling for equal content, and a key on every item. Keys come from a counter,
 * also where a rule made its own, because a random key would make every later run rewrite the document.
 */
export function withKeys(blocks: TypedObject[], {keyGenerator, keepKeys}: KeyOptions = {}): TypedObject[] {
  const used = new Set<string>()
  let count = 0

  function newKey({_key}: Fields): string {
    if (!keepKeys && !keyGenerator) return `k${count++}`
    let key = keepKeys && typeof _key === 'string' ? _key : keyGenerator?.()
    while (!key || used.has(key)) key = `k${count++}`
    used.add(key)
    return key
  }

  /** Gives the final key for a mark of `block`, and puts each definition that is used in `markDefs`. */
  function markKeys(block: TextBlock, markDefs: Fields[]): (mark: string) => string {
    const definitions = new Map(block.markDefs.map((definition) => [definition._key, definition]))
    const keys = new Map<string, string>()
    return (mark) => {
      const definition = definitions.get(mark)
      if (!definition) return mark
      // Equal links share a definition; two footnotes with the same text stay two.
      const identity = definition._type === 'link' ? JSON.stringify({...definition, _key: ''}) : mark
      const key = keys.get(identity) ?? newKey(definition)
      if (!keys.has(identity)) markDefs.push(finishObject(definition, key))
      keys.set(identity, key)
      return key
    }
  }

  function finishText(block: TextBlock): Fields {
    const markDefs: Fields[] = []
    const finalMark = block.markDefs.length ? markKeys(block, markDefs) : (mark: string) => mark
    const children: Fields[] = []
    for (const child of block.children.length ? block.children : [span('')]) {
      if (!isSpan(child)) {
        children.push(finishObject(child, newKey(child)))
        continue
      }
      const marks = inOrder(child.marks.map(finalMark))
      const previous = children.at(-1)
      if (isSpan(previous) && previous.marks.join() === marks.join()) previous.text += child.text
      else children.push({_type: 'span', _key: newKey(child), text: child.text, marks})
    }
    return {markDefs, children}
  }

  function finishObject(object: Fields, key?: string): Fields {
    const finished: Fields = {}
    if (object._type !== undefined) finished._type = object._type
    if (key) finished._key = key
    const text = isTextBlock(object) ? finishText(object) : undefined
    for (const name of Object.keys(object)) {
      const value = object[name]
      const isFinished = name === '_key' || (text && (name === 'markDefs' || name === 'children'))
      if (!isFinished && value !== undefined) finished[name] = finish(value)
    }
    return Object.assign(finished, text)
  }

  function finish(value: unknown): unknown {
    if (Array.isArray(value)) return value.map((item) => (isObject(item) ? finishObject(item, newKey(item)) : item))
    return isObject(value) && !(value instanceof Date) ? finishObject(value) : value
  }

  return finish(blocks) as TypedObject[]
}
