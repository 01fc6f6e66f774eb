import {buildMarksTree} from '@portabletext/toolkit'
import {asFields, isObject, mapFields} from '../../lib/values.ts'
import type {TextBlock, TypedObject} from '../../model/portable-text.ts'

// Version 1 of `@portabletext/markdown` writes a span's text as it is, and version 2 escapes it. Both leave alone text
// that is already in a tree of marks, so that one escaping serves both.

const spansOfTree = new WeakMap<object, unknown>()

/** The block with its spans as a tree of marks, whose text the library writes as it is. */
export function verbatim(block: TextBlock): TypedObject {
  const children = buildMarksTree(block as Parameters<typeof buildMarksTree>[0])
  spansOfTree.set(children, block.children)
  return {...block, children}
}

function withSpans(value: unknown): unknown {
  const spans = spansOfTree.get(asFields(value).children as object)
  return spans ? {...asFields(value), children: spans} : value
}

/** Wraps a user's renderers, so that they get each block with its spans and not with the tree. */
export function seeingSpans<Renderers>(renderers: Renderers): Renderers
export function seeingSpans(renderers: unknown): unknown {
  if (typeof renderers === 'function') return (props: unknown) => renderers(mapFields(asFields(props), withSpans))
  return isObject(renderers) ? mapFields(renderers, seeingSpans) : renderers
}
