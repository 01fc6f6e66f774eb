import {defineArrayMember, defineType} from '@sanity/types'
import {containers} from './containers.ts'
import {buttons, citation, code, html, latex, separator} from './leaves.ts'
import {marks, noteMarks} from './marks.ts'
import {audio, embed, externalImage, file, gallery, image, inlineImage, video} from './media.ts'

const normal = {value: 'normal', title: 'Normal'}

const block = defineArrayMember({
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
  of: [inlineImage, latex],
})

// The objects are declared here and not globally, so that other plugins can register a `code` or a `table`.
const leaves = [
  block,
  image,
  gallery,
  embed,
  code,
  buttons,
  citation,
  separator,
  file,
  audio,
  video,
  externalImage,
  html,
  latex,
]

const caption = [defineArrayMember({type: 'block', styles: [normal], lists: [], marks, of: [inlineImage, latex]})]

const noteForms = new Map<object, object>()

/**
 * The same definitions for use inside a footnote, where there are no further footnotes.
 * The Studio's editor unrolls a type that contains itself, and with this many members it freezes the browser.
 */
function inNote<Definition>(definition: Definition): Definition
function inNote(value: unknown): unknown {
  if (value === marks) return noteMarks
  if (value === 'replatformCaption') return 'replatformNoteCaption'
  if (typeof value !== 'object' || value === null) return value
  if (!noteForms.has(value)) noteForms.set(value, withPartsInNote(value))
  return noteForms.get(value)
}

/** Typegen names a type for each copy of a definition, so one is copied only if it differs, and only once. */
function withPartsInNote(definition: object): object {
  const parts = Object.entries(definition).map(([key, part]) => [key, inNote(part)] as const)
  if (parts.every(([key, part]) => part === Reflect.get(definition, key))) return definition
  return Array.isArray(definition) ? parts.map(([, part]) => part) : Object.fromEntries(parts)
}

/** One type for each level of nesting, since containers nest at most two deep. */
export const portableTextTypes = [
  defineType({
    name: 'replatformContent',
    title: 'Content',
    type: 'array',
    of: [...leaves, ...containers('replatformNestedContent')],
  }),
  defineType({
    name: 'replatformNestedContent',
    title: 'Content',
    type: 'array',
    of: [...leaves, ...containers('replatformLeafContent')],
  }),
  defineType({name: 'replatformLeafContent', title: 'Content', type: 'array', of: leaves}),
  defineType({name: 'replatformCaption', title: 'Caption', type: 'array', of: caption}),
  defineType({name: 'replatformNoteContent', title: 'Note', type: 'array', of: inNote(leaves)}),
  defineType({name: 'replatformNoteCaption', title: 'Caption', type: 'array', of: inNote(caption)}),
]
