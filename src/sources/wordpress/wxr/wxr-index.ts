import {messageOf, Problem} from '../../../lib/errors.ts'
import {htmlToText} from '../../../lib/html-text.ts'
import {decodeStream, detectEncoding} from '../../../lib/io/encoding.ts'
import {MAX_ITEM_SIZE} from '../../../lib/io/sizes.ts'
import {Spool} from '../../../lib/io/spool.ts'
import {percentDecode, shortHash} from '../../../lib/text.ts'
import {addTo, asFields, asText, type Fields} from '../../../lib/values.ts'
import type {Entry} from '../../../pipeline/source.ts'
import {isReadElsewhere} from '../common/core-types.ts'
import {offsetBetween, parseDate} from '../common/dates.ts'
import {optionalId} from '../common/values.ts'
import {homeInGuid, ownPaths} from '../uploads.ts'
import {type Part, partsAt} from './archive.ts'
import {unserialize} from './php.ts'
import {readRecords} from './records.ts'
import {TermTable} from './terms.ts'
import {tooLargeInExport, withNamesOnly} from './too-large.ts'
import type {XmlRecord} from './xml-record.ts'

/** What the import reads of the site itself. */
const CHANNEL_VALUES = /^(title|description|link|wp:(wxr_version|base_(site|blog)_url))$/

const NUMERIC = new Intl.Collator('en', {numeric: true})

/** What memory holds of an item. The rest is on disk. */
export interface Card {
  id: string
  type: string
  position: number
  status: string
  /** In site time, by which WordPress orders posts. */
  date: string
  hasPassword: boolean
  creator: string
  parentId?: string
  hasComments: boolean
  /** About how many characters it takes in memory. */
  size: number
  isTooLarge?: boolean
}

export const value = (record: XmlRecord, name: string): string => record.values[name]?.trim() ?? ''

/** Meta by key, unserialized. A key that repeats gives a list. */
export function metaOf(record: XmlRecord): Fields {
  const rows = new Map<string, Set<unknown>>()
  for (const row of record.children.filter(({name}) => name.endsWith('meta'))) {
    const key = value(row, 'wp:meta_key')
    const text = row.values['wp:meta_value'] ?? ''
    rows.set(key, (rows.get(key) ?? new Set()).add(unserialize(text)))
  }
  return Object.fromEntries([...rows].map(([key, values]) => [key, values.size > 1 ? [...values] : [...values][0]]))
}

const nameOf = (item: XmlRecord): string =>
  `item ${value(item, 'wp:post_id')} “${htmlToText(value(item, 'title'))}”`.replace('  ', ' ')

export function attachmentFile(record: XmlRecord, meta: Fields): {url: string; originalName?: string} {
  return {
    url: value(record, 'wp:attachment_url') || value(record, 'guid'),
    originalName: asText(asFields(meta._wp_attachment_metadata).original_image) || undefined,
  }
}

/** A slice of the parser's buffer keeps the whole buffer alive; a copy does not. */
const detached = <T>(data: T): T => JSON.parse(JSON.stringify(data))

/** The export files, read once. Items come in no order and refer to each other, so they are indexed and put on disk. */
export class Catalogue {
  readonly channel: Record<string, string> = {}
  readonly cards = new Map<string, Card>()
  readonly idsBySlug = new Map<string, string[]>()
  readonly attachmentsByPath = new Map<string, string>()
  readonly attachmentsByParent = new Map<string, string[]>()
  /** Where the site was when its items were made, and the hosts of its media library. */
  readonly homes = new Set<string>()
  readonly mediaHosts = new Set<string>()
  readonly users = new Map<string, XmlRecord>()
  readonly terms = new TermTable()

  readonly diagnostics: Entry[] = []
  hasPrettyLinks = false
  readonly #items = new Spool<XmlRecord>()
  /** The site's offset from UTC, by day. */
  readonly #offsets = new Map<number, number>()

  static async read(paths: string[], encoding?: string): Promise<Catalogue> {
    const catalogue = new Catalogue()
    for (const path of paths) for await (const part of partsAt(path)) await catalogue.#readPart(part, encoding)
    catalogue.terms.finish()
    return catalogue
  }

