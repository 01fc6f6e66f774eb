import {asText, type Fields, lookUp} from '../../../lib/values.ts'
import {ofKind, type Part} from './parts.ts'
import {type SettingUse, settingsFor} from './setting-names.ts'
import {opensNewTab} from './values.ts'

const CURRENCIES = {dollar: '$', euro: '€', pound: '£', yen: '¥'}

/** A price's sign and period, and a counter's prefix and suffix, stand beside their number. */
function withUnits(figure: string, settings: Fields): string {
  const isChoice = (text: string): boolean => /^[a-z]+_|^(custom|yes|no)$/.test(text)
  const stated = (use: SettingUse): string =>
    settingsFor(use, settings)
      .map(([, value]) => asText(value))
      .find((text) => !isChoice(text)) ?? ''
  const prefix = lookUp(CURRENCIES, asText(settings.currency_symbol)) ?? stated('prefix')
  const suffix = figure.endsWith('%') ? '' : stated('suffix')
  const period = stated('period').replace(/^\W+/, '')
  return prefix + figure + suffix + (period && ` / ${period}`)
}

/** A player stores a URL for each of its sources, and plays only the chosen source. */
function unusedRecordings(parts: Part[], settings: Fields): Part[] {
  const recordings = ofKind(parts, 'recording')
  const source = asText(settings.video_type ?? settings.source ?? settings.type)
  const chosen = recordings.find(({setting}) => setting.words.includes(source)) ?? recordings[0]
  return recordings.filter((part) => part !== chosen && part.setting.series === chosen?.setting.series)
}

/** Applies what one setting says of another, and drops the parts that are switched off. */
export function reconcile(parts: Part[], settings: Fields): Part[] {
  const [figure] = ofKind(parts, 'figure')
  if (figure) figure.html = withUnits(figure.html, settings)
  const [image] = ofKind(parts, 'images').flatMap(({images}) => images)
  if (image) image.alt ||= asText(settingsFor('alt', settings)[0]?.[1])
  const links = ofKind(parts, 'link')
  if (links.length && settingsFor('newTab', settings).some(([, value]) => opensNewTab(value)))
    for (const {link} of links) link.newTab = true

  const unused = new Set(unusedRecordings(parts, settings))
  const isOff = (word: string): boolean => /^(no|off|false|)$/.test(String(settings[`show_${word}`]))
  return parts.filter(
    (part) => !unused.has(part) && !(figure && part.setting.is('unit')) && !part.setting.words.some(isOff),
  )
}
