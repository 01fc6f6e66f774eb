import {lookUp} from '../../../lib/values.ts'
import type {Warning} from '../../../lib/warning.ts'
import type {Transform} from '../../../pipeline/source.ts'
import type {Reading} from '../../../pipeline/unseen.ts'
import {isOnSite} from '../../../site/homes.ts'
import type {OwnRedirects, SiteReader} from '../../../site/reader.ts'
import type {WordPressOptions} from '../options.ts'
import {documentTypeOf, OTHER_TYPES, type Plan, readsAllOf} from '../selection.ts'
import type {Site} from '../site.ts'
import {BatchReader} from './batches.ts'
import {Lists} from './lists.ts'
import {closingNotices} from './notices.ts'
import {removalsOf} from './removals.ts'

/** The API lacks some taxonomies and groups of custom fields. An export lacks the custom fields of users. */
function readingOf({isRemote, showsEverything}: Site): Reading {
  if (!isRemote) return {name: 'export', hidesFieldsOf: ['author'], hidesLinkTargets: false}
  const name = showsEverything ? 'credentials' : 'anonymous'
  return {name, hidesFieldsOf: ['entry', 'term', 'author'], hidesLinkTargets: true}
}

/** `replatform schema` knows neither the user's types nor what `transform` and `map` make. */
function schemaAdviceFor({schema, transform, map}: WordPressOptions): string {
  const asFiles = schema || transform || map ? '' : ', and `replatform schema` writes the type as a file'
  return `In your Studio’s folder, \`npx replatform init\` gives it a place${asFiles}.`
}

async function ownRedirects(site: Site): Promise<OwnRedirects> {
  return {rules: (await site.redirects?.()) ?? [], home: site.url, isOnSite: (url) => isOnSite(url, site)}
}

/** `warn` takes what is learnt after the last item. */
export function wordPressReader(
  site: Site,
  given: WordPressOptions,
  plan: Plan,
  warn: (warning: Warning) => void,
): SiteReader {
  const {types, selection, since, limit, readsAll} = plan
  const transforms = Object.entries(given.transform ?? {}).map(([word, one]) => [documentTypeOf(word, types), one])
  const options: WordPressOptions = {...given, transform: Object.fromEntries(transforms)}
  const batches = new BatchReader(site, options, plan)
  const lists = new Lists(site, options, plan, batches)
  const documentTypes = [...types.map(({documentType}) => documentType), ...OTHER_TYPES]
  const ownIds = new RegExp(`^(?:${documentTypes.join('|')})-\\d+$`)
  return {
    name: site.url || 'WordPress export',
    reading: readingOf(site),
    folders: options.uploads ? [options.uploads] : [],
    documentTypes,
    documentTypeOf: (word) => documentTypeOf(word, types),
    schemaAdvice: schemaAdviceFor(given),
    isExcerpt: !readsAll,
    readsAllOf: (type) => readsAllOf(type, plan),
    ownsId: (id) => ownIds.test(id),
    transformFor: (type) => lookUp(options.transform, type) as Transform | undefined,
    items: (progress) => lists.readChosen(progress),
    itemsOf: (type, ids) => lists.readReferenced(type, ids),
    findTargets: (links) => batches.findTargets(links),
    async findMedia(uses) {
      const media = await batches.media.resolve(uses)
      return (url) => media.get(url)
    },
    closingNotices: () => closingNotices(site, options, plan, batches),
    // With --since or --limit, the files would hold only a few redirects.
    redirects: since || limit ? undefined : {isPartial: !selection.isWhole, own: () => ownRedirects(site)},
    removals: (absent) => removalsOf(absent, site, plan, warn),
    close: () => site.close(),
  }
}
