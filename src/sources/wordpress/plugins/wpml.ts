import {addTo, asFields, asList, asObjects, asText, unique} from '../../../lib/values.ts'
import {optionalId} from '../common/values.ts'
import {type Catalogue, metaOf} from '../wxr/wxr-index.ts'
import type {ExportReading, Plugin, PluginOptions, RestAccess, RestReading} from './plugin.ts'

// In an export, these come from WPML's export add-on.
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

function readExport(catalogue: Catalogue): ExportReading {
  let groups: Map<string, [language: string, id: string][]> | undefined
  function readGroups(): NonNullable<typeof groups> {
    const found: typeof groups = new Map()
    for (const card of catalogue.cards.values()) {
      const meta = metaOf(catalogue.record(card))
      if (meta[GROUP] && meta[LANGUAGE])
        addTo(found, `${card.type} ${asText(meta[GROUP])}`, [asText(meta[LANGUAGE]), card.id])
    }
    return found
  }
  return {
    languageOf: (_, meta) => asText(meta[LANGUAGE]) || undefined,
    extend(item) {
      if (item.kind === 'term') item.language ??= asText(item.meta[LANGUAGE]) || undefined
      if (item.kind !== 'post' || !item.meta[GROUP]) return
      groups ??= readGroups()
      const members = groups.get(`${item.type} ${asText(item.meta[GROUP])}`)
      item.translations ??= members && Object.fromEntries(members)
    },
  }
}

function readRest(site: RestAccess, options: PluginOptions): RestReading {
  const isActive = site.has('wpml/')
  const linked = isActive ? codesLinkedIn(site.sourcePage) : []
  const languages = options.languages.length ? options.languages : linked
  let linksTranslations = false
  return {
    languages,
    extend(batch) {
      for (const {item, answer} of batch) {
        if (item.kind !== 'post' && item.kind !== 'term') continue
        item.language ??= withoutRegion(answer.wpml_current_locale) || undefined
        if (answer.wpml_translations === undefined) continue
        linksTranslations = true
        const others = asObjects([
          ...Object.values(asFields(answer.wpml_translations)),
          ...asList(answer.wpml_translations),
        ])
        const pairs = [
          ...others.map(({locale, id}) => [withoutRegion(locale), optionalId(id)]),
          [item.language, item.id],
        ]
        item.translations = Object.fromEntries(pairs.filter(([code, id]) => code && id))
      }
    },
    *diagnostics() {
      if (languages.length)
        yield {
          kind: 'note',
          text: `Languages read: ${languages.join(', ')}. If there are more, name them all in --language.`,
        }
      if (!isActive) return
      if (!languages.length)
        yield {
          kind: 'warning',
          warning: {
            code: 'languages-unknown',
            message: 'The site uses WPML, whose API shows one language at a time. Only the default one was read.',
            advice: 'Name them all: --language en,fr',
          },
        }
      else if (!linksTranslations)
        yield {
          kind: 'note',
          text: 'WPML’s API does not link translations. An export file made with its export add-on does.',
        }
    },
  }
}

export const wpml: Plugin = {
  types: {internal: /^translation_priority$/},
  ownsMeta: (key) => key.startsWith('_wpml_import_'),
  readExport,
  readRest,
}
