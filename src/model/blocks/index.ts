import {asObjects, asText, type Fields, lookUp} from '../../lib/values.ts'
import type {Block} from '../block.ts'
import {NESTED_CONTENT} from '../fields.ts'
import {audio} from './audio.ts'
import {buttons} from './buttons.ts'
import {callout} from './callout.ts'
import {citation} from './citation.ts'
import {code} from './code.ts'
import {columns} from './columns.ts'
import {details} from './details.ts'
import {embed} from './embed.ts'
import {externalImage} from './external-image.ts'
import {file} from './file.ts'
import {gallery} from './gallery.ts'
import {html} from './html.ts'
import {image} from './image.ts'
import {inlineImage} from './inline-image.ts'
import {latex} from './latex.ts'
import {separator} from './separator.ts'
import {table} from './table.ts'
import {video} from './video.ts'

/** Every block by its `_type`, in the order of the Studio's insert menu. All other lists of blocks derive from it. */
export const BLOCKS = {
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
  table,
  columns,
  details,
  callout,
}

/** What can stand inside a paragraph. */
export const INLINE_OBJECTS = {inlineImage, latex}

export const ALL_OBJECTS: Record<string, Block> = {...BLOCKS, ...INLINE_OBJECTS}
export const BLOCK_OBJECTS = new Set(Object.keys(BLOCKS))

function findNestedPaths({fields}: Fields): string[][] {
  return asObjects(fields).flatMap((field) => {
    const name = asText(field.name)
    if (field.type === NESTED_CONTENT) return [[name]]
    return [field, ...asObjects(field.of)].flatMap(findNestedPaths).map((path) => [name, ...path])
  })
}

const NESTED_PATHS = Object.fromEntries(
  Object.entries(BLOCKS).map(([type, {schema}]) => [type, findNestedPaths({...schema})]),
)

/** The fields in which a block holds other blocks, such as `['rows', 'cells', 'value']`. Only a container has any. */
export const nestedPathsOf = (type: string): string[][] => lookUp(NESTED_PATHS, type) ?? []
