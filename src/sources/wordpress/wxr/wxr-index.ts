import {MAX_ITEM_SIZE} from '../../../lib/io/sizes.ts'
import {Spool} from '../../../lib/io/spool.ts'
import {shortHash} from '../../../lib/text.ts'
import {addTo, type Fields, memoize} from '../../../lib/values.ts'
import type {Notice} from '../../../pipeline/source.ts'
import {NUMERIC, offsetBetween, parseDate} from '../common/dates.ts'
import {isMenuOrMedia} from '../common/roles.ts'
import {decodedSlug, fileDetails, optionalId} from '../common/values.ts'
import {homeInGuid, ownPaths} from '../uploads.ts'
import {TermTable} from './terms.ts'
import {tooLargeInExport, withIdentityOnly} from './too-large.ts'
import {detached, metaOf, textOf, titleOf, type XmlRecord} from './xml-record.ts'

/** What memory holds of an `<item>`: a post of any type, which may be an attachment or a menu's item. */
export interface PostRow {
  id: string
  type: string
  /** Where its whole record is on disk. */
  position: number
  status: string
  /** In site time, by which WordPress orders posts. */
  date: string
  hasPassword: boolean
  /** The author's login. */
  creator: string
  parentId?: string
  hasComments: boolean
  /** About how many characters its record takes in memory. */
  size: number
  isTooLarge?: boolean
}

export const labelOf = (item: XmlRecord): string =>
  `item ${textOf(item, 'wp:post_id')} “${titleOf(item)}”`.replace('  ', ' ')

export const attachmentUrl = (item: XmlRecord): string => textOf(item, 'wp:attachment_url') || textOf(item, 'guid')

const dayOf = (date: string): number => Math.floor((parseDate(date) ?? 0) / 86_400_000)

/** Tells two items apart even where they have the same id. */
const fingerprintOf = (item: XmlRecord): string =>
  `${textOf(item, 'wp:post_type')} ${textOf(item, 'guid') || textOf(item, 'link') || textOf(item, 'title')}`

/** Of two copies of an item, the newer. Copies of one age are merged: a menu item is repeated for each menu it is in. */
function mergeCopies(earlier: XmlRecord, later: XmlRecord): XmlRecord {
  const [earlierDate, laterDate] = [textOf(earlier, 'wp:post_modified'), textOf(later, 'wp:post_modified')]
  if (earlierDate !== laterDate) return earlierDate > laterDate ? earlier : later
  if (earlier.isTooLarge || later.isTooLarge) return earlier.isTooLarge ? later : earlier
  const children = new Map([...earlier.children, ...later.children].map((child) => [JSON.stringify(child), child]))
  const merged = {...earlier, children: [...children.values()]}
  const size = [...children.keys()].reduce((sum, {length}) => sum + length, 0)
  return size > MAX_ITEM_SIZE ? withIdentityOnly(merged) : merged
}

/** What export files hold. Items come in no order and refer to each other, so they are indexed and kept on disk. */
export class WxrIndex {
  /** The site's own values, such as `title`, by the name of their element. */
  readonly channel: Record<string, string> = {}
  readonly posts = new Map<string, PostRow>()
  readonly terms = new TermTable()
  /** By login. */
  readonly users = new Map<string, XmlRecord>()
  readonly attachmentsByPath = new Map<string, string>()
  readonly attachmentsByParent = new Map<string, string[]>()
  /** The home URLs that the site had when its items were made. */
  readonly homes = new Set<string>()
  readonly mediaHosts = new Set<string>()
  /** What went wrong in reading the files. */
  readonly diagnostics: Notice[] = []
  /** Up to two URLs of posts or pages that have a path and no query. One may be the home of a site in a folder. */
  readonly #linksWithPath = new Set<string>()
  readonly #records = new Spool<XmlRecord>()
  readonly #idsBySlug = new Map<string, string[]>()
  readonly #offsetsByDay = new Map<number, number>()

  /** In order of id. The list is remembered, so ask only when all files have been read. */
  readonly ofType = memoize((type): readonly PostRow[] =>
    [...this.posts.values()].filter((row) => row.type === type).sort((a, b) => NUMERIC.compare(a.id, b.id)),
  )

  get home(): string {
    const {channel} = this
    return (channel['wp:base_blog_url'] || channel.link || channel['wp:base_site_url'] || '').replace(/\/+$/, '')
  }

