import type {Warning} from '../lib/warning.ts'
import type {TypedObject} from '../model/portable-text.ts'

/** Any object with a `_type`. */
// The second member lets object literals carry fields of their own; the first admits interfaces.
export type Produced = {_type: string} | TypedObject

type RuleResult = Produced | Produced[] | undefined

/** Marks an object as a block of its own, so that it splits the paragraph around it. */
type MakeBlock = (object: TypedObject) => {_type: string; block: TypedObject}

/** A rule of `@portabletext/block-tools`. */
export interface Rule {
  deserialize(node: Node, next: (nodes: Node | Node[] | NodeList) => RuleResult, block: MakeBlock): RuleResult
}

/** Converts a shortcode or a block. It returns what a rule returns, or a string of HTML. */
export type Handler<Attribute = unknown> = (
  source: {name: string; attributes: Record<string, Attribute>; content: string},
  next: (content?: string) => TypedObject[],
  block: MakeBlock,
) => RuleResult | string

export interface Attachment {
  url: string
  alt?: string
  /** HTML. */
  caption?: string
  title?: string
}

/** What stored WordPress content refers to but does not hold. */
export interface Lookups {
  attachment?(id: number): Attachment | undefined
  /** The ids of the media attached to this post, for a `[gallery]` without `ids`. */
  attachedMedia?(): number[] | undefined
  /** The stored content of a reusable block. */
  reusableBlock?(id: number): string | undefined
  /** The post's value for a key of its meta, for a block that is bound to it. */
  meta?(key: string): string | undefined
  /** The stored content that a plugin's shortcode or block stands for, such as the table of `[table id=1 /]`. */
  output?(name: string, attributes: Record<string, unknown>): string | undefined
  featuredImage?(): Attachment | undefined
  footnotes?(): {id: string; content: string}[] | undefined
}

/** What every import passes on to `convert`. */
export interface ConversionOptions {
  /** Tried before the built-in rules. */
  rules?: Rule[]
  shortcodes?: Record<string, Handler<string>>
  blocks?: Record<string, Handler>
  keyGenerator?: () => string
  /** What happens to empty paragraphs: all go (the default), all stay, or one of each run stays. */
  whitespaceMode?: 'remove' | 'preserve' | 'normalize'
}

export interface ConvertOptions extends ConversionOptions {
  /** Default: `html`. */
  from?: 'html' | 'wordpress' | 'markdown'
  /** Relative URLs resolve against it. */
  baseUrl?: string
  lookups?: Lookups
  /** The same body as WordPress rendered it. It supplies what plugins put out. */
  rendered?: string
  /** A Portable Text type, defined or compiled, or the list of a Studio's types. The output fits it. */
  schema?: object
}

export interface Conversion {
  blocks: TypedObject[]
  warnings: Warning[]
}