  get home(): string {
    return (this.channel['wp:base_blog_url'] || this.channel.link || this.channel['wp:base_site_url'] || '').replace(
      /\/+$/,
      '',
    )
  }

  record({position}: Card): XmlRecord {
    return this.#items.read(position)
  }

  ofType(type: string): Card[] {
    return [...this.cards.values()].filter((card) => card.type === type).sort((a, b) => NUMERIC.compare(a.id, b.id))
  }

  /** The file names no time zone, but most items give their date both ways. The nearest of those tells the offset. */
  offsetAt(local: string): number {
    const day = Math.floor((parseDate(local) ?? 0) / 86_400_000)
    let nearest: number | undefined
    for (const known of this.#offsets.has(day) ? [day] : this.#offsets.keys()) {
      if (nearest === undefined || Math.abs(known - day) < Math.abs(nearest - day)) nearest = known
    }
    return this.#offsets.get(nearest ?? day) ?? 0
  }

  close(): void {
    this.#items.close()
  }

  async #readPart({label, bytes}: Part, chosenEncoding?: string): Promise<void> {
    const channel: Record<string, string> = {}
    const again = 'In WordPress, choose Tools → Export → All content, and import the file that it gives.'
    let last: XmlRecord | undefined
    let damage = ''
    async function* readable(): AsyncGenerator<Buffer> {
      try {
        yield* bytes()
      } catch (error) {
        damage = ` (${messageOf(error)})`
      }
    }
    const encoding = await detectEncoding(readable(), label, chosenEncoding)
    if (encoding.warning) this.diagnostics.push({kind: 'warning', warning: encoding.warning})
    const ending = await readRecords(decodeStream(readable(), encoding), (record, size) => {
      if (record.name === 'item') {
        this.#addItem(record, size)
        last = record
      } else if (record.name === 'wp:author') {
        this.users.set(detached(value(record, 'wp:author_login')), detached(record))
        if (record.isTooLarge) this.#noteTooLarge('author', `author ${value(record, 'wp:author_id')}`)
      } else if (/^wp:(category|tag|term)$/.test(record.name)) this.terms.addListed(detached(record))
      else if (record.name === 'image' && !record.isTooLarge) channel.image ??= detached(value(record, 'url'))
      else if (CHANNEL_VALUES.test(record.name)) {
        if (record.isTooLarge) this.#noteTooLarge('export file', `<${record.name}> of ${label}`)
        else channel[record.name] ??= record.text.trim()
      }
    })
    if (!ending.sawRoot) throw new Problem(`${label} is not a WordPress export file${damage}.`, again)
    if (!/^\d+\.\d+$/.test(channel['wp:wxr_version'] ?? ''))
      throw new Problem(`${label} is not a valid WordPress export: it states no WXR version.`, again)

