import type {Fields} from '../lib/values.ts'
import type {TypedObject} from './portable-text.ts'

// The declarations of `sanity-replatform/render` import this file, so it names none of Sanity's types.

/** What a block's renderings can call. */
export interface Writer {
  /** Renders a field that holds Portable Text or a string. */
  render(value: unknown): string
  /** The URL of an image or file, uploaded or not. */
  sourceOf(media: Fields): string
  /** Where a link, a button or a linked image leads. */
  targetOf(link: Fields): string
  /** Reports that a type has no rendering, and returns empty text. */
  missing(type: string): string
  allowHtml?: boolean
}

export interface HtmlWriter extends Writer {
  /** Like `render`, without a `<p>` around a single paragraph. */
  brief(value: unknown): string
  /** A `<figure>` of this markup and the block's caption. */
  figure(html: string, block: Fields, className?: string): string
  linkAttributes(link: Fields): Record<string, string>
}

export interface MarkdownWriter extends Writer {
  /** Escaped text on one line. */
  line(text: unknown): string
  link(markdown: string, url: string): string
  /** The parts that are not empty, with a blank line between them. */
  join(...parts: string[]): string
  fence(code: string, info: string): string
  /** For a block that Markdown cannot express. */
  asHtml(block: TypedObject): string
}
