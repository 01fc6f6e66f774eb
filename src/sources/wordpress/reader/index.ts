import {lookUp} from '../../../lib/values.ts'
import type {Warning} from '../../../lib/warning.ts'
import type {Transform} from '../../../pipeline/source.ts'
import type {Link, LinkTarget, Reading, SiteReader} from '../../../site/reader.ts'
import type {WordPressOptions} from '../options.ts'
import {documentTypeOf, OTHER_TYPES, type Plan, readsAllOf} from '../selection.ts'
import type {Site} from '../site.ts'
import {linkedItem, type ReaderState} from './fields.ts'
import {filesBehindPages, LinkResolver, missingTarget} from './links.ts'
import {readChosen, readReferenced} from './lists.ts'
import {MediaResolver, publicUpload} from './media.ts'
import {closingNotices} from './notices.ts'
import {removalsOf} from './removals.ts'

/** The objects in a document that can refer to another document. */
const LINK_HOLDERS = new Set(['link', 'menuItem', 'button', 'image', 'inlineImage'])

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

async function findTargets(links: Link[], state: ReaderState): Promise<(LinkTarget | undefined)[]> {
  const {site, types, media} = state
  const hrefs = links.filter(({holder}) => LINK_HOLDERS.has(holder)).map(({href}) => href)
  const listingOf = await state.links.resolve(hrefs)
  const unresolved = hrefs.filter((href) => !listingOf(href))
  const files = await filesBehindPages(unresolved, site)
  return links.map((link) => {
    const mayRefer = LINK_HOLDERS.has(link.holder)
    const listing = mayRefer && listingOf(link.href)
    if (listing) return {item: linkedItem(listing, types)}
    const file = mayRefer && files.get(link.href)
    const upload = file ? publicUpload(file) : media.uploadBehind(link)
    if (upload) return {upload}
    return mayRefer ? missingTarget(link.href, site) : undefined
  })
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
  const state: ReaderState = {
    ...plan,
    site,
    options,
    media: new MediaResolver(site, options),
    links: new LinkResolver(site),
    importedTypes: new Set(),
    closedTypes: new Set(),
    commentedPosts: [],
    metaLeftBehind: new Map(),
  }
  const documentTypes = [...types.map(({documentType}) => documentType), ...OTHER_TYPES]
  const own = async () => ({rules: (await site.redirects?.()) ?? [], homes: site})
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
    items: (progress) => readChosen(Object.assign(state, {progress})),
    itemsOf: (type, ids) => readReferenced(type, ids, state),
    findTargets: (links) => findTargets(links, state),
    findMedia: (uses) => state.media.resolve(uses),
    closingNotices: () => closingNotices(state),
    // With --since or --limit, the files would hold only a few redirects.
    redirects: since || limit ? undefined : {omitsTypes: !selection.isWhole, own},
    removals: (absent) => removalsOf(absent, state, warn),
    close: () => site.close?.(),
  }
}