    const earlierHome = this.home
    Object.assign(this.channel, channel)
    if (earlierHome && earlierHome.replace(/^\w+:/, '') !== this.home.replace(/^\w+:/, '')) {
      throw new Problem(
        `${label} is from ${this.home}, and the files before it are from ${earlierHome}.`,
        'Import each site on its own, the second with --id-prefix.',
      )
    }
    if (ending.isWhole) return
    const place = [
      last && `after ${nameOf(last)}`,
      ending.unfinished?.name === 'item' && `inside ${nameOf(ending.unfinished)}`,
    ]
      .filter(Boolean)
      .join(', ')
    const problem = new Problem(
      `The file is cut off at line ${ending.lines}${place && `, ${place}`}${damage}. The whole items before that are imported.`,
      'Export again, in several smaller parts if the server gives up.',
    )
    this.diagnostics.push({kind: 'failed', type: 'export file', label, problem})
  }

  #noteTooLarge(type: string, label: string): void {
    this.diagnostics.push({kind: 'failed', type, label: detached(label), problem: tooLargeInExport()})
  }

  /** Files edited by hand give one id to different items. */
  #idFor(record: XmlRecord): string {
    const fingerprint = (item: XmlRecord): string =>
      `${value(item, 'wp:post_type')} ${value(item, 'guid') || value(item, 'link') || value(item, 'title')}`
    let id = optionalId(value(record, 'wp:post_id')) ?? `x${shortHash(fingerprint(record) + value(record, 'title'))}`
    const holder = this.cards.get(id)
    if (holder && fingerprint(this.record(holder)) !== fingerprint(record))
      id += `-${shortHash(fingerprint(record), 6)}`
    return id
  }

  /** Of two copies of an item, the newer. Copies of one age add up: a menu item is repeated for each menu it is in. */
  #latest(id: string, record: XmlRecord): XmlRecord {
    const card = this.cards.get(id)
    if (!card) return record
    const earlier = this.record(card)
    const [before, now] = [earlier, record].map((item) => value(item, 'wp:post_modified')) as [string, string]
    if (before !== now) return before > now ? earlier : record
    if (earlier.isTooLarge || record.isTooLarge) return earlier.isTooLarge ? record : earlier
    const children = new Map([...earlier.children, ...record.children].map((child) => [JSON.stringify(child), child]))
    const merged = {...earlier, children: [...children.values()]}
    const size = [...children.keys()].reduce((sum, {length}) => sum + length, 0)
    return size > MAX_ITEM_SIZE ? withNamesOnly(merged) : merged
  }

  #addItem(copy: XmlRecord, size: number): void {
    const id = this.#idFor(copy)
    const record = this.#latest(id, copy)
    const type = value(record, 'wp:post_type') || 'post'
    const meta = record.children.some(({name}) => name === 'wp:postmeta') ? metaOf(record) : {}
    const {card, slugs, paths, home, mediaHost} = detached({
      card: {
        id,
        type,
        position: this.#items.append(record),
        status: value(record, 'wp:status') || 'draft',
        date: value(record, 'wp:post_date'),
        hasPassword: Boolean(record.values['wp:post_password']),
        creator: value(record, 'dc:creator'),
        parentId: optionalId(value(record, 'wp:post_parent')),
        hasComments: record.children.some(({name}) => name === 'wp:comment'),
        size: Math.max(size, this.cards.get(id)?.size ?? 0),
        isTooLarge: record.isTooLarge,
      },
      slugs: [
        value(record, 'wp:post_name'),
        meta._wp_old_slug,
        type === 'attachment' ? /([^/]+)\/?$/.exec(value(record, 'link'))?.[1] : '',
      ]
        .flat()
        .map((slug) => percentDecode(asText(slug)).toLowerCase()),
      paths: type === 'attachment' ? ownPaths(attachmentFile(record, meta)) : [],
      home: homeInGuid(value(record, 'guid')),
      mediaHost: type === 'attachment' && /^https?:\/\/[^/]+/.exec(attachmentFile(record, meta).url)?.[0],
    })
    const isRepeat = this.cards.has(card.id)
    this.cards.set(card.id, card)
    // Posts fail when their turn comes. These have no document of their own.
    if (card.isTooLarge && !isRepeat && (isReadElsewhere(type) || type === 'wp_block' || type === 'nav_menu_item'))
      this.#noteTooLarge(card.type, nameOf(record))
    for (const path of paths) this.attachmentsByPath.set(path, card.id)
    for (const slug of slugs.filter(Boolean)) addTo(this.idsBySlug, slug, card.id)
    if (home) this.homes.add(home)
    if (mediaHost) this.mediaHosts.add(mediaHost)
    if (type === 'attachment' && card.parentId && !isRepeat) addTo(this.attachmentsByParent, card.parentId, card.id)

    for (const term of record.children.filter(({name}) => name === 'category')) this.terms.addUsed(term, card)
    if (type === 'post' || type === 'page')
      this.hasPrettyLinks ||=
        /^(?!.*\?).+\/\/[^/]+\/./s.test(value(record, 'link')) && value(record, 'link') !== `${this.home}/`

    for (const name of ['wp:post_date', 'wp:post_modified']) {
      const offset = offsetBetween(value(record, name), value(record, `${name}_gmt`))
      if (offset !== undefined)
        this.#offsets.set(Math.floor((parseDate(value(record, name)) ?? 0) / 86_400_000), offset)
    }
  }
}
