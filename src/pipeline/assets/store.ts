import pLimit, {type LimitFunction} from 'p-limit'
import {at, type NodePatch, type PatchMutation, patch, set, setIfMissing} from 'sanity/migrate'
import {asProblem, FatalProblem, type Problem} from '../../lib/errors.ts'
import type {Http} from '../../lib/io/http.ts'
import {percentDecode, shorten, shortHash} from '../../lib/text.ts'
import {asFields, asList, asText, type Fields, unique} from '../../lib/values.ts'
import type {AssetKind, Document} from '../../model/document.ts'
import {type Dataset, RefusedImage, type Upload} from '../dataset/dataset.ts'
import type {Report} from '../report/report.ts'
import {type Download, download, NotFound} from './download.ts'
import {IMAGE_FORMATS, identify} from './identify.ts'
import type {Media} from './media.ts'

/** At 25 uploads a second, this many keep the line full while each takes up to two thirds of a second. */
const DEFAULT_CONCURRENCY = 16
const DOWNLOADS_AHEAD = 8
/** Marks a file that was wanted as an image, so that no later run offers it as one again. */
const REFUSED_LABEL = 'Not taken as an image'

export interface Asset {
  id: string
  kind: AssetKind
  /** Its URL on Sanity's CDN. A folder has none yet. */
  url?: string
  hasAltText: boolean
  hasFields: boolean
  /** The id in its `source`. */
  sourceId: string
  /** Its own URL at the source first, then others at which the same bytes were found. */
  urls: string[]
}

/** `left`: not downloaded, by `--no-assets`. `planned`: a real run would upload it. `isCopy`: this run got only a converted copy. */
export type Stored = {asset: Asset; isCopy?: boolean} | {problem: Problem} | 'left' | 'planned'

interface Options {
  dataset: Dataset
  http: Http
  report: Report
  /** The only folders from which local files are read. */
  folders: string[]
  dryRun: boolean
  downloads: boolean
  concurrency?: number
}

function identityOf(url: string): string {
  return url.startsWith('data:') ? shortHash(url, 32) : percentDecode(url.replace(/^https?:/, '')).normalize('NFC')
}

const keyOf = (kind: AssetKind, {url}: Media): string => `${kind}:${identityOf(url)}`
const isNotFound = (stored: Stored): boolean =>
  typeof stored === 'object' && 'problem' in stored && stored.problem instanceof NotFound
const isRemote = (url: string): boolean => /^https?:/.test(url)
const hostOf = (url: string): string | undefined => url.split('/')[2]

