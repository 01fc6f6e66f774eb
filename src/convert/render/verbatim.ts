import {buildMarksTree} from '@portabletext/toolkit'
import {asFields, type Fields, isObject} from '../../lib/values.ts'
import {isTextBlock, type TypedObject} from '../../model/portable-text.ts'

// Version 1 of `@portabletext/markdown` writes a span's text as it is, and version 2 escapes it. Both leave alone text
// that is already in a tree of marks, so that one escaping serves both.

const spansOfTree = new WeakMap<object, unknown>()

/** The block with its spans as a tree of marks, whose text the library writes as it is. */
export function verbatim(block: TypedObject): TypedObject {
  if (!isTextBlock(block)) return block
  const children = buildMarksTree(block as Parameters<typeof buildMarksTree>[0])
  spansOfTree.set(children, block.children)
  return {...block, children}
}

function withSpans(value: unknown): unknown {
  const spans = spansOfTree.get(asFields(value).children as object)
  return spans ? {...asFields(value), children: spans} : value
}

/** A user's renderers, which are given blocks with spans and not with the tree. */
export function seeingSpans<Renderers>(renderers: Renderers): Renderers
export function seeingSpans(renderers: unknown): unknown {
  const mapped = (fields: Fields, change: (value: unknown) => unknown): Fields =>
    Object.fromEntries(Object.entries(fields).map(([name, value]) => [name, change(value)]))
  if (typeof renderers === 'function') return (props: unknown) => renderers(mapped(asFields(props), withSpans))
  return isObject(renderers) ? mapped(renderers, seeingSpans) : renderers
}
