import {existsSync} from 'node:fs'
import {join, resolve} from 'node:path'
import {type Problem, UsageProblem} from '../../lib/errors.ts'
import {ownHost} from '../../lib/io/address-guard.ts'
import {isFolder} from '../../lib/io/files.ts'
import type {Http} from '../../lib/io/http.ts'
import {unique} from '../../lib/values.ts'
import type {Warning} from '../../lib/warning.ts'
import type {Document} from '../../model/document.ts'
import {documentReferences} from '../../pipeline/dataset-index.ts'
import {limitOf, listOption} from '../../pipeline/options.ts'
import type {Absent, Removal, Source} from '../../pipeline/source.ts'
import {type ImportMap, targetList, typeMapOf} from '../../schema/map/import-map.ts'
import {keepSitemap} from '../../site/old-sitemap.ts'
import {Redirects} from '../../site/redirects/redirects.ts'
import {routesOf} from '../../site/redirects/routes.ts'
import {askForMediaAsSite} from './headers.ts'
import {siteOf} from './mapping/urls.ts'
import {parseSince, type WordPressSettings} from './options.ts'
import {RestSite} from './rest/site.ts'
import {byDocumentType, nameTypes, OTHER_TYPES, type Plan, readsAllOf, select, typeChoiceOf} from './selection.ts'
import type {Item, Site} from './site.ts'
import {noFileAt} from './wxr/archive.ts'
import {ExportedSite} from './wxr/site.ts'