function filenameOf({filename, url}: Media): string {
  if (url.startsWith('data:')) return 'embedded'
  return shorten(
    filename ??
      percentDecode(
        url
          .replace(/[?#].*/, '')
          .split('/')
          .findLast(Boolean) ?? 'file',
      ),
    200,
  )
}

function lateMetadata({title, description, creditLine, source}: Media): NodePatch[] {
  const texts = Object.entries({title, description, creditLine}).filter(([, text]) => text)
  return [...texts.map(([name, text]) => at(name, setIfMissing(text))), at('source', set(source))]
}

/** Gets each image and file into the dataset once, however many documents and URLs name it. */
export class AssetStore {
  readonly #options: Options
  readonly #byUrl = new Map<string, Asset>()
  readonly #ids = new Set<string>()
  readonly #byContent = new Map<string, Promise<Asset>>()
  readonly #requests = new Map<string, Promise<Stored>>()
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
      hasFields: document.fields !== undefined,
      sourceId: asText(asFields(document.source).id),
      urls,
    }
    const isRefused =
      document.label === REFUSED_LABEL || !IMAGE_FORMATS.has(asset.id.replace(/.*-/, '').replace('jpeg', 'jpg'))
    for (const identity of urls.filter(Boolean).map(identityOf)) {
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
  async get(kind: AssetKind, {original, ...media}: Media, verify = false): Promise<Stored> {
    if (original && !this.#byUrl.has(keyOf(kind, media))) {
      const stored = await this.#request(kind, original, verify, true)
      if (!isNotFound(stored)) return stored
    }
    return this.#request(kind, media, verify, false)
  }

  #request(kind: AssetKind, media: Media, verify: boolean, isGuess: boolean): Promise<Stored> {
    const key = keyOf(kind, media)
    const request = this.#requests.get(key)
    if (request) return request
    const tally = this.#options.report.assets
    tally.seen++
    const started = this.#obtain(kind, media, verify).then(([stored, isNew]) => {
      if (stored === 'left' || stored === 'planned') tally[stored]++
      else if ('problem' in stored) {
        if (media.isOptional || (isGuess && isNotFound(stored))) tally.seen--
        else tally.failed++
      } else {
        tally[isNew ? 'uploaded' : 'reused']++
        this.#noteAdditions(stored.asset, media)
      }
      return stored
    })
    this.#requests.set(key, started)
    return started
  }

  /** What no upload can carry: alternative text, and further URLs, which spare the next run a download. */
  *metadataPatches(): Generator<PatchMutation> {
    for (const [asset, {altText, fields, urls = [], late}] of this.#additions) {
      const aliases = unique([...asset.urls.slice(1), ...urls]).sort()
      yield patch(asset.id, [
        ...(altText ? [at('altText', setIfMissing(altText))] : []),
        ...(fields ? [at('fields', setIfMissing(fields))] : []),
        ...(late ? lateMetadata(late) : []),
        ...(urls.length ? [at('sourceAliases', set(aliases))] : []),
      ])
    }
  }

  #noteAdditions(asset: Asset, media: Media): void {
    const {altText, fields, url, title, source} = media
    const additions = this.#additions.get(asset) ?? {}
    if (altText && !asset.hasAltText) additions.altText ??= altText
    if (fields && !asset.hasFields) additions.fields ??= fields
    if (isRemote(url) && !asset.urls.some((address) => identityOf(address) === identityOf(url))) {
      additions.urls = [...(additions.urls ?? []), url]
    }
    // An upload that the source could not describe at the time is known by a hash of its URL.
    const wasUndescribed = /^[\da-f]{16}$/.test(asset.sourceId) && asset.urls[0] === url
    if (wasUndescribed && title && source && source.id !== asset.sourceId) additions.late = media
    if (Object.keys(additions).length) this.#additions.set(asset, additions)
  }

  async #obtain(kind: AssetKind, media: Media, verify: boolean): Promise<[Stored, isNew?: boolean]> {
    const {dryRun, downloads} = this.#options
    const asset = this.#byUrl.get(keyOf(kind, media))
    if (asset) return [{asset}]
    if (!downloads) return ['left']
    if (media.refusal) return [{problem: media.refusal}]
    if (dryRun && !verify && (media.locations ?? [media.url]).every(isRemote)) return ['planned']
    try {
      return await this.#transfers(() => this.#transfer(kind, media, verify))
    } catch (error) {
      if (error instanceof FatalProblem) this.#fatal = error
      if (this.#fatal) throw this.#fatal
      return [{problem: asProblem(error, 'Run the command again.')}]
    }
  }

  async #transfer(kind: AssetKind, media: Media, verify: boolean): Promise<[Stored, isNew?: boolean]> {
    const {http, folders, dryRun} = this.#options
    const {url, locations = [url], copies = [], fallbackUrl, isOptional, fields, refusal, ...metadata} = media
    const troubledHosts = new Set<string | undefined>()
    let failure: unknown
    let passedOver: {sha1: string; extension: string} | undefined
    for (const location of locations) {
      if (this.#fatal) throw this.#fatal
      const mayBeCopy = copies.includes(location)
      if (troubledHosts.has(hostOf(location)) || (passedOver && !mayBeCopy)) continue
      if (dryRun && !verify && isRemote(location)) return ['planned']
      let bytes: Download | undefined
      try {
        bytes = await download(location, http, folders)
        const filename = filenameOf(media)
        const identity = await identify(bytes, kind, filename)
        if (identity.kind !== kind && copies.length && !mayBeCopy) {
          passedOver = {sha1: bytes.sha1, extension: identity.extension}
          continue
        }
        const source =
          media.source ?? (isRemote(url) ? {name: new URL(url).hostname, id: shortHash(url, 16), url} : undefined)
        const named = /\.\w+$/.test(filename) ? filename : `${filename}.${identity.extension}`
        const label = identity.kind === kind ? undefined : REFUSED_LABEL
        const [stored, isNew] = await this.#store({...metadata, ...identity, bytes, source, label, filename: named})
        // An image of a PDF is an asset of its own.
        const isCopy = mayBeCopy && passedOver?.sha1 !== bytes.sha1 && passedOver?.extension !== 'pdf'
        return [isCopy && typeof stored === 'object' ? {...stored, isCopy} : stored, isNew]
      } catch (error) {
        if (error instanceof FatalProblem || (bytes && !(error instanceof NotFound))) throw error
        // After a passing fault, a smaller copy from that host will not do: no later run would look again.
        if (!(error instanceof NotFound) && isRemote(location)) troubledHosts.add(hostOf(location))
        if (isRemote(location) || !failure) failure = error
      } finally {
        bytes?.release()
      }
    }
    throw failure
  }

  async #store(upload: Upload): Promise<[Stored, isNew?: boolean]> {
    const key = `${upload.kind}:${upload.bytes.sha1}`
    const existing = this.#byContent.get(key)
    if (existing) return [{asset: await existing}]
    if (this.#options.dryRun) return ['planned']
    const asset = this.#uploads(() => this.#upload(upload))
    this.#byContent.set(key, asset)
    return [{asset: await asset}, true]
  }

  async #upload(upload: Upload): Promise<Asset> {
    if (this.#fatal) throw this.#fatal
    // Metadata travels in the URL of the request, which is limited.
    const brief = (text: string | undefined, length: number): string | undefined =>
      text && shorten(text, /^[ -~]*$/.test(text) ? length * 3 : length)
    const fitted = {
      ...upload,
      title: brief(upload.title, 150),
      description: brief(upload.description, 700),
      creditLine: brief(upload.creditLine, 100),
    }
    try {
      return this.remember(await this.#options.dataset.upload(fitted))
    } catch (error) {
      if (!(error instanceof RefusedImage)) throw error
      return (
        this.#byContent.get(`file:${upload.bytes.sha1}`) ??
        this.#upload({...upload, kind: 'file', label: REFUSED_LABEL, dimensions: undefined})
      )
    }
  }
}
