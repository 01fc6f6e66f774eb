import {type Fields, objectsIn} from '../lib/values.ts'
import {isTextBlock, type TypedObject, typedList} from '../model/portable-text.ts'
import type {Context} from './context.ts'
import {flatten} from './flatten.ts'
import {BUILT_IN} from './flow.ts'

/** Sanity limits a document's depth and a dataset's distinct attribute paths; each level multiplies the paths. */
const MAX_CONTAINER_DEPTH = 2

/** The objects inside a container that hold Portable Text, and the name of that field. */
function compartments(block: TypedObject): [Fields[], string] | undefined {
  if (block._type === 'table') return [typedList(block.rows).flatMap((row) => typedList(row.cells)), 'value']
  if (block._type === 'columns') return [typedList(block.columns), 'content']
  const holdsContent = block._type === 'details' || (block._type === 'callout' && BUILT_IN in block)
  return holdsContent ? [[block], 'content'] : undefined
}

export function limitNesting(blocks: TypedObject[], context: Context, room = MAX_CONTAINER_DEPTH): TypedObject[] {
  return blocks.flatMap((block) => {
    if (isTextBlock(block)) {
      for (const note of block.markDefs) {
        if (note._type === 'footnote') note.content = limitNesting(typedList(note.content), context, 0)
      }
    }
    const [holders, field] = compartments(block) ?? []
    if (!holders || !field) return [block]
    // The last level goes to a table rather than to the layout around it.
    const yieldsToTable =
      room === 1 && block._type !== 'table' && objectsIn(block, ({_type}) => _type === 'table').length > 0
    if (room === 0 || yieldsToTable) {
      context.warn({
        code: 'flattened',
        name: block._type,
        message: `A ${block._type} block was nested too deep for Sanity, so its content follows in reading order.`,
        advice: 'Check the layout in the Studio.',
      })
      return limitNesting(flatten(block), context, room)
    }
    for (const holder of holders)
      if (holder[field]) holder[field] = limitNesting(typedList(holder[field]), context, room - 1)
    return [block]
  })
}
