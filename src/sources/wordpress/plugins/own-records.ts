import {holdsEmailAddress} from '../../../lib/secrets.ts'
import {nameWords} from '../../../lib/text.ts'
import {memoize} from '../../../lib/values.ts'
import {type Catalogue, metaOf, value} from '../wxr/wxr-index.ts'
import type {XmlRecord} from '../wxr/xml-record.ts'
import type {ExportReading, Plugin, Role} from './plugin.ts'

// Hundreds of plugins keep forms, templates, orders and logs as posts. Most are told by their names and what they hold.

const INTERNAL_WORD = /^(form|template|layout|header|footer|popup|builder|megamenu|snippet|log)s?$/
const RECORD_WORD =
  /^(order|refund|payment|transaction|invoice|donation|subscription|subscriber|submission|sub|entry|entries|inbound|lead|response|message|request|application|contact|customer|booking|reservation|appointment|rsvp|attendee|feedback|log)s?$/
const IP_KEY = /(^|_)(ip|ip_?address|remote_addr)$/i
/** How many items of a type are looked into. */
const SAMPLE_SIZE = 10

const hasIpAddress = (record: XmlRecord): boolean =>
  Object.keys(metaOf(record)).some((key) => IP_KEY.test(key)) ||
  /^IP: [\da-f.:]+$/m.test(value(record, 'content:encoded'))

const hasEmailAddress = (record: XmlRecord): boolean =>
  holdsEmailAddress(JSON.stringify([value(record, 'title'), value(record, 'content:encoded'), metaOf(record)]))

function roleOfPostType(type: string, catalogue: Catalogue): Role | undefined {
  const cards = catalogue.ofType(type).slice(0, SAMPLE_SIZE)
  const sample = cards.map((card) => catalogue.record(card))
  // What visitors are shown nearly always has an image somewhere, and what they send has none.
  if (!sample.length || sample.some((record) => '_thumbnail_id' in metaOf(record))) return undefined
  const words = nameWords(type)
  const last = words.at(-1) ?? ''
  if (sample.every(hasIpAddress)) return 'records'
  if (RECORD_WORD.test(last) && sample.every((record) => hasEmailAddress(record) || hasIpAddress(record)))
    return 'records'
  // A plugin puts its prefix before the word. A site's own "log" or "form" may be content.
  return words.length > 1 && INTERNAL_WORD.test(last) ? 'internal' : undefined
}

function readExport(catalogue: Catalogue): ExportReading {
  const guessed = new Set<string>()
  const roleOf = memoize((type) => {
    const role = roleOfPostType(type, catalogue)
    if (role === 'internal') guessed.add(type)
    return role
  })
  return {
    roleOf,
    *diagnostics(isWhole) {
      if (isWhole && guessed.size)
        yield {
          kind: 'note',
          text: `Taken for a plugin’s forms, templates or logs, by name: ${[...guessed].join(', ')}. If one is content, --type imports it.`,
        }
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