  /** Whether the site's URLs are like `/about/`, and not like `/?p=2`. Ask only when all files have been read. */
  get hasPrettyLinks(): boolean {
    return [...this.#linksWithPath].some((link) => link !== `${this.home}/`)
  }

  withIds(ids: string[], type?: string): PostRow[] {
    return ids.flatMap((id) => this.posts.get(id) ?? []).filter((row) => !type || row.type === type)
  }

  idsWithSlugs(slugs: string[]): string[] {
    return slugs.flatMap((slug) => this.#idsBySlug.get(slug) ?? [])
  }

  record({position}: PostRow): XmlRecord {
    return this.#records.read(position)
  }

  /** The records of the published posts of these types. They are all in memory at once. */
  published(...types: string[]): XmlRecord[] {
    const rows = types.flatMap(this.ofType)
    return rows.filter(({status}) => status === 'publish').map((row) => this.record(row))
  }

  /** How far the site's clock was ahead of UTC when an item was written. */
  offsetOf(item: XmlRecord): number {
    const local = textOf(item, 'wp:post_date')
    return offsetBetween(local, textOf(item, 'wp:post_date_gmt')) ?? this.offsetAt(local)
  }

  /** The file names no time zone, but most items give their date both ways. The nearest such date tells the offset. */
  offsetAt(local: string): number {
    const day = dayOf(local)
    let nearest: number | undefined
    for (const known of this.#offsetsByDay.has(day) ? [day] : this.#offsetsByDay.keys()) {
      if (nearest === undefined || Math.abs(known - day) < Math.abs(nearest - day)) nearest = known
    }
    return this.#offsetsByDay.get(nearest ?? day) ?? 0
  }

  addItem(copy: XmlRecord, size: number): void {
    const id = this.#idFor(copy)
    const earlier = this.posts.get(id)
    const record = earlier ? mergeCopies(this.record(earlier), copy) : copy
    const row: PostRow = detached({
      id,
      type: textOf(record, 'wp:post_type') || 'post',
      position: this.#records.append(record),
      status: textOf(record, 'wp:status') || 'draft',
      date: textOf(record, 'wp:post_date'),
      hasPassword: Boolean(record.values['wp:post_password']),
      creator: textOf(record, 'dc:creator'),
      parentId: optionalId(textOf(record, 'wp:post_parent')),
      hasComments: record.children.some(({name}) => name === 'wp:comment'),
      size: Math.max(size, earlier?.size ?? 0),
      isTooLarge: record.isTooLarge,
    })
    this.posts.set(row.id, row)
    this.terms.addTermsOf(record, row)
    this.#indexUrls(row, record, metaOf(record))
    this.#noteOffsets(record)
    if (earlier) return
    if (row.type === 'attachment' && row.parentId) addTo(this.attachmentsByParent, row.parentId, row.id)
    // An oversized post fails when it is mapped. These types are never mapped on their own.
    if (row.isTooLarge && (isMenuOrMedia(row.type) || row.type === 'wp_block' || row.type === 'nav_menu_item'))
      this.noteTooLarge(row.type, labelOf(record))
  }

  noteTooLarge(type: string, label: string): void {
    this.diagnostics.push({kind: 'failed', type, label: detached(label), problem: tooLargeInExport()})
  }

  close(): void {
    this.#records.close()
  }

  /** Files that were edited by hand leave ids out, or give one id to different items. */
  #idFor(item: XmlRecord): string {
    const fingerprint = fingerprintOf(item)
    const id = optionalId(textOf(item, 'wp:post_id')) ?? `x${shortHash(fingerprint + textOf(item, 'title'))}`
    const holder = this.posts.get(id)
    return holder && fingerprintOf(this.record(holder)) !== fingerprint ? `${id}-${shortHash(fingerprint, 6)}` : id
  }

  #indexUrls({id, type}: PostRow, item: XmlRecord, meta: Fields): void {
    const link = textOf(item, 'link')
    const slugs = [textOf(item, 'wp:post_name'), meta._wp_old_slug].flat()
    if (type === 'attachment') {
      slugs.push(/([^/]+)\/?$/.exec(link)?.[1])
      const url = attachmentUrl(item)
      const {originalName} = fileDetails(meta._wp_attachment_metadata)
      for (const path of detached(ownPaths({url, originalName}))) this.attachmentsByPath.set(path, id)
      const host = /^https?:\/\/[^/]+/.exec(url)?.[0]
      if (host && !this.mediaHosts.has(host)) this.mediaHosts.add(detached(host))
    }
    for (const slug of slugs.map(decodedSlug)) if (slug) addTo(this.#idsBySlug, detached(slug.toLowerCase()), id)
    const home = homeInGuid(textOf(item, 'guid'))
    if (home && !this.homes.has(home)) this.homes.add(detached(home))
    const isWanted = (type === 'post' || type === 'page') && this.#linksWithPath.size < 2
    if (isWanted && /^(?!.*\?).+\/\/[^/]+\/./s.test(link)) this.#linksWithPath.add(detached(link))
  }

  #noteOffsets(item: XmlRecord): void {
    for (const element of ['wp:post_date', 'wp:post_modified']) {
      const local = textOf(item, element)
      const offset = offsetBetween(local, textOf(item, `${element}_gmt`))
      if (offset !== undefined) this.#offsetsByDay.set(dayOf(local), offset)
    }
  }
}
