import type {Context} from '../../context.ts'
import type {ElementName} from './element-names.ts'
import type {Role, SettingName} from './setting-names.ts'

export interface Link {
  href: string
  newTab?: boolean
  rel?: string
  /** The text that a packed link carries. */
  label?: string
}

export interface Image {
  url?: string
  /** The id of an attachment. */
  id?: number
  alt?: string
}

/** One piece of content in an element's settings. Parts that belong together share words of their `setting`. */
export type Part = {setting: SettingName} & (
  | {kind: Exclude<Role, 'image' | 'link'>; html: string; isGuess?: boolean}
  | {kind: 'images' | 'background'; images: Image[]}
  | {kind: 'recording' | 'file'; url: string}
  | {kind: 'link'; link: Link}
  | {kind: 'items'; items: Content[]}
)

export type PartOf<Kind extends Part['kind']> = Part & {kind: Kind}

/** What an element, or one of its repeated items, holds. */
export interface Content {
  parts: Part[]
  /** The tag that its settings give its title. */
  titleTag?: string
}

export const ofKind = <Kind extends Part['kind']>(parts: Part[], ...kinds: Kind[]): PartOf<Kind>[] =>
  parts.filter((part): part is PartOf<Kind> => (kinds as string[]).includes(part.kind))

export const hasKind = (parts: Part[], kind: Part['kind']): boolean => parts.some((part) => part.kind === kind)

/** The element whose parts are being written. */
export interface Owner {
  name: ElementName
  /** Its settings' choices, such as `warning` or `repeat`, with spaces between them. */
  choices(): string
  context: Context
  /** Adds paragraphs to a text, and expands its shortcodes. */
  richText(text: string): string
  /** The attachments that were not found. */
  missing: number[]
}
