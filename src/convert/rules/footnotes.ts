import {percentDecode} from '../../lib/text.ts'
import {span} from '../../model/portable-text.ts'
import type {Context, ElementRule} from '../context.ts'
import {attribute, closest, findAll, type HtmlElement, named, textOf} from '../dom.ts'

const isNoteArea = (element: HtmlElement): boolean =>
  /footnote|endnote/i.test(['class', 'id', 'role', 'style'].map((name) => attribute(element, name)).join(' '))

const targetOf = (link: HtmlElement): string => percentDecode(/^#(.+)/.exec(attribute(link, 'href'))?.[1] ?? '')
const namesOf = (element: HtmlElement): string[] =>
  [attribute(element, 'id'), attribute(element, 'name')].filter(Boolean)

const isWithin = (element: HtmlElement, holder: HtmlElement): boolean =>
  element === holder || closest(element, (ancestor) => ancestor === holder) !== undefined

/** The note that an anchor names: the anchor itself, or in Word and Google Docs the element around it. */
function noteAt(anchor: HtmlElement, name: string): HtmlElement | undefined {
  if (/^_?(ftnt?|edn)\d+$/.test(name)) return anchor.localName === 'div' ? anchor : closest(anchor, named('div'))
  const isNote = named('li', 'div', 'p', 'aside')
  if (isNote(anchor)) return closest(anchor, isNoteArea) || (isNoteArea(anchor) && /\d/.test(name)) ? anchor : undefined
  const item = anchor.parentElement
  // Substack
  if (item && attribute(anchor, 'class') === 'footnote-number') return item
  return item?.localName === 'li' && !textOf(anchor) && closest(item, isNoteArea) ? item : undefined
}

/** Pairs markers with their notes and takes those notes out of the body. A note that nothing points at stays. */
export function collectFootnotes(body: HtmlElement, context: Context): void {
  const elements = findAll(body, () => true)
  const anchors = new Map(elements.flatMap((element) => namesOf(element).map((name) => [name, element] as const)))
  const areas = new Set<HtmlElement>()
  for (const marker of elements.filter(named('a'))) {
    const anchor = anchors.get(targetOf(marker))
    const note = anchor && noteAt(anchor, targetOf(marker))
    // A marker that has left the body is inside a note, and could point back at that note.
    if (!note || isWithin(marker, note) || !isWithin(marker, body) || !/^.{1,12}$/.test(textOf(marker))) continue
    context.footnotes.set(marker, note)
    const markerNames = [marker, marker.parentElement ?? marker].flatMap(namesOf)
    for (const link of findAll(note, named('a'))) {
      if (markerNames.includes(targetOf(link)) || (targetOf(link) && /^[↩↑^]/.test(textOf(link)))) link.remove()
    }
    for (let area = closest(note, isNoteArea); area; area = closest(area, isNoteArea)) areas.add(area)
    note.remove()
  }
  // An emptied list of notes leaves its `<hr>` behind.
  for (const area of areas) {
    if (textOf(area)) continue
    if (area.previousElementSibling?.localName === 'hr') area.previousElementSibling.remove()
    for (const rule of findAll(area, named('hr'))) rule.remove()
  }
}

export const footnoteRule: ElementRule = ({element, name}, context) => {
  const note = name === 'a' ? context.footnotes.get(element) : undefined
  if (!note) return undefined
  context.footnotes.delete(element)
  return [span(textOf(element), [context.annotate({_type: 'footnote', content: context.content(note)})])]
}
