import {DEFAULT_ANNOTATIONS, DEFAULT_DECORATORS} from 'sanity'
import {asFields, asObjects, type Fields} from '../lib/values.ts'
import {mapDefinition, nameOf, union} from '../model/definitions.ts'
import {altFieldIn} from '../model/portable-text.ts'
import type {EditableTypes} from './editable-types.ts'

const byValue = ({value}: Fields): unknown => value

/** The user's member for a built-in member: of the same name, or built on that type, as a `figure` is on `image`. */
function counterpartOf(ours: Fields, members: Fields[], types: EditableTypes): Fields | undefined {
  const name = nameOf(ours)
  const buildsOnIt = (member: Fields): boolean => types.chainOf(member).some(({type}) => type === name)
  // A member built on `file` is mostly for one kind of file, such as videos.
  return members.find((member) => nameOf(member) === name) ?? (name === 'file' ? undefined : members.find(buildsOnIt))
}

function mergeMembers(members: unknown, ours: unknown, types: EditableTypes): Fields[] {
  const merged = asObjects(members)
  for (const member of asObjects(ours)) {
    const theirs = counterpartOf(member, asObjects(members), types)
    if (theirs) mergeDefinition(types.resolve(theirs), member, types)
    else merged.push(member)
  }
  return merged
}

function mergeBlock(theirs: Fields, ours: Fields, types: EditableTypes): void {
  // Left out, styles and lists are Sanity's defaults, which equal the built-in styles and lists.
  if (theirs.styles) theirs.styles = union(theirs.styles, ours.styles, byValue)
  if (theirs.lists) theirs.lists = union(theirs.lists, ours.lists, byValue)
  const marks = asFields(theirs.marks)
  const annotations = marks.annotations ?? asObjects(DEFAULT_ANNOTATIONS).map((annotation) => mapDefinition(annotation))
  theirs.marks = {
    ...marks,
    decorators: union(marks.decorators ?? DEFAULT_DECORATORS, asFields(ours.marks).decorators, byValue),
    annotations: mergeMembers(annotations, asFields(ours.marks).annotations, types),
  }
  theirs.of = mergeMembers(theirs.of, ours.of, types)
}

function mergeFields(theirs: Fields, ours: Fields[], types: EditableTypes): void {
  for (const field of asObjects(theirs.fields)) {
    const same = ours.find(({name}) => name === field.name)
    if (same) mergeDefinition(types.resolve(field), same, types)
  }
  const hasAlt = altFieldIn(asObjects(theirs.fields).map(nameOf)) !== undefined
  const wanted = hasAlt ? ours.filter(({name}) => name !== 'alt') : ours
  theirs.fields = union(theirs.fields, wanted)
}

/** Adds to the user's definition whatever only the built-in definition has. */
function mergeDefinition(theirs: Fields, ours: Fields, types: EditableTypes): void {
  // A user's `table`, such as that of `@sanity/table`, has other rows and its own editor.
  if (theirs.type !== ours.type || ours.name === 'table') return
  if (ours.type === 'block') mergeBlock(theirs, ours, types)
  else if (ours.type === 'array') theirs.of = mergeMembers(theirs.of, ours.of, types)
  else if (ours.type === 'reference') theirs.to = union([theirs.to].flat(), ours.to)
  else if (ours.fields) mergeFields(theirs, asObjects(ours.fields), types)
}

/** Gives one of the user's Portable Text types every style, mark and block of the built-in `content`. */
export function extendRichText(theirs: Fields, content: Fields, types: EditableTypes): void {
  const hadTable = counterpartOf({name: 'table'}, asObjects(theirs.of), types) !== undefined
  mergeDefinition(theirs, content, types)
  if (hadTable) return
  const [own, ours] = [asFields(theirs.components), asFields(content.components)]
  // Editing a table in place takes both of these components. Without them, it is edited in a dialog.
  if (!own.input && !own.portableText) theirs.components = {...own, ...ours}
}
