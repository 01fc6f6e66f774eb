import {Icon} from '@sanity/icons'
import type {SVGProps} from 'react'
import {asFields, asObjects, asText, type Fields, lookUp} from '../lib/values.ts'
import type {Ui} from '../model/block.ts'
import {NESTED_CONTENT} from '../model/fields.ts'
import {ContentPreview} from './content-preview.tsx'
import {DECORATOR_LOOKS, EditorPlugins, FootnoteMarker} from './editor.tsx'
import {Origin} from './origin.tsx'
import {InputWithCaptions} from './table-caption.tsx'

const TABLE_EDITING = {input: InputWithCaptions, portableText: {plugins: EditorPlugins}}

/** The React components that a type needs, by its name. No field of the model has one of these names. */
const COMPONENTS = {
  replatformImported: {field: Origin},
  replatformContent: TABLE_EDITING,
  [NESTED_CONTENT]: TABLE_EDITING,
  footnote: {annotation: FootnoteMarker},
}

function iconAndPreview({name, fields}: Fields, {icon, select, describe, shows}: Ui): Fields {
  // `Icon` is what the majors of `@sanity/icons` in Studio 5 and 6 both export from their root.
  const options: Fields = {icon: (props: Omit<SVGProps<SVGSVGElement>, 'ref'>) => <Icon {...props} symbol={icon} />}
  if (!describe) return options
  const paths = select ?? asObjects(fields).map((field) => asText(field.name))
  const shown = (value: Fields): unknown => (shows === 'block' ? [{...value, _type: name}] : (value.content ?? []))
  options.preview = {
    select: Object.fromEntries(paths.map((path) => [path.replace(/.*\./, ''), path])),
    prepare: (value: Fields) => (shows ? {...describe(value), shown: shown(value)} : describe(value)),
  }
  if (shows) options.components = {preview: ContentPreview}
  return options
}

/** A definition of the model as the Studio takes it: with an icon, a preview and components in place of `ui`. */
export function withUi({ui, ...definition}: Fields): Fields {
  if (ui) Object.assign(definition, iconAndPreview(definition, ui as Ui))
  const components = lookUp<Fields>(COMPONENTS, asText(definition.name))
  if (components) definition.components = components
  if (definition.type !== 'block') return definition
  const marks = asFields(definition.marks)
  const decorators = asObjects(marks.decorators).map((mark) => ({
    ...mark,
    ...lookUp(DECORATOR_LOOKS, asText(mark.value)),
  }))
  return {...definition, marks: {...marks, decorators}}
}
