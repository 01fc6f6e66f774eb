import {UsageProblem} from '../../lib/errors.ts'
import {mapAhead} from '../../lib/io/throttle.ts'
import {plural} from '../../lib/text.ts'
import {asText} from '../../lib/values.ts'
import {isAssetDocument} from '../../model/document.ts'
import {AssetStore, type Stored} from '../../pipeline/assets/store.ts'
import {Committer} from '../../pipeline/committer.ts'
import type {Environment} from '../../pipeline/environment.ts'
import {listOption} from '../../pipeline/options.ts'
import {patchAssets} from '../../pipeline/steps/asset-patches.ts'
import {isSnapshot, patchEach} from './documents.ts'
import type {CloudinaryMigrationOptions} from './options.ts'
import {identityOf, Original, urlOfSnapshot} from './originals.ts'
import {Rewriter, referencesIn, shown} from './rewrite.ts'
import {replaceUrls, type Scope, type Url} from './url.ts'

const PHASES = ['discover', 'deduplicate', 'upload', 'rewrite', 'report']

function phasesOf({phase}: CloudinaryMigrationOptions): Set<string> {
  const chosen = listOption([phase ?? []].flat().map(String)).map((word) => PHASES[Number(word) - 1] ?? word)
  const unknown = chosen.find((name) => !PHASES.includes(name))
  if (unknown) throw new UsageProblem(`There is no phase "${unknown}".`, `Use 1 to 5: ${PHASES.join(', ')}.`)
  return new Set(chosen.length ? chosen : PHASES)
}

interface Discovery {
  documents: {id: string; type: string}[]
  counts: {objects: number; addresses: number; addressesInText: number}
  originals: Map<string, Original>
}

/** Phases 1 and 2. They change nothing, and every later phase starts from them, which is how a run resumes. */
async function discover(scope: Scope, assets: AssetStore, {dataset, report}: Environment): Promise<Discovery> {
  const found: Discovery = {documents: [], counts: {objects: 0, addresses: 0, addressesInText: 0}, originals: new Map()}
  for await (const document of dataset.scan()) {
    if (isAssetDocument(document)) assets.remember(document)
    let isAffected = false
    const note = (kind: keyof Discovery['counts'], url: Url, snapshot?: Record<string, unknown>): undefined => {
      const original = found.originals.get(identityOf(url)) ?? new Original()
      found.originals.set(identityOf(url), original)
      original.add(url, snapshot)
      found.counts[kind]++
      isAffected = true
    }
    for (const {value} of referencesIn(document, scope)) {
      const url = isSnapshot(value) && urlOfSnapshot(value, scope)
      if (url) note('objects', url, value)
      else if (isSnapshot(value)) isAffected ||= !value.secure_url && !value.url
      else
        replaceUrls(asText(value), scope, (inner) =>
          note(inner.text.endsWith(asText(value).trim()) ? 'addresses' : 'addressesInText', inner),
        )
    }
    if (isAffected) found.documents.push({id: document._id, type: document._type})
    report.progress.done++
  }
  return found
}

export async function migrateCloudinary(options: CloudinaryMigrationOptions, environment: Environment): Promise<void> {
  const {dataset, http, report, dryRun} = environment
  const phases = phasesOf(options)
  const scope = {
    cloud: options.cloud,
    hosts: listOption(options.host).map((host) => host.toLowerCase().replace(/^https?:\/\/|\/.*$/g, '')),
  }
  http.allow(scope.hosts)
  const assets = new AssetStore({
    dataset,
    http,
    report,
    dryRun,
    folders: [],
    downloads: phases.has('upload'),
    concurrency: options.concurrency,
  })
  const committer = new Committer(environment)
  report.source = `Cloudinary${scope.cloud ? ` (${scope.cloud})` : ''}`

  report.begin('Discovering')
  const {documents, counts, originals} = await discover(scope, assets, environment)
  report.details.references = counts
  report.details.distinctAssets = originals.size
  report.notes.push(
    `Found ${plural(counts.objects, 'object')}, ${plural(counts.addresses, 'URL')} and ${counts.addressesInText} in text, which name ${plural(originals.size, 'asset')}.`,
  )
  if (!dataset.hasCdn && counts.addresses + counts.addressesInText) {
    report.notes.push(
      'A folder has no CDN URLs, so URLs are only listed, in the report. Run this against the dataset to rewrite them.',
    )
  }

  report.begin('Uploading')
  const stored = new Map<string, Stored>()
  const movable = [...originals].filter(
    ([, original]) =>
      !original.isStream &&
      (dataset.hasCdn || original.hasSnapshot) &&
      ['upload', 'rewrite', 'report'].some((name) => phases.has(name)),
  )
  for await (const [identity, result] of mapAhead(
    movable,
    200,
    async ([key, {kind, media}]) => [key, await assets.get(kind, media)] as const,
  ))
    stored.set(identity, result)
  if (phases.has('upload')) await patchAssets({assets, committer, report})
  await committer.flush()

  const rewriter = new Rewriter(scope, stored)
  report.begin('Rewriting', documents.length)
  if (phases.has('rewrite'))
    await patchEach(
      documents.map(({id}) => id),
      (document) => rewriter.edit(document),
      committer,
      environment,
    )
  else {
    await committer.drain()
    for (const document of documents) {
      const current = (
        await (phases.has('report') || phases.has('upload') ? dataset.read([document.id]) : undefined)
      )?.get(document.id)
      report.record({
        ...document,
        outcome: 'skipped',
        reason: 'the rewrite phase was not run',
        warnings: current && rewriter.edit(current).warnings,
      })
    }
  }

  if (!phases.has('report')) return
  const everyUrl = [...originals.values()].flatMap(({urls}) => [...urls.values()].map((url) => [shown(url), null]))
  report.details.schemaFields = Object.fromEntries(rewriter.fields)
  report.details.mapping = Object.fromEntries([...everyUrl, ...rewriter.mapping])
  for (const [field, type] of rewriter.fields)
    report.notes.push(`In the schema, change ${field} from cloudinary.asset to ${type}, with alt and caption fields.`)
}
