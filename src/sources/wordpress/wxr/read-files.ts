import {messageOf, Problem} from '../../../lib/errors.ts'
import {decodeStream, detectEncoding} from '../../../lib/io/encoding.ts'
import {type ExportFile, exportFilesAt} from './archive.ts'
import {type Ending, readRecords} from './records.ts'
import {labelOf, WxrIndex} from './wxr-index.ts'
import {detached, textOf, type XmlRecord} from './xml-record.ts'

/** What the import reads of the site itself. */
const CHANNEL_VALUES = /^(title|description|link|wp:(wxr_version|base_(site|blog)_url))$/
const EXPORT_AGAIN = 'In WordPress, choose Tools → Export → All content, and import the file that it gives.'

function cutOff({lines, unfinished}: Ending, lastItem: XmlRecord | undefined, damage: string): Problem {
  const after = lastItem ? `, after ${labelOf(lastItem)}` : ''
  const inside = unfinished?.name === 'item' ? `, inside ${labelOf(unfinished)}` : ''
  return new Problem(
    `The file is cut off at line ${lines}${after}${inside}${damage}. The whole items before that are imported.`,
    'Export again, in several smaller parts if the server gives up.',
  )
}

/** Takes over a file's values for the site, and checks that the file is an export of the same site as those before. */
function addChannel(channel: Record<string, string>, label: string, wxr: WxrIndex): void {
  if (!/^\d+\.\d+$/.test(channel['wp:wxr_version'] ?? ''))
    throw new Problem(`${label} is not a valid WordPress export: it states no WXR version.`, EXPORT_AGAIN)
  const earlierHome = wxr.home
  Object.assign(wxr.channel, channel)
  if (earlierHome && earlierHome.replace(/^\w+:/, '') !== wxr.home.replace(/^\w+:/, ''))
    throw new Problem(
      `${label} is from ${wxr.home}, and the files before it are from ${earlierHome}.`,
      'Import each site on its own, the second with --id-prefix.',
    )
}

async function readFile({label, bytes}: ExportFile, wxr: WxrIndex, chosenEncoding?: string): Promise<void> {
  const channel: Record<string, string> = {}
  let lastItem: XmlRecord | undefined
  let damage = ''

  /** A damaged archive is read as a file that ends early. */
  async function* readableBytes(): AsyncGenerator<Buffer> {
    try {
      yield* bytes()
    } catch (error) {
      damage = ` (${messageOf(error)})`
    }
  }

  function addRecord(record: XmlRecord, size: number): void {
    if (record.name === 'item') {
      wxr.addItem(record, size)
      lastItem = record
    } else if (record.name === 'wp:author') {
      const user = detached(record)
      wxr.users.set(textOf(user, 'wp:author_login'), user)
      if (user.isTooLarge) wxr.noteTooLarge('author', `author ${textOf(user, 'wp:author_id')}`)
    } else if (/^wp:(category|tag|term)$/.test(record.name)) wxr.terms.addListed(detached(record))
    else if (record.name === 'image' && !record.isTooLarge) channel.image ??= detached(textOf(record, 'url'))
    else if (CHANNEL_VALUES.test(record.name)) {
      if (record.isTooLarge) wxr.noteTooLarge('export file', `<${record.name}> of ${label}`)
      else channel[record.name] ??= record.text.trim()
    }
  }

  const encoding = await detectEncoding(readableBytes(), label, chosenEncoding)
  if (encoding.warning) wxr.diagnostics.push({kind: 'warning', warning: encoding.warning})
  const ending = await readRecords(decodeStream(readableBytes(), encoding), addRecord)
  if (!ending.sawRoot) throw new Problem(`${label} is not a WordPress export file${damage}.`, EXPORT_AGAIN)
  addChannel(channel, label, wxr)
  if (!ending.isWhole)
    wxr.diagnostics.push({kind: 'failed', type: 'export file', label, problem: cutOff(ending, lastItem, damage)})
}

export async function readFiles(paths: string[], encoding?: string): Promise<WxrIndex> {
  const wxr = new WxrIndex()
  for (const path of paths) for await (const file of exportFilesAt(path)) await readFile(file, wxr, encoding)
  wxr.terms.assignIds()
  return wxr
}
