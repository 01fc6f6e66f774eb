import {element} from '../../../lib/markup.ts'
import {IDENTITY_ELEMENTS, MAX_IDENTITY_LENGTH, withIdentityOnly} from './too-large.ts'
import {RecordSizeMeter, xmlReader} from './xml.ts'
import type {XmlRecord} from './xml-record.ts'

/** How the text of a file ended. */
export interface Ending {
  sawRoot: boolean
  isWhole: boolean
  lines: number
  /** The item that was being read when the text ended. */
  unfinished?: XmlRecord
}

/** The usual prefix for each namespace. A file may declare other prefixes. */
const NAMESPACES: [RegExp, string][] = [
  [/wordpress\.org\/export\/[\d.]+\/excerpt/, 'excerpt'],
  [/wordpress\.org\/export\//, 'wp'],
  [/purl\.org\/rss\/1\.0\/modules\/content/, 'content'],
  [/purl\.org\/dc\/elements/, 'dc'],
]
/** The elements that hold other elements. All the rest hold text. */
const CONTAINERS = new Set(
  'item image wp:author wp:category wp:tag wp:term wp:postmeta wp:termmeta wp:commentmeta wp:comment'.split(' '),
)
/** XML forbids these characters, and WordPress exports them all the same. */
const CONTROL_CHARACTERS = /[^\t\n\r -\uffff]/g
/** A term, a meta row or a comment takes about as much memory as this many characters. */
const CHILD_SIZE = 100

/** Streams an export's records to `onRecord`. The parser forgives what real files get wrong, and expands no entity. */
export async function readRecords(
  text: AsyncIterable<string>,
  onRecord: (record: XmlRecord, size: number) => void,
): Promise<Ending> {
  const prefixes = new Map<string, string>()
  const open: XmlRecord[] = []
  const ending: Ending = {sawRoot: false, isWhole: false, lines: 1}
  /** Open elements inside a value: markup that someone did not escape. */
  let strayDepth = 0
  const meter = new RecordSizeMeter()

  function notePrefixes(attributes: Record<string, string>): void {
    for (const [name, url] of Object.entries(attributes)) {
      const usual = NAMESPACES.find(([pattern]) => pattern.test(url))?.[1]
      if (usual) prefixes.set(name.replace('xmlns:', ''), usual)
    }
  }

  function usualName(tag: string): string {
    const colon = tag.indexOf(':')
    const usual = colon > 0 && prefixes.get(tag.slice(0, colon))
    return usual && !tag.startsWith(`${usual}:`) ? usual + tag.slice(colon) : tag
  }

  function addText(current: XmlRecord, part: string): void {
    meter.add(part.length)
    if (!meter.isOver) current.text += part
    // A copy, since a slice would keep all of the oversized text in memory.
    else if (current.text.length < MAX_IDENTITY_LENGTH)
      current.text += Buffer.from(part.slice(0, MAX_IDENTITY_LENGTH)).toString()
  }

  function addChild(parent: XmlRecord, child: XmlRecord): void {
    if (CONTAINERS.has(child.name) || child.name === 'category') {
      meter.add(CHILD_SIZE)
      if (!meter.isOver) parent.children.push(child)
    } else if (!meter.isOver || IDENTITY_ELEMENTS.has(child.name)) parent.values[child.name] = child.text
  }

  const write = xmlReader(
    {
      open(tag, attributes) {
        const current = open.at(-1)
        if (current && !CONTAINERS.has(current.name)) {
          addText(current, element(tag, attributes))
          strayDepth++
        } else if (tag === 'rss' || tag === 'channel') {
          ending.isWhole = false
          notePrefixes(attributes)
          if (!current) meter.size = 0
        } else open.push({name: usualName(tag), text: '', attributes, values: {}, children: []})
      },
      text(part) {
        const current = open.at(-1)
        if (current && !CONTAINERS.has(current.name)) addText(current, part)
      },
      close(tag, isImplied) {
        const current = open.at(-1)
        if (strayDepth && current) {
          strayDepth--
          if (!isImplied) addText(current, `</${tag}>`)
          return
        }
        if (!current) {
          ending.isWhole = true
          return
        }
        open.pop()
        const parent = open.at(-1)
        if (parent) return addChild(parent, current)
        if (meter.isOver) onRecord(withIdentityOnly(current), 0)
        else onRecord(current, meter.size)
        meter.size = 0
      },
    },
    meter,
  )

  // PHP notices can come before the XML.
  let preamble = ''
  for await (const chunk of text) {
    for (let at = chunk.indexOf('\n'); at >= 0; at = chunk.indexOf('\n', at + 1)) ending.lines++
    let clean = chunk.replace(CONTROL_CHARACTERS, '')
    if (!ending.sawRoot) {
      preamble = preamble.slice(-4) + clean
      const start = preamble.search(/<rss[\s>]/)
      if (start < 0) continue
      clean = preamble.slice(start)
      ending.sawRoot = true
    }
    write(clean)
    if (ending.isWhole) break
  }
  // The parser is not ended, since it would close what is open and so pass a cut-off item for whole.
  return {...ending, unfinished: open[0] && withIdentityOnly(open[0])}
}
