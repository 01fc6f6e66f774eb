import {asText, type Fields, lookUp} from '../../../lib/values.ts'
import {ofKind, type Part} from './parts.ts'

export const opensNewTab = (flag: unknown): boolean => flag === true || /^(_?blank|on|yes|true|1)$/.test(asText(flag))

const CURRENCIES = {dollar: '$', euro: '€', pound: '£', yen: '¥'}

/** A price's sign and period, and a counter's prefix and suffix, stand beside their number. */
function withUnits(html: string, settings: Fields): string {
  const sign = lookUp(CURRENCIES, asText(settings.currency_symbol))
  const stated = (pattern: RegExp): string =>
    asText(
      Object.entries(settings).find(
        ([name, value]) => pattern.test(name) && !/^[a-z]+_|^custom$/.test(asText(value)),
      )?.[1],
    )
  const period = stated(/(^|_)(per|period|duration_text)$/).replace(/^\W+/, '')
  return `${sign ?? stated(/(prefix|currency(_symbol)?)$/)}${html}${html.endsWith('%') ? '' : stated(/suffix$|^units?$/)}${period && ` / ${period}`}`
}

/** Settings that were stored for a choice that is switched off, and what one setting says of another. */
export function reconcile(parts: Part[], settings: Fields): Part[] {
  const isOff = ({words}: Part): boolean =>
    words.some((word) => /^(no|off|false|)$/.test(String(settings[`show_${word}`])))
  const [figure] = ofKind(parts, 'figure')
  if (figure) figure.html = withUnits(figure.html, settings)
  const isUnit = ({words}: Part): boolean =>
    figure !== undefined && /^(prefix|suffix|currency|symbol|per|period|units?)$/.test(words.at(-1) ?? '')
  const recordings = ofKind(parts, 'recording')
  const source = asText(settings.video_type ?? settings.source ?? settings.type)
  const chosen = recordings.find(({words}) => words.includes(source)) ?? recordings[0]
  const isOtherFormat = (part: Part): boolean =>
    part.kind === 'recording' && part !== chosen && part.series === chosen?.series

  const alt = asText(Object.entries(settings).find(([name]) => /(^|_)alt(_?text)?$|Alt$/.test(name))?.[1])
  const [image] = ofKind(parts, 'pictures').flatMap(({images}) => images)
  if (image && alt) image.alt ||= alt
  const newTab = Object.entries(settings).some(
    ([name, value]) => /target|new_?(tab|window)/i.test(name) && opensNewTab(value),
  )
  for (const {link} of newTab ? ofKind(parts, 'link') : []) link.newTab = true
  return parts.filter((part) => !isOff(part) && !isUnit(part) && !isOtherFormat(part))
}
