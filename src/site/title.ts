import {capitalize} from '../lib/text.ts'
import {asObjects, asText} from '../lib/values.ts'
import {isTextBlock, plainText, type TypedObject} from '../model/portable-text.ts'
import type {EntryItem} from './items.ts'

const isHeading = ({style}: TypedObject): boolean => /^h\d$/.test(asText(style))
/** A logo, a row of badges or an alert may stand above the title. */
const isProse = (block: TypedObject): boolean => isTextBlock(block) && plainText([block]).trim() !== ''
/** The anchor of an `h1` may go, since a link to it leads to the page's top anyway. */
const holdsOnlyText = ({style, markDefs, children}: TypedObject): boolean =>
  asObjects(markDefs).every(({_type}) => _type === 'anchor' && style === 'h1') &&
  asObjects(children).every(({_type}) => _type === 'span')

function titleHeading(blocks: TypedObject[], isNote: boolean): TypedObject | undefined {
  const first = blocks.find(isHeading)
  const opensPage = first === blocks.find(isProse)
  // A vault's note has its file's name as its title, so its headings usually belong to sections.
  if (isNote) {
    const isOnlyH1 = first?.style === 'h1' && blocks.filter(({style}) => style === 'h1').length === 1
    return opensPage && isOnlyH1 ? first : undefined
  }
  return opensPage || first?.style === 'h1' ? first : undefined
}

/** `first-race` gives "First race", as in generators. */
const fromName = (name: string): string =>
  /^[\p{Ll}\d]+([-_][\p{Ll}\d]+)+$/u.test(name) && /\p{Ll}/u.test(name) ? capitalize(name.replace(/[-_]/g, ' ')) : name

/** An entry's title, and its body without the heading that would repeat the title. */
export function splitTitle(blocks: TypedObject[], entry: EntryItem): {title: string; content: TypedObject[]} {
  if (!entry.titleInBody) return {title: entry.title, content: blocks}
  const {name, isNote} = entry.titleInBody
  const heading = titleHeading(blocks, isNote)
  const text = heading ? plainText([heading]).replace(/\s+/g, ' ').trim() : ''
  const title = entry.title || text || (isNote ? name : fromName(name)) || 'Home'
  const isOneOfSections = heading?.style !== 'h1' && blocks.filter(({style}) => style === heading?.style).length > 1
  const isRepeat = heading !== undefined && text === title && holdsOnlyText(heading) && !isOneOfSections
  return {title, content: isRepeat ? blocks.filter((block) => block !== heading) : blocks}
}
