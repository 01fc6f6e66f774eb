import {type Fields, lookUp, objectsIn} from '../lib/values.ts'
import {ALL_OBJECTS, nestedPathsOf} from '../model/blocks/index.ts'
import {isTextBlock, isTyped, type TypedObject, typedList} from '../model/portable-text.ts'
import type {Context} from './context.ts'
import {flatten} from './flatten.ts'
import {BUILT_IN} from './flow.ts'

/** Sanity limits a document's depth and a dataset's distinct attribute paths; each level multiplies the paths. */
const MAX_CONTAINER_DEPTH = 2

function isContainer(block: TypedObject): boolean {
  if (!nestedPathsOf(block._type).length) return false
  return BUILT_IN in block || !lookUp(ALL_OBJECTS, block._type)?.hasCommonName
}

/** Limits the blocks at the end of a path, which may lead through lists. A user's own value of another form stays. */
function limitAt(holder: Fields, [field = '', ...rest]: string[], context: Context, levels: number): void {
  const value = holder[field]
  if (rest.length) for (const part of typedList([value].flat())) limitAt(part, rest, context, levels)
  else if (Array.isArray(value) && value.every(isTyped)) holder[field] = limitNesting(value, context, levels)
}

/** Flattens the containers that are nested more than `levels` deep. A footnote holds no container. */
export function limitNesting(blocks: TypedObject[], context: Context, levels = MAX_CONTAINER_DEPTH): TypedObject[] {
  return blocks.flatMap((block) => {
    if (isTextBlock(block)) {
      for (const mark of block.markDefs)
        if (mark._type === 'footnote') mark.content = limitNesting(typedList(mark.content), context, 0)
    }
    if (!isContainer(block)) return [block]
    // The last level goes to a table rather than to the layout around it.
    const yieldsToTable =
      levels === 1 && block._type !== 'table' && objectsIn(block, ({_type}) => _type === 'table').length > 0
    if (levels === 0 || yieldsToTable) {
      context.warn({
        code: 'flattened',
        name: block._type,
        message: `A ${block._type} block was nested too deep for Sanity, so its content follows in reading order.`,
        advice: 'Check the layout in the Studio.',
      })
      return limitNesting(flatten(block), context, levels)
    }
    for (const path of nestedPathsOf(block._type)) limitAt(block, path, context, levels - 1)
    return [block]
  })
}
