import {isInTrash} from '../common/values.ts'
import {firstAnswer, PLUGINS} from '../plugins/index.ts'
import type {Attachment, Body, FieldValue, Item, Listing, MenuItem, Post, Site} from '../site.ts'

/** What each kind of look-up finds by an id. `attached`: a post's attachments. `block`: a reusable block's content. */
export type Found = {attachment: Attachment; attached: Attachment[]; block: string; post: Listing; term: Listing}
type Kind = keyof Found

/** `ids="1,2"` of a shortcode and `"mediaId":1` of a block or a builder, where the name may be that of an image. */
const MEDIA_SETTING =
  /(?:(?<![a-z])ids?|Ids?|[iI]mages?|[iI]mg|photos?|logos?|gallery|include|avatar|background|bg|media|src)(?:_?\d|_url)?\\?"?[=:]\s?\\?["'[]*(\d[\d, "]*)(?![a-z])/g
const CLASS_OF_IMAGE = /wp-image-(\d+)/g
const REUSABLE_BLOCK = /<!--\s+wp:block\s[^>]{0,5000}?"ref":\s*"?(\d+)/g
/** Without `ids`, these show the media that are attached to the post. */
const LIST_OF_ATTACHED = /\[(?:gallery|playlist)(?![\w-])(?![^\]]{0,2000}\b(?:ids?|include)=)/

/** A page builder may keep a post's body in meta. */
export function bodyOf(post: Post): Body {
  return firstAnswer(PLUGINS, (plugin) => plugin.body?.(post)) ?? post.content
}

/** A custom type's parent can be of another type. A page's is looked up only to learn whether this caller can see it. */
export const needsParent = ({type}: Post, site: Site): boolean =>
  type !== 'post' && (type !== 'page' || !site.showsEverything)

/**
 * What a batch of items refers to. Conversion is synchronous, so all of it is fetched beforehand, in few requests.
 * Asking for something that was not foreseen finds nothing, and leaves it for the next `fetchMissing`.
 */
export class Lookups {
  readonly #site: Site
  readonly #answers = new Map<string, unknown>()
  /** What to expect once the answers that are missing now have come. */
  readonly #followUps: (() => void)[] = []
  /** What finds the ids of attachments in markup. */
  readonly #mediaPatterns: RegExp[]
  #missing = new Map<Kind, Set<string>>()

  private constructor(site: Site, mediaPatterns: RegExp[]) {
    this.#site = site
    this.#mediaPatterns = mediaPatterns
  }

  /** A failure would fail the whole batch, so it gets a second try. That one leaves out the ids that are guesses. */
  static fetchFor(items: Item[], site: Site): Promise<Lookups> {
    const attempt = (patterns: RegExp[]): Promise<Lookups> => new Lookups(site, patterns).#fetchExpected(items)
    return attempt([CLASS_OF_IMAGE, MEDIA_SETTING]).catch(() => attempt([CLASS_OF_IMAGE]))
  }

