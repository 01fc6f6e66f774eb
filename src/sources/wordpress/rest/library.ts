import {chunks, type Fields, unique} from '../../../lib/values.ts'
import type {Attachment, Batch, Filter} from '../site.ts'
import {ownPaths, siblingOf, uploadPath, withoutSize} from '../uploads.ts'
import type {Api, Query} from './api.ts'
import {ATTACHMENT_FIELDS, toAttachment} from './items.ts'
import {listNewest, newestIds} from './newest.ts'
import {collect, listAll, listChosen} from './pages.ts'
import type {RestPlugins} from './plugins.ts'
import type {OnRefusal, Refusals} from './refusals.ts'

export const MEDIA = 'wp/v2/media'

/** The media library, looked up in batches and remembered. */
export class RestLibrary {
  readonly #api: Api
  readonly #query: Query
  readonly #isLimited: boolean
  readonly #searched = new Map<string, Promise<Fields[]>>()
  readonly #byId = new Map<string, Attachment | undefined>()
  readonly #byPath = new Map<string, Attachment>()
  readonly #plugins: RestPlugins
  readonly #refusals: Refusals
  readonly #onRefusal: OnRefusal
  /** Attachments that were not found, and may belong to something unpublished. */
  readonly withheld = new Set<string>()
  #hasListedAll = false

  constructor(api: Api, seesAll: boolean, isLimited: boolean, refusals: Refusals, plugins: RestPlugins) {
    this.#plugins = plugins
    this.#refusals = refusals
    this.#onRefusal = refusals.noting(MEDIA, 'attachment')
    this.#isLimited = isLimited
    this.#api = api
    this.#query = {
      _fields: [ATTACHMENT_FIELDS, ...plugins.attachmentKeys].join(),
      context: seesAll ? 'edit' : undefined,
    }
  }

  async *list({ids, since, limit}: Filter): AsyncGenerator<Batch<Attachment>> {
    const query = {...this.#query, modified_after: since?.toISOString()}
    if (limit)
      return yield* this.list({ids: await newestIds([listNewest(this.#api, MEDIA, query, {limit, by: 'date'})], limit)})
    if (ids) return yield {items: await this.withIds(ids)}
    for await (const batch of listAll(this.#api, MEDIA, query))
      yield {...batch, items: await this.#remember(batch.items)}
  }

  async withIds(ids: string[]): Promise<Attachment[]> {
    const unknown = ids.filter((id) => !this.#byId.has(id))
    let isRefused = false
    const found = await collect(listChosen(this.#api, MEDIA, this.#query, 'include', unknown), (problem) => {
      isRefused = true
      this.#refusals.noting(MEDIA, 'attachment', unknown)(problem)
    })
    await this.#remember(found)
    if (!isRefused && !this.#query.context) await this.#noteWithheld(unknown.filter((id) => !this.#byId.get(id)))
    for (const id of unknown) if (!this.#byId.has(id)) this.#byId.set(id, undefined)
    return ids.flatMap((id) => this.#byId.get(id) ?? [])
  }

  /** No route finds media by URL. A slug is usually made from the file's name, as is the query's; failing that, the library is listed, once. */
  async forFiles(files: string[]): Promise<Attachment[]> {
    const unknown = (): string[] => (this.#hasListedAll ? [] : files.filter((file) => !this.#byPath.has(file)))
    const slugs = unknown()
      .flatMap((file) => [file, withoutSize(file)])
      .map((file) => file.replace(/^.*\/|\.\w+$/g, '').replaceAll(',', ''))
    await this.named(unique(slugs).filter(Boolean))
    if (this.#isLimited) await this.#remember((await Promise.all(unknown().map((file) => this.#search(file)))).flat())
    else if (unknown().length) {
      await this.#remember(await collect(listAll(this.#api, MEDIA, this.#query), this.#onRefusal))
      this.#hasListedAll = true
    }
    return unique(files.flatMap((file) => this.#byPath.get(file) ?? this.#byPath.get(withoutSize(file)) ?? []))
  }

  async named(slugs: string[]): Promise<Attachment[]> {
    return this.#remember(await collect(listChosen(this.#api, MEDIA, this.#query, 'slug', slugs), this.#onRefusal))
  }

  async attachedTo(parent: string): Promise<Attachment[]> {
    const onRefusal = this.#refusals.noting(MEDIA, 'attached', [parent])
    return this.#remember(await collect(listAll(this.#api, MEDIA, {...this.#query, parent}), onRefusal))
  }

  /** WordPress counts the attachments that it withholds, and not those that were deleted. */
  async #noteWithheld(missing: string[]): Promise<void> {
    for (const ids of chunks(missing, 100)) {
      const {header} = await this.#api.get(MEDIA, {include: ids.join(), _fields: 'id'})
      if (header('x-wp-total') !== '0') for (const id of ids) this.withheld.add(id)
    }
  }

  /** For a few files, this is quicker than listing the library. WordPress searches the paths of uploads too. */
  #search(file: string): Promise<Fields[]> {
    const search = withoutSize(file).replace(/(-scaled|-rotated|-e\d{13})*\.\w+$/, '')
    const found =
      this.#searched.get(search) ?? collect(listAll(this.#api, MEDIA, {...this.#query, search}), this.#onRefusal)
    this.#searched.set(search, found)
    return found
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
    return this.#plugins.extend(attachments, answers, MEDIA)
  }
}
