import {chunks, type Fields, memoize, unique} from '../../../lib/values.ts'
import type {Attachment, Batch, Filter} from '../site.ts'
import {ownPaths, siblingOf, uploadPath, withoutSize} from '../uploads.ts'
import type {Query} from './api.ts'
import type {RestContext} from './context.ts'
import {ATTACHMENT_FIELDS, toAttachment} from './items.ts'
import {fetchItems, type ListOptions, listItems} from './lists.ts'
import {listNewest, newestIds} from './newest.ts'

export const MEDIA = 'wp/v2/media'

/** The media library, looked up in batches and remembered. */
export class RestLibrary {
  /** The ids of attachments that were not found, and may belong to something unpublished. */
  readonly withheld = new Set<string>()
  readonly #context: RestContext
  readonly #query: Query
  readonly #byId = new Map<string, Attachment | undefined>()
  readonly #byPath = new Map<string, Attachment>()
  #hasListedAll = false
  /** WordPress searches the paths of uploads too. */
  readonly #search = memoize((search) => this.#fetch({query: {search}}))

  constructor(context: RestContext) {
    this.#context = context
    const pluginKeys = context.plugins.hooks.flatMap(({attachmentKeys = []}) => attachmentKeys)
    this.#query = {_fields: [ATTACHMENT_FIELDS, ...pluginKeys].join(), context: context.editsAll ? 'edit' : undefined}
  }

  async *list({since, limit}: Filter): AsyncGenerator<Batch<Attachment>> {
    const {api} = this.#context
    const query = {...this.#query, modified_after: since?.toISOString()}
    if (limit) {
      const ids = await newestIds([listNewest(api, MEDIA, query, {limit, by: 'date'})], limit)
      return yield {items: await this.withIds(ids)}
    }
    for await (const batch of listItems(api, MEDIA, {query})) yield {...batch, items: await this.#remember(batch.items)}
  }

  async withIds(ids: string[]): Promise<Attachment[]> {
    const unknown = ids.filter((id) => !this.#byId.has(id))
    let isRefused = false
    const found = await this.#fetch({ids: unknown}, (problem) => {
      isRefused = true
      this.#context.refusals.handler(MEDIA, 'attachment', unknown)(problem)
    })
    await this.#remember(found)
    if (!isRefused && !this.#context.editsAll) await this.#noteWithheld(unknown.filter((id) => !this.#byId.get(id)))
    for (const id of unknown) if (!this.#byId.has(id)) this.#byId.set(id, undefined)
    return ids.flatMap((id) => this.#byId.get(id) ?? [])
  }

  /**
   * No route finds media by URL. An attachment's slug is usually made from its file's name, so that is tried first.
   * For the other files, the whole library is listed once. A trial has few files, and searches for each instead.
   */
  async forFiles(files: string[]): Promise<Attachment[]> {
    const unknown = (): string[] => (this.#hasListedAll ? [] : files.filter((file) => !this.#byPath.has(file)))
    const slugs = unknown()
      .flatMap((file) => [file, withoutSize(file)])
      .map((file) => file.replace(/^.*\/|\.\w+$/g, '').replaceAll(',', ''))
    await this.withSlugs(unique(slugs).filter(Boolean))
    if (this.#context.isLimited) {
      const stems = unknown().map((file) => withoutSize(file).replace(/(-scaled|-rotated|-e\d{13})*\.\w+$/, ''))
      await this.#remember((await Promise.all(stems.map(this.#search))).flat())
    } else if (unknown().length) {
      await this.#remember(await this.#fetch({}))
      this.#hasListedAll = true
    }
    return unique(files.flatMap((file) => this.#byPath.get(file) ?? this.#byPath.get(withoutSize(file)) ?? []))
  }

  async withSlugs(slugs: string[]): Promise<Attachment[]> {
    return this.#remember(await this.#fetch({slugs}))
  }

  async attachedTo(parent: string): Promise<Attachment[]> {
    const onRefusal = this.#context.refusals.handler(MEDIA, 'attached', [parent])
    return this.#remember(await this.#fetch({query: {parent}}, onRefusal))
  }

  #fetch(options: ListOptions, onRefusal = this.#context.refusals.handler(MEDIA, 'attachment')): Promise<Fields[]> {
    return fetchItems(this.#context.api, MEDIA, {...options, query: {...this.#query, ...options.query}}, onRefusal)
  }

  /** WordPress's total counts the attachments that it withholds, and not those that were deleted. */
  async #noteWithheld(missing: string[]): Promise<void> {
    for (const ids of chunks(missing, 100)) {
      const {header} = await this.#context.api.get(MEDIA, {include: ids.join(), _fields: 'id'})
      if (header('x-wp-total') !== '0') for (const id of ids) this.withheld.add(id)
    }
  }

  #remember(items: Fields[]): Promise<Attachment[]> {
    const answers = items.filter((item) => item.source_url)
    const attachments = answers.map(toAttachment)
    for (const attachment of attachments) {
      this.#byId.set(attachment.id, attachment)
      for (const path of attachment.sizeNames.map((name) => siblingOf(uploadPath(attachment.url), name)))
        if (!this.#byPath.has(path)) this.#byPath.set(path, attachment)
      for (const path of ownPaths(attachment)) this.#byPath.set(path, attachment)
    }
    return this.#context.plugins.extend(attachments, answers, MEDIA)
  }
}
