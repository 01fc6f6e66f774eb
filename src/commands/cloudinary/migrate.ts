import {UsageProblem} from '../../lib/errors.ts'
import {mapAhead} from '../../lib/io/throttle.ts'
import {plural} from '../../lib/text.ts'
import {asText, type Fields} from '../../lib/values.ts'
import {isAssetDocument} from '../../model/document.ts'
import {type AssetResult, AssetStore} from '../../pipeline/assets/store.ts'
import {Committer} from '../../pipeline/committer.ts'
import type {Environment} from '../../pipeline/environment.ts'
import {listOption} from '../../pipeline/options.ts'
import {isSnapshot, patchEach} from './documents.ts'
import type {CloudinaryMigrationOptions} from './options.ts'
import {isStream, kindOf, mediaOf, type Original, originalUrlOf, urlOfSnapshot} from './originals.ts'
import {Rewriter, referencesIn, shown} from './rewrite.ts'
import {type DeliveryUrl, replaceUrls, type Scope} from './url.ts'

const PHASES = ['discover', 'deduplicate', 'upload', 'rewrite', 'report']

function phasesOf({phase}: CloudinaryMigrationOptions): Set<string> {
  const chosen = listOption([phase ?? []].flat().map(String)).map((word) => PHASES[Number(word) - 1] ?? word)
  const unknown = chosen.find((name) => !PHASES.includes(name))
  if (unknown) throw new UsageProblem(`There is no phase "${unknown}".`, `Use 1 to 5: ${PHASES.join(', ')}.`)
  return new Set(chosen.length ? chosen : PHASES)
}

interface Discovery {
  documents: {id: string; type: string}[]
  /** `details.references` in report.json. */
  counts: {objects: number; addresses: number; addressesInText: number}
  originals: Map<string, Original>
}

/** Phases 1 and 2. They change nothing and always run, which is how a run resumes. */
async function discover(scope: Scope, assets: AssetStore, {dataset, report}: Environment): Promise<Discovery> {
  const found: Discovery = {documents: [], counts: {objects: 0, addresses: 0, addressesInText: 0}, originals: new Map()}
  for await (const document of dataset.scan()) {
    if (isAssetDocument(document)) assets.remember(document)
    let isAffected = false
    const note = (kind: keyof Discovery['counts'], url: DeliveryUrl, snapshot?: Fields): undefined => {
      const original: Original = found.originals.get(originalUrlOf(url)) ?? {urls: new Map(), leading: url}
      found.originals.set(originalUrlOf(url), original)
      original.urls.set(url.text, url)
      if (snapshot && !original.snapshot) Object.assign(original, {snapshot, leading: url})
      found.counts[kind]++
      isAffected = true
    }
    for (const {value} of referencesIn(document, scope)) {
      const url = isSnapshot(value) && urlOfSnapshot(value, scope)
      if (url) note('objects', url, value)
      else if (isSnapshot(value)) isAffected ||= !value.secure_url && !value.url
      else {
        const text = asText(value)
        replaceUrls(text, scope, (url) => note(url.text.endsWith(text.trim()) ? 'addresses' : 'addressesInText', url))
      }
    }
    if (isAffected) found.documents.push({id: document._id, type: document._type})
    report.progress.done++
  }
  return found
}

function reportDiscovery({counts, originals}: Discovery, {dataset, report}: Environment): void {
  report.details.references = counts
  report.details.distinctAssets = originals.size
  report.notes.push(
    `Found ${plural(counts.objects, 'object')}, ${plural(counts.addresses, 'URL')} and ${counts.addressesInText} in text, which name ${plural(originals.size, 'asset')}.`,
  )
  if (!dataset.hasCdn && counts.addresses + counts.addressesInText)
    report.notes.push(
      'A folder has no CDN URLs, so URLs are only listed, in the report. Run this against the dataset to rewrite them.',
    )
}

/** Phase 3. Without it, `assets` downloads nothing, and gives only the assets that an earlier run uploaded. */
async function upload({originals}: Discovery, assets: AssetStore, hasCdn: boolean): Promise<Map<string, AssetResult>> {
  const movable = [...originals].filter(([, {leading, snapshot}]) => !isStream(leading) && (hasCdn || snapshot))
  const results = new Map<string, AssetResult>()
  async function move([url, original]: [string, Original]): Promise<void> {
    results.set(url, await assets.get(kindOf(original.leading), mediaOf(original)))
  }
  for await (const _ of mapAhead(movable, 200, move));
  return results
}

/** Phase 5. */
function reportMapping({originals}: Discovery, rewriter: Rewriter, {report}: Environment): void {
  const everyUrl = [...originals.values()].flatMap(({urls}) => [...urls.values()].map((url) => [shown(url), null]))
  report.details.schemaFields = Object.fromEntries(rewriter.fields)
  report.details.mapping = Object.fromEntries([...everyUrl, ...rewriter.mapping])
  for (const [field, type] of rewriter.fields)
    report.notes.push(`In the schema, change ${field} from cloudinary.asset to ${type}, with alt and caption fields.`)
}

export async function migrateCloudinary(options: CloudinaryMigrationOptions, environment: Environment): Promise<void> {
  const {dataset, http, report} = environment
  const phases = phasesOf(options)
  const hosts = listOption(options.host).map((host) => host.toLowerCase().replace(/^https?:\/\/|\/.*$/g, ''))
  const scope = {cloud: options.cloud, hosts}
  http.allow(hosts)
  const downloads = phases.has('upload')
  const assets = new AssetStore({...environment, folders: [], downloads, concurrency: options.concurrency})
  const committer = new Committer(environment)
  report.source = `Cloudinary${scope.cloud ? ` (${scope.cloud})` : ''}`

  report.begin('Discovering')
  const found = await discover(scope, assets, environment)
  reportDiscovery(found, environment)

  report.begin('Uploading')
  const needsAssets = ['upload', 'rewrite', 'report'].some((name) => phases.has(name))
  const rewriter = new Rewriter(scope, needsAssets ? await upload(found, assets, dataset.hasCdn) : new Map())
  if (downloads) await assets.commitMetadata(committer)
  await committer.flush()

  report.begin('Rewriting', found.documents.length)
  if (phases.has('rewrite')) {
    const ids = found.documents.map(({id}) => id)
    await patchEach(ids, (document) => rewriter.edit(document), committer, environment)
  } else {
    await committer.drain()
    for (const {id, type} of found.documents) {
      const current = needsAssets ? (await dataset.read([id])).get(id) : undefined
      const warnings = current && rewriter.edit(current).warnings
      report.record({id, type, outcome: 'skipped', reason: 'the rewrite phase was not run', warnings})
    }
  }
  if (phases.has('report')) reportMapping(found, rewriter, environment)
}
