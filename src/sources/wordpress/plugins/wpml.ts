import {addTo, asFields, asList, asObjects, asText, unique} from '../../../lib/values.ts'
import {once} from '../common/values.ts'
import type {WxrIndex} from '../wxr/wxr-index.ts'
import {metaOf} from '../wxr/xml-record.ts'
import {idsByLanguage, postsAndTermsIn} from './helpers.ts'
import type {ExportHooks, Plugin, RestAccess, RestHooks, SiteOptions} from './plugin.ts'

// In an export, these meta keys come from WPML's export add-on.
const LANGUAGE = '_wpml_import_language_code'
const GROUP = '_wpml_import_translation_group'

const withoutRegion = (locale: unknown): string => asText(locale).replace(/[_-].*/, '')

/** `hreflang` can be a locale, such as `fr-FR`. WPML's own codes have a second part only for Portuguese and Chinese. */
function codesLinkedIn(page: string): string[] {
  const links = [...page.matchAll(/<link[^>]+hreflang=["'](?!x-default)([\w-]+)/gi)]
  const codes = unique(links.map(([, code = '']) => code.toLowerCase().replace('_', '-')))
  return codes.map((code) => {
    if (code.startsWith('zh-')) return /^zh-(hant|tw|hk)/.test(code) ? 'zh-hant' : 'zh-hans'
    // Two variants of one language have codes that the site's owner chose.
    const hasVariant = codes.some((other) => other !== code && withoutRegion(other) === withoutRegion(code))
    return hasVariant || code.startsWith('pt-') ? code : withoutRegion(code)
  })
}

function readExport(wxr: WxrIndex): ExportHooks {
  const readGroups = once(() => {
    const groups = new Map<string, [language: string, id: string][]>()
    for (const row of wxr.posts.values()) {
      const {[GROUP]: group, [LANGUAGE]: language} = metaOf(wxr.record(row))
      if (group && language) addTo(groups, `${row.type} ${asText(group)}`, [asText(language), row.id])
    }
    return groups
  })
  return {
    languageOf: (_, meta) => asText(meta[LANGUAGE]) || undefined,
    extend(item) {
      if (item.kind === 'term') item.language ??= asText(item.meta[LANGUAGE]) || undefined
      if (item.kind !== 'post' || !item.meta[GROUP]) return
      const members = readGroups().get(`${item.type} ${asText(item.meta[GROUP])}`)
      item.translations ??= members && Object.fromEntries(members)
    },
  }
}

function readRest(site: RestAccess, options: SiteOptions): RestHooks {
  const isActive = site.has('wpml/')
  const linked = isActive ? codesLinkedIn(site.sourcePage) : []
  const languages = options.languages.length ? options.languages : linked
  let linksTranslations = false
  return {
    languages,
    extend(batch) {
      for (const {item, answer} of postsAndTermsIn(batch)) {
        const {wpml_current_locale: ownLocale, wpml_translations: given} = answer
        item.language ??= withoutRegion(ownLocale) || undefined
        if (given === undefined) continue
        linksTranslations = true
        const others = asObjects([...Object.values(asFields(given)), ...asList(given)])
        const pairs = others.map(({locale, id}): [string, unknown] => [withoutRegion(locale), id])
        item.translations = idsByLanguage([...pairs, [item.language, item.id]])
      }
    },
    *diagnostics() {
      if (languages.length)
        yield `Languages read: ${languages.join(', ')}. If there are more, name them all in --language.`
      if (!isActive) return
      const message = 'The site uses WPML, whose API shows one language at a time. Only the default one was read.'
      if (!languages.length) yield {code: 'languages-unknown', message, advice: 'Name them all: --language en,fr'}
      else if (!linksTranslations)
        yield 'WPML’s API does not link translations. An export file made with its export add-on does.'
    },
  }
}

export const wpml: Plugin = {
  types: {internal: /^translation_priority$/},
  ownsMeta: (key) => key.startsWith('_wpml_import_'),
  readExport,
  readRest,
}
