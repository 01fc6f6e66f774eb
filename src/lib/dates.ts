export type DateOrder = 'dmy' | 'mdy'

const MONTHS = 'january february march april may june july august september october november december'.split(' ')
const TIME =
  /(?:T|,? +(?:at )?)(\d{1,2}):(\d\d)(?::(\d\d)([.,]\d+)?)? ?([ap]m)? ?(Z|UTC|GMT|(?:GMT)?[+-]\d\d(?::?\d\d)?)?$/i

function dayParts(text: string, order: DateOrder | undefined): number[] | undefined {
  const numbers = (match: RegExpExecArray | null): number[] | undefined => match?.slice(1).map(Number)
  const yearFirst = numbers(/^(\d{4})[-/.](\d{1,2})[-/.](\d{1,2})$/.exec(text))
  if (yearFirst) return yearFirst
  const century = (year: number): number => (year >= 100 ? year : year + (year < 69 ? 2000 : 1900))
  // With dots, only a full year tells a date from a version number.
  const [first, second, year] =
    numbers(
      /^(\d{1,2})[-/](\d{1,2})[-/](\d{4}|\d\d)$/.exec(text) ?? /^(\d{1,2})\. ?(\d{1,2})\. ?(\d{4})$/.exec(text),
    ) ?? []
  if (first !== undefined && second !== undefined && year !== undefined) {
    return text.includes('.') || order === 'dmy'
      ? [century(year), second, first]
      : order && [century(year), first, second]
  }
  const named =
    /^(?:[a-z]{3,9}, )?(?:(\d{1,2})(?:st|nd|rd|th|\.)?[ -]([a-z]{3,9})\.?|([a-z]{3,9})\.? (\d{1,2})(?:st|nd|rd|th)?),?[ -](\d{4}|\d\d)$/i.exec(
      text,
    )
  const month = MONTHS.findIndex((name) => name.startsWith((named?.[2] ?? named?.[3] ?? '?').toLowerCase())) + 1
  return named && month ? [century(Number(named[5])), month, Number(named[1] ?? named[4])] : undefined
}

/** `Tue Mar 05 2024 09:15:00 GMT+0000 (Coordinated Universal Time)`. */
export const JAVASCRIPT_DATE =
  /^(?:Mon|Tue|Wed|Thu|Fri|Sat|Sun) ([A-Z][a-z]{2} \d\d \d{4}(?: [\d:]{8} GMT[+-]\d{4})?)(?: \([^()]{1,60}\))?$/

/**
 * A date as people write it, in ISO 8601: a day, a local time, or with a zone an instant in UTC. The machine's time
 * zone plays no part. 03/04/2024 is a date only when `order` says which.
 */
export function readDate(written: string, order?: DateOrder): string | undefined {
  const text = JAVASCRIPT_DATE.exec(written)?.[1] ?? written
  if (text.length > 45 || !/\d/.test(text)) return undefined
  const time = TIME.exec(text)
  const [year, month = 0, day = 0] = dayParts(text.slice(0, time?.index), order) ?? []
  const date = new Date(Date.UTC(year ?? Number.NaN, month - 1, day))
  if (date.getUTCFullYear() !== year || date.getUTCMonth() !== month - 1 || date.getUTCDate() !== day) return undefined
  if (!time) return date.toISOString().slice(0, 10)

  const [, hours, minutes, seconds = 0, fraction = '', half, zone] = time
  if (Number(hours) > 23 || Number(minutes) > 59 || Number(seconds) > 59) return undefined
  const [, sign, zoneHours = 0, zoneMinutes = 0] = /([+-])(\d\d):?(\d\d)?/.exec(zone ?? '') ?? []
  const offset = (Number(zoneHours) * 60 + Number(zoneMinutes)) * (sign === '-' ? -1 : 1)
  const hour = half ? (Number(hours) % 12) + (/p/i.test(half) ? 12 : 0) : Number(hours)
  date.setUTCHours(
    hour,
    Number(minutes) - offset,
    Number(seconds),
    Math.round(Number(`0${fraction.replace(',', '.')}`) * 1000),
  )
  return date
    .toISOString()
    .replace('.000', '')
    .slice(0, zone ? undefined : -1)
}

/** For a `datetime` field. A day becomes its noon in UTC, which is that same day nearly everywhere. */
export function asInstant(date: string): string {
  return date.length === 10 ? `${date}T12:00:00Z` : date.replace(/Z?$/, 'Z')
}
