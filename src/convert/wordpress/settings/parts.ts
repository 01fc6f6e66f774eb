import type {Context} from '../../context.ts'
import type {Role} from './vocabulary.ts'

export interface Link {
  href: string
  newTab?: boolean
  rel?: string
  /** The text that a packed link carries. */
  label?: string
}

export interface Image {
  url?: string
  /** An attachment's. */
  id?: number
  alt?: string
}

/** One piece of content in an element's settings. */
export type Part = {
  /** The words of its setting's name, and the number in it. Parts that belong together share them. */
  words: string[]
  series: number
} & (
  | {kind: Extract<Role, 'title' | 'subtitle' | 'text' | 'figure' | 'button'>; html: string; isGuess?: boolean}
  | {kind: 'pictures' | 'background'; images: Image[]}
  | {kind: 'recording' | 'file'; url: string}
  | {kind: 'link'; link: Link}
  | {kind: 'items'; items: Content[]}
)

/** What an element, or one of its repeated items, holds. */
export interface Content {
  parts: Part[]
  /** The tag that its settings give its title. */
  titleTag?: string
}

export const ofKind = <Kind extends Part['kind']>(parts: Part[], ...kinds: Kind[]): (Part & {kind: Kind})[] =>
  parts.filter((part): part is Part & {kind: Kind} => (kinds as string[]).includes(part.kind))

/** What writing an element's parts needs. */
export interface Setup {
  /** The words of the element's name, with spaces between them. */
  name: string
  /** Its settings' choices, such as `warning` or `repeat`, with spaces between them. */
  choices: string
  context: Context
  /** Adds paragraphs to a text, and expands its shortcodes. */
  richText(text: string): string
  /** The attachments that were not found. */
  missing: number[]
}
