import pLimit, {type LimitFunction} from 'p-limit'
import {at, type NodePatch, patch, set, setIfMissing} from 'sanity/migrate'
import {asProblem, FatalProblem, type Problem} from '../../lib/errors.ts'
import {percentDecode, shorten, shortHash} from '../../lib/text.ts'
import {asFields, asList, asText, type Fields, isObject, unique} from '../../lib/values.ts'
import type {AssetKind, Document} from '../../model/document.ts'
import type {Committer} from '../committer.ts'
import {type AssetMetadata, RefusedImage, type Upload} from '../dataset/dataset.ts'
import type {Environment} from '../environment.ts'
import {type Download, download, NotFound} from './download.ts'
import {IMAGE_FORMATS, identify} from './identify.ts'
import type {Media} from './media.ts'

/** At 25 uploads a second, this many keep the line full while each takes up to two thirds of a second. */
const DEFAULT_CONCURRENCY = 16
const DOWNLOADS_AHEAD = 8
/** Marks a file that was wanted as an image, so that no later run tries it as an image again. */
const REFUSED_LABEL = 'Not taken as an image'

export interface Asset {
  id: string
  kind: AssetKind
  /** Its URL on Sanity's CDN. A folder has none yet. */
  url?: string
  hasAltText: boolean
  fields?: Fields
  /** The id in its `source`. */
  sourceId: string
  /** Its URL at the source first, then other URLs at which the same bytes were found. */
  urls: string[]
}

export type AssetResult =
  /** `isNew`: this request uploaded the asset. `isCopy`: only a converted copy could be had. */
  | {asset: Asset; isNew?: boolean; isCopy?: boolean}
  | {problem: Problem}
  /** Not downloaded, by `--no-assets`. */
  | 'left'
  /** A real run would upload it. */
  | 'planned'

interface Options extends Pick<Environment, 'dataset' | 'http' | 'report' | 'dryRun'> {
  /** The only folders from which local files are read. */
  folders: string[]
  downloads: boolean
  concurrency?: number
}

function urlIdentity(url: string): string {
  return url.startsWith('data:') ? shortHash(url, 32) : percentDecode(url.replace(/^https?:/, '')).normalize('NFC')
}

const cacheKeyOf = (kind: AssetKind, {url}: Media): string => `${kind}:${urlIdentity(url)}`
const isNotFound = (result: AssetResult): boolean =>
  typeof result === 'object' && 'problem' in result && result.problem instanceof NotFound
const isRemote = (url: string): boolean => /^https?:/.test(url)
const hostOf = (url: string): string | undefined => url.split('/')[2]

