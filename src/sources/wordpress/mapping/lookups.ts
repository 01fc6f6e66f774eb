import {asText} from '../../../lib/values.ts'
import type {Attachment, Listing, Site, Subject} from '../site.ts'

type Kind = 'attachment' | 'attached' | 'block' | 'post' | 'term'

/** Something that was asked for, and not found. */
export interface Missed {
  subject: Subject
  id: string
}

/**
 * Mapping is synchronous, and what it refers to must be fetched. So a look-up that finds nothing notes what it
 * missed; the misses of a whole batch are fetched together, and the items that had some are mapped again.
 */
export class Lookups {
  /** Counts misses, so that a caller can tell whether its mapping had any. */
  misses = 0
  /** What was asked for in vain, since the caller last emptied this. */
  notFound: Missed[] = []
  readonly #site: Site
  readonly #answers = new Map<string, unknown>()
  #missing = new Map<Kind, Set<string>>()

  constructor(site: Site) {
    this.#site = site
  }

  attachment(id: string): Attachment | undefined {
    return this.#get('attachment', id)
  }

  attachedTo(postId: string): Attachment[] | undefined {
    return this.#get('attached', postId)
  }

  reusableBlock(id: string): string | undefined {
    return this.#get('block', id)
  }

  listing(kind: 'post' | 'term', id: string): Listing | undefined {
    return this.#get(kind, id)
  }

  /** Asks ahead for the attachments that markup names, which spares a second mapping and a search by file name. */
  expectMediaOf(markup: string | undefined): void {
    for (const [, single, list] of asText(markup).matchAll(
      /wp-image-(\d+)|\b(?:ids|gallery_ids|images?)=["']([\d, ]+)/g,
    )) {
      for (const id of (single ?? list ?? '').match(/\d+/g) ?? []) this.attachment(id)
    }
  }

  async fetchMissing(): Promise<void> {
    const missing = this.#missing
    this.#missing = new Map()
    const ids = (kind: Kind): string[] => [...(missing.get(kind) ?? [])]
    const set = (kind: Kind, id: string, answer: unknown): unknown => this.#answers.set(`${kind} ${id}`, answer)
    for (const kind of missing.keys()) for (const id of ids(kind)) set(kind, id, undefined)

    const site = this.#site
    const fetchAttachments = async (): Promise<void> => {
      for await (const {items} of site.library({ids: ids('attachment')}))
        for (const item of items) set('attachment', item.id, item)
    }
    const fetchAttached = async (postId: string): Promise<void> => {
      const attached = await site.attachedTo(postId)
      set(
        'attached',
        postId,
        attached.sort((a, b) => a.order - b.order || Number(a.id) - Number(b.id)),
      )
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
  }

  #get<T>(kind: Kind, id: string): T | undefined {
    if (this.#answers.has(`${kind} ${id}`)) {
      const answer = this.#answers.get(`${kind} ${id}`)
      if (answer === undefined || (Array.isArray(answer) && !answer.length)) this.notFound.push({subject: kind, id})
      return answer as T | undefined
    }
    this.misses++
    this.#missing.set(kind, (this.#missing.get(kind) ?? new Set<string>()).add(id))
    return undefined
  }
}
