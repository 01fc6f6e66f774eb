import type {IconSymbol} from '@sanity/icons'
import type {ArrayOfType, ObjectDefinition} from '@sanity/types'
import {asList, type Fields} from '../lib/values.ts'
import type {TypedObject} from './portable-text.ts'
import type {HtmlWriter, MarkdownWriter} from './writers.ts'

/** How the Studio shows a type. It is plain data, of which the plugin makes the `icon` and the `preview`. */
export interface Ui {
  icon: IconSymbol
  describe?(value: Fields): {title: string; subtitle?: string; media?: unknown}
  /** The paths that `describe` gets, each under its last part. Default: every field. */
  select?: string[]
  /** What the editor renders below the preview: the whole block, or only its `content` field. */
  shows?: 'block' | 'content'
}

/** The schema of a block, of a part of a block, or of an annotation. */
export type Member = ArrayOfType<'object' | 'image' | 'file'> & {name: string; ui: Ui}

type ObjectDetails = Pick<ObjectDefinition, 'fields' | 'description' | 'preview'> & {ui: Ui}

export function objectType(name: string, title: string, details: ObjectDetails): Member {
  return {name, title, type: 'object', ...details}
}

/** All that the package knows of one kind of object in Portable Text. */
export interface Block {
  /** A block with a field of the type `NESTED_CONTENT`, at any depth, is a container. */
  schema: Member
  /** Studios often have another type of this name, so only an object from a built-in rule counts as this block. */
  hasCommonName?: boolean
  /** Fields that repeat what another field holds, by `_type`. A user's type may lack them without a warning. */
  repeatedFields?: Record<string, string[]>
  /**
   * The block as simpler blocks, for a type that lacks it and for nesting that is too deep. The caption is added.
   * Default: a link to the block's URL, or else the text of its fields.
   */
  fallback?(block: TypedObject): TypedObject[] | undefined
  /** Uses the class names that `convert` knows, so that the markup converts back to the same block. */
  html(block: Fields, write: HtmlWriter, isInline: boolean): string
  markdown(block: Fields, write: MarkdownWriter, isInline: boolean): string
}

/** The preview of a block that is a list of `items`. */
export function counted(title: string, items: unknown, noun: string): {title: string; subtitle: string} {
  const {length} = asList(items)
  return {title, subtitle: `${length} ${noun}${length === 1 ? '' : 's'}`}
}