function filenameOf({filename, url}: Media): string {
  if (url.startsWith('data:')) return 'embedded'
  const segments = url.replace(/[?#].*/, '').split('/')
  return shorten(filename ?? percentDecode(segments.findLast(Boolean) ?? 'file'), 200)
}

/** Metadata travels in the URL of the upload's request, whose length is limited. Escapes take more room than ASCII. */
function fitInUrl(text: string | undefined, length: number): string | undefined {
  return text && shorten(text, /^[ -~]*$/.test(text) ? length * 3 : length)
}

function metadataOf(media: Media, extension: string): AssetMetadata {
  const {url, locations, copies, fallbackUrl, isOptional, fields, refusal, ...metadata} = media
  const filename = filenameOf(media)
  return {
    ...metadata,
    source: media.source ?? (isRemote(url) ? {name: new URL(url).hostname, id: shortHash(url, 16), url} : undefined),
    filename: /\.\w+$/.test(filename) ? filename : `${filename}.${extension}`,
    title: fitInUrl(media.title, 150),
    description: fitInUrl(media.description, 700),
    creditLine: fitInUrl(media.creditLine, 100),
  }
}

function lateMetadata({title, description, creditLine, source}: Media): NodePatch[] {
  const texts = Object.entries({title, description, creditLine}).filter(([, text]) => text)
  return [...texts.map(([name, text]) => at(name, setIfMissing(text))), at('source', set(source))]
}

/** Field by field where the asset has some, so that an editor's values stay. */
function missingFields(fields: Fields, stored: Fields | undefined): NodePatch[] {
  if (!stored) return [at('fields', setIfMissing(fields))]
  return Object.entries(fields).map(([name, value]) => at(['fields', name], setIfMissing(value)))
}

/** Gets each image and file into the dataset once, however many documents and URLs name it. */
export class AssetStore {
  readonly #options: Options
  readonly #byUrl = new Map<string, Asset>()
  readonly #ids = new Set<string>()
  readonly #byContent = new Map<string, Promise<Asset>>()
  readonly #requests = new Map<string, Promise<AssetResult>>()
  readonly #additions = new Map<Asset, {altText?: string; fields?: Fields; urls?: string[]; late?: Media}>()
  readonly #transfers: LimitFunction
  readonly #uploads: LimitFunction
  #fatal: FatalProblem | undefined

  constructor(options: Options) {
    const concurrency = options.concurrency ?? DEFAULT_CONCURRENCY
    this.#options = options
    this.#uploads = pLimit(concurrency)
    this.#transfers = pLimit(concurrency + DOWNLOADS_AHEAD)
  }

  /** Seeds the cache with an asset that the dataset holds. */
  remember(document: Document): Asset {
    const kind = document._type === 'sanity.imageAsset' ? 'image' : 'file'
    const urls = [asFields(document.source).url, ...asList(document.sourceAliases)].map(asText)
    const asset: Asset = {
      id: document._id,
      kind,
      url: asText(document.url) || undefined,
      hasAltText: document.altText !== undefined,
      fields: isObject(document.fields) ? document.fields : undefined,
      sourceId: asText(asFields(document.source).id),
      urls,
    }
    const isRefused =
      document.label === REFUSED_LABEL || !IMAGE_FORMATS.has(asset.id.replace(/.*-/, '').replace('jpeg', 'jpg'))
    for (const identity of urls.filter(Boolean).map(urlIdentity)) {
      this.#byUrl.set(`${kind}:${identity}`, asset)
      if (isRefused && !this.#byUrl.has(`image:${identity}`)) this.#byUrl.set(`image:${identity}`, asset)
    }
    this.#ids.add(asset.id)
    this.#byContent.set(`${kind}:${asText(document.sha1hash)}`, Promise.resolve(asset))
    return asset
  }

  has(id: string): boolean {
    return this.#ids.has(id)
  }

  /** A dry run downloads only to `verify` a document that is already there. */
  async get(kind: AssetKind, {original, ...media}: Media, verify = false): Promise<AssetResult> {
    if (original && !this.#byUrl.has(cacheKeyOf(kind, media))) {
      const result = await this.#request(kind, original, verify, true)
      if (!isNotFound(result)) return result
    }
    return this.#request(kind, media, verify, false)
  }

  /** Writes what no upload can carry: alternative text, and further URLs, which spare the next run a download. */
  async commitMetadata(committer: Committer): Promise<void> {
    for (const [{id, urls: known, fields: storedFields}, {altText, fields, urls, late}] of this.#additions) {
      const patches: NodePatch[] = []
      if (altText) patches.push(at('altText', setIfMissing(altText)))
      if (fields) patches.push(...missingFields(fields, storedFields))
      if (late) patches.push(...lateMetadata(late))
      if (urls) patches.push(at('sourceAliases', set(unique([...known.slice(1), ...urls]).sort())))
      const onFailed = (reason: string): void =>
        this.#options.report.warn({
          code: 'asset-metadata-refused',
          message: 'An asset’s alternative text or further URLs could not be stored.',
          advice: 'The next run tries again.',
          detail: `${id}: ${reason}`,
        })
      await committer.add({id, mutations: [patch(id, patches)], onFailed})
    }
  }

  #request(kind: AssetKind, media: Media, verify: boolean, isGuess: boolean): Promise<AssetResult> {
    const key = cacheKeyOf(kind, media)
    const request = this.#requests.get(key)
    if (request) return request
    const tally = this.#options.report.assets
    tally.seen++
    const started = this.#obtain(kind, media, verify).then((result) => {
      if (typeof result === 'string') tally[result]++
      else if ('asset' in result) {
        tally[result.isNew ? 'uploaded' : 'reused']++
        this.#noteAdditions(result.asset, media)
      } else if (media.isOptional || (isGuess && isNotFound(result))) tally.seen--
      else tally.failed++
      return result
    })
    this.#requests.set(key, started)
    return started
  }

  #noteAdditions(asset: Asset, media: Media): void {
    const {altText, fields, url, title, source} = media
    const additions = this.#additions.get(asset) ?? {}
    if (altText && !asset.hasAltText) additions.altText ??= altText
    // A later run may allow a field that was withheld.
    if (Object.keys(fields ?? {}).some((name) => asset.fields?.[name] === undefined)) additions.fields ??= fields
    if (isRemote(url) && !asset.urls.some((known) => urlIdentity(known) === urlIdentity(url))) {
      additions.urls = [...(additions.urls ?? []), url]
    }
    // If the source had no description at the time of the upload, `source.id` is a hash of the URL.
    const wasUndescribed = /^[\da-f]{16}$/.test(asset.sourceId) && asset.urls[0] === url
    if (wasUndescribed && title && source && source.id !== asset.sourceId) additions.late = media
    if (Object.keys(additions).length) this.#additions.set(asset, additions)
  }

  async #obtain(kind: AssetKind, media: Media, verify: boolean): Promise<AssetResult> {
    const {dryRun, downloads} = this.#options
    const asset = this.#byUrl.get(cacheKeyOf(kind, media))
    if (asset) return {asset}
    if (!downloads) return 'left'
    if (media.refusal) return {problem: media.refusal}
    if (dryRun && !verify && (media.locations ?? [media.url]).every(isRemote)) return 'planned'
    try {
      return await this.#transfers(() => this.#transfer(kind, media, verify))
    } catch (error) {
      if (error instanceof FatalProblem) this.#fatal = error
      if (this.#fatal) throw this.#fatal
      return {problem: asProblem(error, 'Run the command again.')}
    }
  }

  /** Tries each location in turn, and stores the first that gives the file. */
  async #transfer(kind: AssetKind, media: Media, verify: boolean): Promise<AssetResult> {
    const {http, folders, dryRun} = this.#options
    const {locations = [media.url], copies = []} = media
    const troubledHosts = new Set<string | undefined>()
    let failure: unknown
    /** An original that Sanity cannot take as an image, after which only the converted copies are tried. */
    let passedOver: {sha1: string; extension: string} | undefined
    for (const location of locations) {
      if (this.#fatal) throw this.#fatal
      const mayBeCopy = copies.includes(location)
      if (troubledHosts.has(hostOf(location)) || (passedOver && !mayBeCopy)) continue
      if (dryRun && !verify && isRemote(location)) return 'planned'
      let bytes: Download | undefined
      try {
        bytes = await download(location, http, folders)
        const format = await identify(bytes, kind, filenameOf(media))
        if (format.kind !== kind && copies.length && !mayBeCopy) {
          passedOver = {sha1: bytes.sha1, extension: format.extension}
          continue
        }
        const label = format.kind === kind ? undefined : REFUSED_LABEL
        const result = await this.#store({...metadataOf(media, format.extension), ...format, bytes, label})
        // An image of a PDF is an asset of its own.
        const isCopy = mayBeCopy && passedOver?.sha1 !== bytes.sha1 && passedOver?.extension !== 'pdf'
        return isCopy && typeof result === 'object' ? {...result, isCopy} : result
      } catch (error) {
        if (error instanceof FatalProblem || (bytes && !(error instanceof NotFound))) throw error
        // A host with a passing fault is not asked for a smaller copy, since no later run would replace that copy.
        if (!(error instanceof NotFound) && isRemote(location)) troubledHosts.add(hostOf(location))
        if (isRemote(location) || !failure) failure = error
      } finally {
        bytes?.release()
      }
    }
    throw failure
  }

  async #store(upload: Upload): Promise<AssetResult> {
    const key = `${upload.kind}:${upload.bytes.sha1}`
    const existing = this.#byContent.get(key)
    if (existing) return {asset: await existing}
    if (this.#options.dryRun) return 'planned'
    const asset = this.#uploads(() => this.#upload(upload))
    this.#byContent.set(key, asset)
    return {asset: await asset, isNew: true}
  }

  async #upload(upload: Upload): Promise<Asset> {
    if (this.#fatal) throw this.#fatal
    try {
      return this.remember(await this.#options.dataset.upload(upload))
    } catch (error) {
      if (!(error instanceof RefusedImage)) throw error
      return (
        this.#byContent.get(`file:${upload.bytes.sha1}`) ??
        this.#upload({...upload, kind: 'file', label: REFUSED_LABEL, dimensions: undefined})
      )
    }
  }
}
