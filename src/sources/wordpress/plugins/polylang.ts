import {asFields, asObjects, asText, type Fields} from '../../../lib/values.ts'
import {isCoreType} from '../common/core-types.ts'
import {optionalId} from '../common/values.ts'
import {pathOf} from '../mapping/urls.ts'
import type {Post, Term} from '../site.ts'
import {unserialize} from '../wxr/php.ts'
import {usedTerms} from '../wxr/terms.ts'
import type {Catalogue} from '../wxr/wxr-index.ts'
import {unreadContent} from './fields.ts'
import type {ExportReading, Plugin, PluginOptions, RestAccess, RestReading} from './plugin.ts'

interface Language {
  code: string
  host: string
  isDefault: boolean
}

function idsByLanguage(group: unknown): Record<string, string> {
  const ids = Object.entries(asFields(group)).map(([language, id]) => [language, optionalId(asText(id))])
  return Object.fromEntries(ids.filter(([, id]) => id))
}

/** A group of translations is a term whose description holds their ids. */
function readExport({terms}: Catalogue): ExportReading {
  const byId = new Map(terms.rows.map((row) => [row.id, row]))
  const rows = terms.rows.filter(({taxonomy}) => taxonomy === 'term_translations')
  const groups = rows.map(({description}) => idsByLanguage(unserialize(description)))
  // A term that joins a group can leave its own behind, so the larger has the last word.
  for (const translations of groups.sort((a, b) => Object.keys(a).length - Object.keys(b).length)) {
    for (const [language, id] of Object.entries(translations))
      Object.assign(byId.get(id) ?? {}, {language, translations})
  }
  return {
    languageOf: (record) => usedTerms(record, 'language')[0],
    extend(item, record) {
      const [slug] = item.kind === 'post' && record ? usedTerms(record, 'post_translations') : []
      const group = slug && terms.find('post_translations', slug)
      if (item.kind === 'post' && group) item.translations = idsByLanguage(unserialize(group.description))
    },
  }
}

/** The language that a URL names, by its host, its first folder or its query. */
function languageIn(link: string, languages: Language[], home: string): Language | undefined {
  if (!URL.canParse(link)) return undefined
  const {host, searchParams} = new URL(link)
  const code =
    searchParams.get('lang') ?? /^(?:\/language)?\/([^/]+)/.exec(pathOf(link).slice(pathOf(home).length))?.[1]
  const atHost = languages.filter((language) => language.host === host)
  return atHost.length === 1 ? atHost[0] : languages.find((language) => language.code.toLowerCase() === code)
}

/** The free version tells a language only by the URL. */
function readRest(site: RestAccess, {isLimited}: PluginOptions): RestReading {
  let known: Promise<Language[]> | undefined
  const translatedRoutes = new Map<string, Promise<boolean>>()
  let isUntold = false
  let linksTranslations = false

  async function readLanguages(): Promise<Language[]> {
    const {data} = await site.api.get('pll/v1/languages', {_fields: 'slug,home_url,is_default'})
    const languages = asObjects(data).map(({slug, home_url: url, is_default: isDefault}) => ({
      code: asText(slug),
      host: URL.canParse(asText(url)) ? new URL(asText(url)).host : '',
      isDefault: isDefault === true,
    }))
    const other = languages.find(({isDefault}) => !isDefault)
    if (!other) return languages
    // Each language has a category of its own. Its URL shows whether URLs name languages at all.
    const categories = await site.api.get('wp/v2/categories', {lang: other.code, per_page: 100, _fields: 'id,link'})
    const links = asObjects(categories.data).map(({link}) => asText(link))
    return !links.length || links.some((link) => languageIn(link, languages, site.home) === other) ? languages : []
  }

  /** A type that is not translated has the URLs of the default language, and no language. */
  async function isTranslated(route: string, languages: Language[]): Promise<boolean> {
    const items = isLimited ? [] : await site.list(route, {_fields: 'id,link'}, undefined, () => {})
    return items.some(({link}) => languageIn(asText(link), languages, site.home)?.isDefault === false)
  }

  async function byUrl(item: Post | Term, route: string): Promise<void> {
    known ??= readLanguages()
    const languages = await known
    isUntold ||= !languages.length
    item.language = languageIn(item.link, languages, site.home)?.code
    // A draft has no URL of its own yet.
    if (item.language || !languages.length || (item.kind === 'post' && /[?&](p|page_id)=/.test(item.link))) return
    if (!isCoreType(item.type) && !translatedRoutes.has(route))
      translatedRoutes.set(route, isTranslated(route, languages))
    if (await (translatedRoutes.get(route) ?? true)) item.language = languages.find(({isDefault}) => isDefault)?.code
  }

  function fromPro(item: Post | Term, {lang, translations}: Fields): void {
    item.language = asText(lang) || undefined
    if (translations === undefined) return
    linksTranslations = true
    item.translations = idsByLanguage({...asFields(translations), ...(item.language ? {[item.language]: item.id} : {})})
  }

  return {
    async extend(batch, route) {
      for (const {item, answer} of batch) {
        if (item.kind !== 'post' && item.kind !== 'term') continue
        fromPro(item, answer)
        if (!item.language && site.has('pll/')) await byUrl(item, route)
      }
    },
    *diagnostics() {
      if (!site.has('pll/') || linksTranslations) return
      yield unreadContent(
        'Polylang',
        isUntold
          ? 'Polylang’s free version tells neither a post’s language nor its translations on this site’s API.'
          : 'Polylang’s free version does not tell in the API which posts are translations of each other.',
        'An export file tells (Tools → Export).',
      )
    },
  }
}

export const polylang: Plugin = {
  types: {internal: /^(language|term_language|(post|term)_translations|polylang_mo)$/},
  readExport,
  readRest,
}
