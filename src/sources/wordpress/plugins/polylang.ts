import {pageKeyOf} from '../../../lib/urls.ts'
import {asFields, asObjects, asText, memoize} from '../../../lib/values.ts'
import {isCoreType} from '../common/roles.ts'
import {once} from '../common/values.ts'
import type {Post, Term} from '../site.ts'
import {unserialize} from '../wxr/php.ts'
import type {TermRow} from '../wxr/terms.ts'
import type {WxrIndex} from '../wxr/wxr-index.ts'
import {termSlugsOf} from '../wxr/xml-record.ts'
import {idsByLanguage, postsAndTermsIn, unreadContent} from './helpers.ts'
import type {ExportHooks, Plugin, RestAccess, RestHooks, SiteOptions} from './plugin.ts'

interface Language {
  code: string
  host: string
  isDefault: boolean
}

/** A group of translations is a term whose description holds their ids. */
const translationsIn = (group: TermRow): Record<string, string> =>
  idsByLanguage(Object.entries(asFields(unserialize(group.description))))

function readExport({terms}: WxrIndex): ExportHooks {
  const byId = new Map(terms.rows.map((row) => [row.id, row]))
  const groups = terms.ofTaxonomy('term_translations').map(translationsIn)
  // A term that joined a group can still be in its former group too, so the larger group is applied last.
  for (const translations of groups.sort((a, b) => Object.keys(a).length - Object.keys(b).length)) {
    for (const [language, id] of Object.entries(translations))
      Object.assign(byId.get(id) ?? {}, {language, translations})
  }
  return {
    languageOf: (record) => termSlugsOf(record, 'language')[0],
    extend(item, record) {
      if (item.kind !== 'post' || !record) return
      const [slug] = termSlugsOf(record, 'post_translations')
      const group = slug && terms.find('post_translations', slug)
      if (group) item.translations = translationsIn(group)
    },
  }
}

/** The language that a URL names, by its host, its first folder or its query. */
function languageIn(link: string, languages: Language[], home: string): Language | undefined {
  if (!URL.canParse(link)) return undefined
  const {host, searchParams} = new URL(link)
  const code =
    searchParams.get('lang') ?? /^(?:\/language)?\/([^/]+)/.exec(pageKeyOf(link).slice(pageKeyOf(home).length))?.[1]
  const atHost = languages.filter((language) => language.host === host)
  return atHost.length === 1 ? atHost[0] : languages.find((language) => language.code.toLowerCase() === code)
}

/** The site's languages. Empty if its URLs do not name them. */
async function languagesInUrls({api, home}: RestAccess): Promise<Language[]> {
  const {data} = await api.get('pll/v1/languages', {_fields: 'slug,home_url,is_default'})
  const languages = asObjects(data).map(({slug, home_url: url, is_default: isDefault}) => ({
    code: asText(slug),
    host: URL.canParse(asText(url)) ? new URL(asText(url)).host : '',
    isDefault: isDefault === true,
  }))
  const other = languages.find(({isDefault}) => !isDefault)
  if (!other) return languages
  // Each language has a category of its own, whose URL serves as the test.
  const categories = await api.get('wp/v2/categories', {lang: other.code, per_page: 100, _fields: 'id,link'})
  const links = asObjects(categories.data).map(({link}) => asText(link))
  return !links.length || links.some((link) => languageIn(link, languages, home) === other) ? languages : []
}

/** Polylang Pro puts an item's language and translations into the API. With the free version, only the URL tells. */
function readRest(site: RestAccess, {isLimited}: SiteOptions): RestHooks {
  const readLanguages = once(() => languagesInUrls(site))
  let hidesLanguages = false
  let linksTranslations = false

  /** A type that is not translated has the URLs of the default language, and no language. */
  const isTranslated = memoize(async (route) => {
    const languages = await readLanguages()
    const items = isLimited ? [] : await site.list(route, {query: {_fields: 'id,link'}})
    return items.some(({link}) => languageIn(asText(link), languages, site.home)?.isDefault === false)
  })

  async function languageByUrl({kind, type, link}: Post | Term, route: string): Promise<string | undefined> {
    const languages = await readLanguages()
    hidesLanguages ||= !languages.length
    const named = languageIn(link, languages, site.home)?.code
    // A draft has no URL of its own yet.
    if (named || !languages.length || (kind === 'post' && /[?&](p|page_id)=/.test(link))) return named
    const hasLanguage = isCoreType(type) || (await isTranslated(route))
    return hasLanguage ? languages.find(({isDefault}) => isDefault)?.code : undefined
  }

  return {
    async extend(batch, route) {
      for (const {item, answer} of postsAndTermsIn(batch)) {
        item.language = asText(answer.lang) || undefined
        if (answer.translations !== undefined) {
          linksTranslations = true
          item.translations = idsByLanguage([
            ...Object.entries(asFields(answer.translations)),
            [item.language, item.id],
          ])
        }
        if (!item.language && site.has('pll/')) item.language = await languageByUrl(item, route)
      }
    },
    *diagnostics() {
      if (!site.has('pll/') || linksTranslations) return
      yield unreadContent(
        'Polylang',
        hidesLanguages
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
