import type {ArrayOfType, SchemaTypeDefinition} from '@sanity/types'
import {BLOCKS, INLINE_OBJECTS, nestedPathsOf} from './blocks/index.ts'
import {NESTED_CONTENT} from './fields.ts'
import {marks, marksInFootnotes} from './marks.ts'

const normal = {value: 'normal', title: 'Normal'}
const inlineObjects = Object.values(INLINE_OBJECTS).map(({schema}) => schema)

const textBlock: ArrayOfType = {
  type: 'block',
  styles: [
    normal,
    ...[1, 2, 3, 4, 5, 6].map((level) => ({value: `h${level}`, title: `Heading ${level}`})),
    {value: 'blockquote', title: 'Quote'},
  ],
  lists: [
    {value: 'bullet', title: 'Bulleted list'},
    {value: 'number', title: 'Numbered list'},
  ],
  marks,
  of: inlineObjects,
}

// Blocks are members of these types and not global types, so that other plugins can register a `code` or a `table`.
const blocks = Object.values(BLOCKS).map(({schema}) => schema)
const containers = blocks.filter(({name}) => nestedPathsOf(name).length)
const leaves = [textBlock, ...blocks.filter((block) => !containers.includes(block))]
const caption: ArrayOfType[] = [{type: 'block', styles: [normal], lists: [], marks, of: inlineObjects}]

/**
 * A function that swaps each of these values for its replacement, anywhere in a list of members.
 * Typegen names a type for each copy of a definition, so a definition is copied only if it changes, and only once.
 */
function swapping(...swaps: [value: unknown, replacement: unknown][]): (members: ArrayOfType[]) => ArrayOfType[] {
  const swapped = new Map(swaps)
  function swap(value: unknown): unknown {
    if (swapped.has(value)) return swapped.get(value)
    if (typeof value !== 'object' || value === null) return value
    const parts = Object.entries(value).map(([key, part]) => [key, swap(part)] as const)
    if (parts.every(([key, part]) => part === Reflect.get(value, key))) return value
    swapped.set(value, Array.isArray(value) ? parts.map(([, part]) => part) : Object.fromEntries(parts))
    return swapped.get(value)
  }
  return (members) => swap(members) as ArrayOfType[]
}

// No type may contain itself: the Studio's editor unrolls such a type, and with this many members the browser freezes.
// So each level of containers has a type, and a footnote holds no further footnotes.
const atLastLevel = swapping([NESTED_CONTENT, 'replatformLeafContent'])
const inFootnote = swapping([marks, marksInFootnotes], ['replatformCaption', 'replatformNoteCaption'])

export const portableTextTypes: SchemaTypeDefinition[] = [
  {name: 'replatformContent', title: 'Content', type: 'array', of: [...leaves, ...containers]},
  {name: NESTED_CONTENT, title: 'Content', type: 'array', of: [...leaves, ...atLastLevel(containers)]},
  {name: 'replatformLeafContent', title: 'Content', type: 'array', of: leaves},
  {name: 'replatformCaption', title: 'Caption', type: 'array', of: caption},
  {name: 'replatformNoteContent', title: 'Note', type: 'array', of: inFootnote(leaves)},
  {name: 'replatformNoteCaption', title: 'Caption', type: 'array', of: inFootnote(caption)},
]
