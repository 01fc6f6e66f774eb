import {element} from '../../../lib/markup.ts'
import {NAMING, NAMING_LENGTH, withNamesOnly} from './too-large.ts'
import {RecordSizeMeter, xmlReader} from './xml.ts'
import type {XmlRecord} from './xml-record.ts'

export interface Ending {
  sawRoot: boolean
  isWhole: boolean
  lines: number
  /** The item that was being read when the text ended. */
  unfinished?: XmlRecord
}

const NAMESPACES: [RegExp, string][] = [
  [/wordpress\.org\/export\/[\d.]+\/excerpt/, 'excerpt'],
  [/wordpress\.org\/export\//, 'wp'],
  [/purl\.org\/rss\/1\.0\/modules\/content/, 'content'],
  [/purl\.org\/dc\/elements/, 'dc'],
]
const CONTAINERS = new Set([
  'item',
  'image',
  'wp:author',
  'wp:category',
  'wp:tag',
  'wp:term',
  'wp:postmeta',
  'wp:termmeta',
  'wp:commentmeta',
  'wp:comment',
])
/** XML forbids them, and WordPress exports them all the same. */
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

  function addText(current: XmlRecord, part: string): void {
    meter.add(part.length)
    if (!meter.isOver) current.text += part
    else if (current.text.length < NAMING_LENGTH) current.text += Buffer.from(part.slice(0, NAMING_LENGTH)).toString()
  }

  function addTo(parent: XmlRecord, child: XmlRecord): void {
    if (CONTAINERS.has(child.name) || child.name === 'category') {
      meter.add(CHILD_SIZE)
      if (!meter.isOver) parent.children.push(child)
    } else if (!meter.isOver || NAMING.has(child.name)) parent.values[child.name] = child.text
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
          for (const [name, url] of Object.entries(attributes)) {
            const usual = NAMESPACES.find(([pattern]) => pattern.test(url))?.[1]
            if (usual) prefixes.set(name.replace('xmlns:', ''), usual)
          }
          if (!current) meter.size = 0
        } else {
          const name = tag.replace(/^[^:]+(?=:)/, (prefix) => prefixes.get(prefix) ?? prefix)
          open.push({name, text: '', attributes, values: {}, children: []})
        }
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
        if (parent) return addTo(parent, current)
        if (meter.isOver) onRecord(withNamesOnly(current), 0)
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
  return {...ending, unfinished: open[0] && withNamesOnly(open[0])}
}
