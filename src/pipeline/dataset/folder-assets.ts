import {createWriteStream, existsSync, mkdirSync, readdirSync, readFileSync, renameSync, rmSync} from 'node:fs'
import {join} from 'node:path'
import {pipeline} from 'node:stream/promises'
import {uuid} from '@sanity/uuid'
import {FatalProblem} from '../../lib/errors.ts'
import {writeAtomically} from '../../lib/io/files.ts'
import {asFields, asText, type Fields, isObject, parseJson, visitObjects, withoutEmpty} from '../../lib/values.ts'
import type {Document} from '../../model/document.ts'
import type {Upload} from './dataset.ts'

const SAVE_INTERVAL = 2000
/** The importer applies metadata only from a map of two or more entries. */
const FILLER = 'file-0000000000000000000000000000000000000000'

function assetPath(id: string): string {
  return id.replace(/^(image|file)-(.+)-(\w+)$/, '$1s/$2.$3')
}

function assetId(path: string): string | undefined {
  const [, kind, name, extension] = /^(image|file)s\/(\w{20,}(?:-\d+x\d+)?)\.(\w+)$/.exec(path) ?? []
  return kind && `${kind}-${name}-${extension}`
}

const metadataKey = (id: string): string => id.split('-', 2).join('-')

function asAsset(_id: string, metadata: Fields): Document {
  const [kind, sha1hash] = _id.split('-')
  return {...metadata, _id, _type: `sanity.${kind}Asset`, sha1hash}
}

/** `images/`, `files/` and `assets.json`, as `sanity dataset export` writes them, seen as asset documents. */
export class FolderAssets {
  readonly #folder: string
  /** Outside `images/` and `files/`, where the importer would upload a half-written file. */
  readonly #incoming: string
  readonly #ids = new Set<string>()
  readonly #metadata: Record<string, unknown>
  #isDirty = false
  #savedAt = 0

  constructor(folder: string) {
    this.#folder = folder
    this.#incoming = join(folder, '.incoming')
    const path = join(folder, 'assets.json')
    const metadata = existsSync(path) ? parseJson(readFileSync(path, 'utf8')) : {}
    if (!isObject(metadata))
      throw new FatalProblem(`${path} is not valid JSON.`, 'Restore it, or choose another --out folder.')
    this.#metadata = metadata
    delete this.#metadata[FILLER]
    for (const kind of ['images', 'files'].filter((name) => existsSync(join(folder, name)))) {
      for (const name of readdirSync(join(folder, kind))) {
        const id = assetId(`${kind}/${name}`)
        if (id) this.#ids.add(id)
      }
    }
  }

  /** A file that a killed run left without its metadata is not listed, so that it is added again. */
  ids(): Iterable<string> {
    return [...this.#ids].filter((id) => metadataKey(id) in this.#metadata)
  }

  get(_id: string): Document | undefined {
    return this.#ids.has(_id) ? asAsset(_id, asFields(this.#metadata[metadataKey(_id)])) : undefined
  }

  set({_id, _type, sha1hash, ...metadata}: Document): void {
    this.#metadata[metadataKey(_id)] = metadata
    this.#isDirty = true
  }

  async add({kind, bytes, extension, dimensions, filename, ...metadata}: Upload): Promise<Document> {
    const _id = [kind, bytes.sha1, dimensions && `${dimensions.width}x${dimensions.height}`, extension]
      .filter(Boolean)
      .join('-')
    const partial = join(this.#incoming, uuid())
    mkdirSync(this.#incoming, {recursive: true})
    mkdirSync(join(this.#folder, `${kind}s`), {recursive: true})
    await pipeline(bytes.stream(), createWriteStream(partial))
    renameSync(partial, join(this.#folder, assetPath(_id)))
    const document = asAsset(_id, withoutEmpty({originalFilename: filename, ...metadata}))
    this.#ids.add(_id)
    this.set(document)
    // Saved now and then, so that a killed run need not download its assets again.
    if (Date.now() - this.#savedAt > SAVE_INTERVAL + this.#ids.size) this.#save()
    return document
  }

  /** In the file a reference to an asset is `_sanityAsset`; in memory it is a reference, as in the Content Lake. */
  toReferences(document: Fields): void {
    visitObjects(document, (object) => {
      const id = assetId(/^\w+@file:\/\/\.\/(.+)/.exec(asText(object._sanityAsset))?.[1] ?? '')
      if (!id || !this.#ids.has(id)) return
      delete object._sanityAsset
      object.asset = {_type: 'reference', _ref: id}
    })
  }

  toPaths(document: Fields): void {
    visitObjects(document, (object) => {
      const id = asText(asFields(object.asset)._ref)
      if (!this.#ids.has(id)) return
      delete object.asset
      object._sanityAsset = `${id.split('-')[0]}@file://./${assetPath(id)}`
    })
  }

  finish(): void {
    for (const kind of ['images', 'files']) mkdirSync(join(this.#folder, kind), {recursive: true})
    if (this.#isDirty || !existsSync(join(this.#folder, 'assets.json'))) this.#save()
    rmSync(this.#incoming, {recursive: true, force: true})
  }

  #save(): void {
    const entries = Object.entries(this.#metadata).sort(([a], [b]) => (a < b ? -1 : 1))
    if (entries.length === 1) entries.push([FILLER, {}])
    // The importer refuses a replacement character here, escaped or not.
    const json = JSON.stringify(Object.fromEntries(entries), null, 2).replaceAll('\ufffd', '?')
    writeAtomically(join(this.#folder, 'assets.json'), [json, '\n'])
    this.#isDirty = false
    this.#savedAt = Date.now()
  }
}