  get<K extends Kind>(kind: K, id: string): Found[K] | undefined {
    const key = `${kind} ${id}`
    if (!this.#answers.has(key)) this.#missing.set(kind, (this.#missing.get(kind) ?? new Set<string>()).add(id))
    return this.#answers.get(key) as Found[K] | undefined
  }

  async #fetchExpected(items: Item[]): Promise<Lookups> {
    for (const item of items) {
      try {
        this.#expectItem(item)
      } catch {
        // Reading the item throws the same error, and then only that item fails.
      }
    }
    // An answer may call for more, as a reusable block with an image in it does.
    while (await this.fetchMissing()) for (const followUp of this.#followUps.splice(0)) followUp()
    return this
  }

  /** Resolves to whether anything was missing. */
  async fetchMissing(): Promise<boolean> {
    const missing = this.#missing
    if (!missing.size) return false
    this.#missing = new Map()
    const ids = (kind: Kind): string[] => [...(missing.get(kind) ?? [])]
    const set = (kind: Kind, id: string, answer: unknown): unknown => this.#answers.set(`${kind} ${id}`, answer)

    const site = this.#site
    const fetchAttachments = async (): Promise<void> => {
      for (const item of await site.attachments(ids('attachment'))) set('attachment', item.id, item)
    }
    const fetchAttached = async (postId: string): Promise<void> => {
      const attached = await site.attachedTo(postId)
      attached.sort((a, b) => a.order - b.order || Number(a.id) - Number(b.id))
      set('attached', postId, attached)
      for (const item of attached) set('attachment', item.id, item)
    }
    const [blocks, listings] = await Promise.all([
      site.reusableBlocks(ids('block')),
      site.find({postIds: ids('post'), termIds: ids('term')}),
      fetchAttachments(),
      ...ids('attached').map(fetchAttached),
    ])
    for (const [id, content] of blocks) set('block', id, content)
    for (const listing of listings) set(listing.kind, listing.id, listing)
    for (const kind of missing.keys())
      for (const id of ids(kind)) if (!this.#answers.has(`${kind} ${id}`)) set(kind, id, undefined)
    return true
  }

  #expectItem(item: Item): void {
    const attachments = (...ids: (string | undefined)[]): unknown => ids.map((id) => id && this.get('attachment', id))
    const posts = (...ids: (string | undefined)[]): unknown => ids.map((id) => id && this.get('post', id))
    if (item.kind === 'post' && isInTrash(item)) return
    if (item.kind === 'menu') this.#expectMenu(item.items, item.id)
    else this.#expectFields(item.fields, item.id)
    if (item.kind === 'author') attachments(item.avatarId)
    if (item.kind === 'comment' && !item.skipReason) posts(item.postId)
    if (item.kind === 'settings') {
      attachments(item.logoId, item.iconId)
      posts(item.frontPageId, item.postsPageId)
    }
    if (item.kind !== 'post') return
    attachments(item.featuredMediaId)
    if (needsParent(item, this.#site)) posts(item.parentId)
    for (const {stored, rendered} of [bodyOf(item), item.excerpt]) this.#expectMarkup(stored ?? rendered ?? '', item.id)
  }

  #expectMenu(items: MenuItem[], menuId: string): void {
    for (const {target, fields, items: children} of items) {
      if (target) this.get(target.kind, target.id)
      this.#expectFields(fields, menuId)
      this.#expectMenu(children, menuId)
    }
  }

  #expectFields(fields: Record<string, FieldValue> | FieldValue[] = [], itemId: string): void {
    for (const field of Object.values(fields)) {
      if (field.kind === 'hidden') this.#expectFields([field.field], itemId)
      if (field.kind === 'list') this.#expectFields(field.items, itemId)
      if (field.kind === 'object') this.#expectFields(field.fields, itemId)
      if (field.kind === 'html') this.#expectMarkup(field.html, itemId)
      if (field.kind === 'image' || field.kind === 'file') this.get('attachment', field.id)
      if (field.kind === 'post' || field.kind === 'term') this.get(field.kind, field.id)
      // A relation may lead to an attachment, which has no listing.
      if (field.kind === 'post')
        this.#followUps.push(() => this.get('post', field.id) ?? this.get('attachment', field.id))
    }
  }

  #expectMarkup(markup: string, itemId: string, metBlocks = new Set<string>()): void {
    for (const pattern of this.#mediaPatterns)
      for (const [, ids = ''] of markup.matchAll(pattern))
        for (const id of ids.match(/\d+/g) ?? []) this.get('attachment', id)
    if (LIST_OF_ATTACHED.test(markup)) this.get('attached', itemId)
    for (const [, id = ''] of markup.matchAll(REUSABLE_BLOCK)) {
      if (metBlocks.has(id)) continue
      metBlocks.add(id)
      const expectInside = (): void => this.#expectMarkup(this.get('block', id) ?? '', itemId, metBlocks)
      if (this.get('block', id) === undefined) this.#followUps.push(expectInside)
      else expectInside()
    }
  }
}
