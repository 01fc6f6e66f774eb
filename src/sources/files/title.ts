import {capitalize} from '../../lib/text.ts'
import {asObjects, asText} from '../../lib/values.ts'
import {isTextBlock, plainText, type TypedObject} from '../../model/portable-text.ts'
import type {Page} from './page.ts'

const isHeading = ({style}: TypedObject): boolean => /^h\d$/.test(asText(style))
/** A logo, a row of badges or an alert may stand above the title. */
const isProse = (block: TypedObject): boolean => isTextBlock(block) && plainText([block]).trim() !== ''
/** A link to a page's `h1` leads to its top anyway. */
const holdsOnlyText = ({style, markDefs, children}: TypedObject): boolean =>
  asObjects(markDefs).every(({_type}) => _type === 'anchor' && style === 'h1') &&
  asObjects(children).every(({_type}) => _type === 'span')

function titleHeading(blocks: TypedObject[], isNote: boolean): TypedObject | undefined {
  const first = blocks.find(isHeading)
  const opensPage = first === blocks.find(isProse)
  // A note is known by its name, and its headings are those of its sections.
  if (isNote)
    return opensPage && first?.style === 'h1' && blocks.filter(({style}) => style === 'h1').length === 1
      ? first
      : undefined
  return opensPage || first?.style === 'h1' ? first : undefined
}

/** A name in which dashes stand for spaces is read as generators read it. */
const fromName = (name: string): string =>
  /^[\p{Ll}\d]+([-_][\p{Ll}\d]+)+$/u.test(name) && /\p{Ll}/u.test(name) ? capitalize(name.replace(/[-_]/g, ' ')) : name

/** A page's title, and its body without the heading that would show it twice. */
export function splitTitle(blocks: TypedObject[], {facts, vault}: Page): {title: string; content: TypedObject[]} {
  const isNote = vault !== undefined
  const heading = titleHeading(blocks, isNote)
  const text = heading ? plainText([heading]).replace(/\s+/g, ' ').trim() : ''
  const title = facts.title || text || (isNote ? facts.name : fromName(facts.name)) || 'Home'
  const isOneOfSections = heading?.style !== 'h1' && blocks.filter(({style}) => style === heading?.style).length > 1
  const isRepeat = heading !== undefined && text === title && holdsOnlyText(heading) && !isOneOfSections
  return {title, content: isRepeat ? blocks.filter((block) => block !== heading) : blocks}
}
