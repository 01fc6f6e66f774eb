import {closeSync, createReadStream, existsSync, mkdirSync, openSync, readdirSync, statSync} from 'node:fs'
import {join, relative, sep} from 'node:path'
import type {Mutation, NodePatch} from 'sanity/migrate'
import {FatalProblem, UsageProblem} from '../../lib/errors.ts'
import {splitLines, writeAtomically} from '../../lib/io/files.ts'
import {readAt, Spool} from '../../lib/io/spool.ts'
import {type Path, valueAt} from '../../lib/paths.ts'
import {asFields, asList, parseJson} from '../../lib/values.ts'
import {type Document, isAssetDocument} from '../../model/document.ts'
import {finalJson} from '../limits.ts'
import type {Dataset, Upload} from './dataset.ts'
import {FolderAssets} from './folder-assets.ts'

const DATA_FILE = 'data.ndjson'

/** A line of the data file, or the position of a changed document in the spool. */
type Place = {position: number; length: number} | number

function applyPatch(document: Document, {op, ...patch}: NodePatch): void {
  const path = patch.path as Path
  const holder = valueAt(document, path.slice(0, -1)) as Record<string | number, unknown>
  const last = path.at(-1) ?? ''
  const key = typeof last === 'object' ? asList(holder).findIndex((item) => asFields(item)._key === last._key) : last
  if (op.type === 'set') holder[key] = op.value
  else if (op.type === 'setIfMissing') holder[key] ??= op.value
  else if (op.type === 'unset') delete holder[key]
  else throw new Error(`A folder cannot apply a ${op.type} patch.`)
}

/** A folder that `sanity dataset import` loads. Its data file changes once, in `save`, whole or not at all. */
export class FolderDataset implements Dataset {
  readonly label: string
  readonly hasCdn = false
  readonly #assets: FolderAssets
  readonly #places = new Map<string, Place>()
  readonly #changes = new Spool<Document>()
  #descriptor = -1
  #isDirty = false

  private constructor(folder: string) {
    this.label = folder
    this.#assets = new FolderAssets(folder)
  }

  static async open(folder: string): Promise<FolderDataset> {
    if (existsSync(folder) && !statSync(folder).isDirectory())
      throw new UsageProblem(`--out ${folder} is a file.`, 'Name a folder.')
    const other =
      existsSync(folder) && readdirSync(folder).find((name) => name.endsWith('.ndjson') && name !== DATA_FILE)
    if (other)
      throw new UsageProblem(
        `${folder} holds ${other}, and Sanity imports a folder with one .ndjson file only.`,
        `Choose another --out folder, or rename that file to ${DATA_FILE}.`,
      )
    const dataset = new FolderDataset(folder)
    const path = join(folder, DATA_FILE)
    if (!existsSync(path)) return dataset
    let number = 0
    for await (const {bytes, position} of splitLines(createReadStream(path), path)) {
      number++
      const text = bytes.toString().trim()
      const {_id} = asFields(parseJson(text))
      if (typeof _id === 'string') dataset.#places.set(_id, {position, length: bytes.length})
      else if (text)
        throw new FatalProblem(
          `Line ${number} of ${path} is not a document with an _id.`,
          'Fix that line, or choose another --out folder.',
        )
    }
    dataset.#descriptor = openSync(path, 'r')
    return dataset
  }

  async *scan(mustContain = ''): AsyncGenerator<Document> {
    for (const id of this.#assets.ids()) yield this.#assets.get(id) as Document
    for (const [id, place] of this.#places) {
      if (!mustContain || typeof place === 'number' || this.#line(place).includes(mustContain))
        yield this.#get(id) as Document
    }
  }

  async read(ids: string[]): Promise<Map<string, Document>> {
    const documents = ids.flatMap((id) => this.#get(id) ?? [])
    return new Map(documents.map((document) => [document._id, document]))
  }

  upload(upload: Upload): Promise<Document> {
    return this.#assets.add(upload)
  }

  assetFolder(pageFolder: string): string {
    return `./${relative(pageFolder, this.label).split(sep).map(encodeURIComponent).join('/')}/{kind}/`
  }

  /** Nobody else writes to a folder, so the scan has seen every referrer. */
  async findReferrers(): Promise<string[]> {
    return []
  }

  async commit(mutations: Mutation[]): Promise<void> {
    for (const mutation of mutations) this.#apply(mutation)
  }

  #apply(mutation: Mutation): void {
    if (mutation.type === 'delete') {
      this.#isDirty = this.#places.delete(mutation.id) || this.#isDirty
      return
    }
    const document = (mutation.type === 'patch' ? this.#get(mutation.id) : mutation.document) as Document
    if (mutation.type === 'patch') for (const patch of mutation.patches) applyPatch(document, patch)
    if (isAssetDocument(document) && !this.#places.has(document._id)) {
      this.#assets.set(document)
      return
    }
    this.#places.set(document._id, this.#changes.appendJson(finalJson(document)))
    this.#isDirty = true
  }

  save(): void {
    mkdirSync(this.label, {recursive: true})
    this.#assets.finish()
    if (this.#isDirty || this.#descriptor < 0) writeAtomically(join(this.label, DATA_FILE), this.#lines())
  }

  close(): void {
    this.#changes.close()
    if (this.#descriptor >= 0) closeSync(this.#descriptor)
    this.#descriptor = -1
  }

  *#lines(): Generator<string> {
    for (const place of this.#places.values()) {
      if (typeof place !== 'number') {
        yield `${this.#line(place)}\n`
        continue
      }
      const json = this.#withAssetPaths(this.#changes.readJson(place).toString())
      // The importer refuses a literal replacement character, and some readers break lines at the two separators.
      yield `${json.replace(/[\ufffd\u2028\u2029]/g, (character) => `\\u${character.charCodeAt(0).toString(16)}`)}\n`
    }
    // Windows cannot replace a file that is open.
    this.close()
  }

  #withAssetPaths(json: string): string {
    if (!json.includes('"asset":')) return json
    const document: Document = JSON.parse(json)
    this.#assets.toPaths(document)
    return JSON.stringify(document)
  }

  #line({position, length}: Exclude<Place, number>): string {
    return readAt(this.#descriptor, position, length).toString().trim()
  }

  #get(id: string): Document | undefined {
    const place = this.#places.get(id)
    if (place === undefined) return this.#assets.get(id)
    if (typeof place === 'number') return this.#changes.read(place)
    const document: Document = JSON.parse(this.#line(place))
    this.#assets.toReferences(document)
    return document
  }
}
