import {holdsEmailAddress} from '../../../lib/secrets.ts'
import {nameWords} from '../../../lib/text.ts'
import type {Role} from '../common/roles.ts'
import type {WxrIndex} from '../wxr/wxr-index.ts'
import {contentOf, metaOf, textOf, type XmlRecord} from '../wxr/xml-record.ts'
import type {ExportHooks, Plugin} from './plugin.ts'

// Hundreds of plugins keep forms, templates, orders and logs as posts. Most are recognized by name and content.

const INTERNAL_WORD = /^(form|template|layout|header|footer|popup|builder|megamenu|snippet|log)s?$/
const RECORD_WORD =
  /^(order|refund|payment|transaction|invoice|donation|subscription|subscriber|submission|sub|entry|entries|inbound|lead|response|message|request|application|contact|customer|booking|reservation|appointment|rsvp|attendee|feedback|log)s?$/
const IP_KEY = /(^|_)(ip|ip_?address|remote_addr)$/i
/** How many items of a type are looked into. */
const SAMPLE_SIZE = 10

const hasIpAddress = (record: XmlRecord): boolean =>
  Object.keys(metaOf(record)).some((key) => IP_KEY.test(key)) || /^IP: [\da-f.:]+$/m.test(contentOf(record))

const hasEmailAddress = (record: XmlRecord): boolean =>
  holdsEmailAddress(JSON.stringify([textOf(record, 'title'), contentOf(record), metaOf(record)]))

function roleOfPostType(type: string, wxr: WxrIndex): Role | undefined {
  const rows = wxr.ofType(type).slice(0, SAMPLE_SIZE)
  const sample = rows.map((row) => wxr.record(row))
  // Content nearly always has a featured image on some item, and what visitors send has none.
  if (!sample.length || sample.some((record) => '_thumbnail_id' in metaOf(record))) return undefined
  const words = nameWords(type)
  const last = words.at(-1) ?? ''
  if (sample.every(hasIpAddress)) return 'records'
  if (RECORD_WORD.test(last) && sample.every((record) => hasEmailAddress(record) || hasIpAddress(record)))
    return 'records'
  // A plugin puts its prefix before the word. A site's own "log" or "form" may be content.
  return words.length > 1 && INTERNAL_WORD.test(last) ? 'internal' : undefined
}

function readExport(wxr: WxrIndex): ExportHooks {
  const guessed = new Set<string>()
  return {
    roleOf(type) {
      const role = roleOfPostType(type, wxr)
      if (role === 'internal') guessed.add(type)
      return role
    },
    *diagnostics(isWhole) {
      if (isWhole && guessed.size)
        yield `Taken for a plugin’s forms, templates or logs, by name: ${[...guessed].join(', ')}. If one is content, --type imports it.`
    },
  }
}

export const ownRecords: Plugin = {
  types: {
    records: /^(flamingo_\w+|nf_sub|edd_(payment|log|discount)|give_(payment|log))$/,
    internal: /^(wpcf7_contact_form|wpforms|mc4wp-form|scheduled-action|action-group|amp_validat\w+|wpcode(_\w+)?)$/,
  },
  paidFolders: ['edd', 'dlm_uploads'],
  readExport,
  readRest: () => ({
    roleOfClosed(type) {
      const last = nameWords(type).at(-1) ?? ''
      if (RECORD_WORD.test(last)) return 'records'
      return INTERNAL_WORD.test(last) ? 'internal' : undefined
    },
  }),
}