/** "example.com" is a site; "export.xml" is a file, even when it is missing. */
function asUrl(source: string): string | undefined {
  if (/^https?:\/\//i.test(source)) return source
  const isHost =
    /^[\w-]+(\.[\w-]+)*\.[a-z]{2,}(:\d+)?(\/|$)/i.test(source) &&
    !/\.(xml|wxr|gz|zip|txt|json|sql|csv|html?)$/i.test(source)
  return isHost && !existsSync(source) ? `https://${source}` : undefined
}

/** Refuses a file that is not there, without reading it. */
export function checkSource(source: string): void {
  if (!asUrl(source) && !existsSync(source)) throw noFileAt(source)
}

/** `replatform schema` knows neither the user's types nor what `transform` and `map` make. */
function schemaAdviceFor({schema, transform, map}: WordPressSettings): string {
  const asFiles = schema || transform || map ? '' : ', and `replatform schema` writes the type as a file'
  return `In your Studio’s folder, \`npx replatform init\` gives it a place${asFiles}.`
}

function postOfComment(document: Document, map: ImportMap | undefined): string | undefined {
  if (!/(^|[-_])comment-\d+$/.test(document._id)) return undefined
  const fields = [...targetList(typeMapOf(map, 'comment').fields?.post ?? false), 'post']
  return documentReferences(fields.map((path) => document[path.replace(/\..*/, '')]))[0]?._ref
}

/** A copy of a site may still call itself by the live one's URL, which nobody asked to have requested. */
function isReadAtHome({url, isRemote}: Site, options: WordPressSettings): boolean {
  const [source = ''] = [options.source ?? process.env.WP_URL ?? []].flat()
  return isRemote && siteOf(asUrl(source) ?? '') === siteOf(url)
}

function openSite(options: WordPressSettings, http: Http): Promise<Site> {
  const sources = [options.source ?? process.env.WP_URL ?? []].flat().filter(Boolean)
  if (!sources.length)
    throw new UsageProblem(
      'No source is given.',
      'Name the site or its export file: --source=https://example.com, the `source` option, or WP_URL.',
    )
  const shared = {
    fieldTypes: options.fieldTypes ?? {},
    languages: listOption(options.language),
    isLimited: options.limit !== undefined,
    choice: typeChoiceOf(options),
  }
  const url = sources.map(asUrl).find(Boolean)
  if (url && sources.length > 1)
    throw new UsageProblem('A site’s URL was given beside another source.', 'Give one URL, or only export files.')
  if (url)
    return RestSite.open(url, http, {
      ...shared,
      headers: options.headers,
    })
  return ExportedSite.open(sources, {...shared, encoding: options.encoding})
}

/** Takes `wp-content` or the site's root as well. */
function uploadsFolder(path: string | undefined): string | undefined {
  if (path === undefined) return undefined
  if (!isFolder(path))
    throw new UsageProblem(`--uploads ${path} is not a folder.`, 'Name a copy of wp-content/uploads.')
  if (existsSync(join(path, 'wp-content/uploads'))) return resolve(path, 'wp-content/uploads')
  const isWpContent = existsSync(join(path, 'themes')) && existsSync(join(path, 'uploads'))
  return resolve(path, isWpContent ? 'uploads' : '')
}

function statusUnknown(id: string, {reason, advice}: Pick<Problem, 'reason' | 'advice'>): Warning {
  return {
    code: 'status-unknown',
    message: 'The site did not tell whether an item of an earlier run is still public, so it stays published.',
    advice: 'Check it in WordPress, and unpublish it in the Studio if need be. Each case says why.',
    detail: `${id}: ${reason} ${advice}`,
  }
}

const NOT_IN_API = {reason: 'Its type is not in the REST API.', advice: 'An export file tells.'}

async function removalsOf(
  absent: Absent[],
  site: Site,
  {types, selection, since, readsAll}: Plan,
  warn: (warning: Warning) => void,
): Promise<Map<string, Removal>> {
  const removals = new Map<string, Removal>()
  const kinds: {kind: Exclude<Item['kind'], 'settings'>; name: string; documentType: string; isAsked: boolean}[] = [
    ...types.map((type) => ({...type, isAsked: selection.types.includes(type)})),
    {kind: 'comment', name: 'comment', documentType: 'comment', isAsked: selection.others.has('comments')},
    {kind: 'menu', name: 'menu', documentType: 'menu', isAsked: selection.others.has('menus')},
    {kind: 'author', name: 'author', documentType: 'author', isAsked: selection.others.has('users') && !since},
  ]
  const unplaced = new Set(absent)
  for (const {kind, name, documentType, isAsked} of kinds) {
    const prefix = `${documentType}-`
    const itemOf = ({id, originId, madeFrom}: Absent): string | undefined => {
      if (madeFrom?.startsWith(prefix)) return madeFrom.slice(prefix.length)
      return id === prefix + originId ? originId : undefined
    }
    const own = absent.filter(itemOf)
    for (const document of own) unplaced.delete(document)
    if (!isAsked || !own.length) continue
    const published = new Set(own.filter(({isPublished}) => isPublished).map(itemOf))
    const ofItems = await site.removals(
      kind,
      name,
      unique(own.flatMap((document) => itemOf(document) ?? [])),
      (id, problem) => published.has(id) && warn(statusUnknown(prefix + id, problem)),
    )
    for (const document of own) {
      const removal = ofItems.get(itemOf(document) ?? '')
      if (removal) removals.set(document.id, removal)
    }
  }
  // The rest came from several items, or their type is no longer shown. Only a run that sees all can speak for them.
  for (const {id, type, originId, madeFrom, isPublished} of readsAll ? unplaced : []) {
    const isItem = id === `${type}-${originId}` || (/^\d+$/.test(originId) && id.endsWith(`-${originId}`))
    if (isItem && isPublished && site.isRemote) warn(statusUnknown(id, NOT_IN_API))
    const isHidden = site.hasClosedLists || (site.hidesTranslations && type === 'translation.metadata')
    if (!madeFrom && !isItem && site.showsEverything && !isHidden) removals.set(id, 'gone')
  }
  return removals
}

/** `warn` takes what is learnt after the last entry. */
export async function openWordPress(
  settings: WordPressSettings,
  http: Http,
  warn: (warning: Warning) => void = () => {},
): Promise<Source> {
  const options = {...settings, uploads: uploadsFolder(settings.uploads)}
  const since = parseSince(options.since)
  const limit = limitOf(options)
  const routes = routesOf(options)
  const [site, {Importer}] = await http.whileWaiting(openSite(options, http), () => import('./importer.ts'))
  try {
    http.allow(ownHost(site.url))
    await askForMediaAsSite(site, http, options.headers)
    const types = nameTypes(site.types)
    const isPartial = since !== undefined || limit !== undefined
    const selection = select(listOption(options.type), types)
    const redirects = new Redirects(byDocumentType(routes, types))
    // With --since or --limit, the files would hold only a few redirects.
    const writesRedirects = !isPartial && (selection.isWhole || redirects.types.length > 0)
    const plan = {types, since, limit, redirects, writesRedirects, selection, readsAll: selection.isWhole && !isPartial}
    const sitemap = plan.readsAll && isReadAtHome(site, options) ? keepSitemap(site.url, http) : {}
    const documentTypes = [...types.map(({documentType}) => documentType), ...OTHER_TYPES]
    const ownIds = new RegExp(`^(?:${documentTypes.join('|')})-\\d+$`)
    return {
      name: site.url || 'WordPress export',
      folders: options.uploads ? [options.uploads] : [],
      documentTypes,
      schemaAdvice: schemaAdviceFor(options),
      entries: () =>
        new Importer(site, {...options, transform: byDocumentType(options.transform ?? {}, types)}, plan).entries(),
      isExcerpt: !plan.readsAll,
      readsAllOf: (type) => readsAllOf(type, plan),
      ownsId: (id) => ownIds.test(id),
      removals: (absent) => removalsOf(absent, site, plan, warn),
      publicWith: (document) => postOfComment(document, options.map),
      files: async () => ({...(writesRedirects ? redirects.files(!selection.isWhole) : {}), ...(await sitemap)}),
      close: () => site.close(),
    }
  } catch (error) {
    site.close()
    throw error
  }
}
