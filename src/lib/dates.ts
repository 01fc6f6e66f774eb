export type DateOrder = 'dmy' | 'mdy'

const MONTHS = 'january february march april may june july august september october november december'.split(' ')
const TIME =
  /(?:T|,? +(?:at )?)(\d{1,2}):(\d\d)(?::(\d\d)([.,]\d+)?)? ?([ap]m)? ?(Z|UTC|GMT|(?:GMT)?[+-]\d\d(?::?\d\d)?)?$/i

const YEAR_FIRST = /^(\d{4})[-/.](\d{1,2})[-/.](\d{1,2})$/
const YEAR_LAST = /^(\d{1,2})[-/](\d{1,2})[-/](\d{4}|\d\d)$/
/** With dots, the day always comes first, and only a full year tells a date from a version number. */
const DOTTED = /^(\d{1,2})\. ?(\d{1,2})\. ?(\d{4})$/
const NAMED_MONTH =
  /^(?:[a-z]{3,9}, )?(?:(\d{1,2})(?:st|nd|rd|th|\.)?[ -]([a-z]{3,9})\.?|([a-z]{3,9})\.? (\d{1,2})(?:st|nd|rd|th)?),?[ -](\d{4}|\d\d)$/i

const fullYear = (year: number): number => (year >= 100 ? year : year + (year < 69 ? 2000 : 1900))

/** Year, month and day. */
function dayParts(text: string, order: DateOrder | undefined): number[] | undefined {
  const yearFirst = YEAR_FIRST.exec(text)
  if (yearFirst) return yearFirst.slice(1).map(Number)
  const yearLast = YEAR_LAST.exec(text) ?? DOTTED.exec(text)
  if (yearLast) {
    const [, first = 0, second = 0, year = 0] = yearLast.map(Number)
    if (order === 'dmy' || text.includes('.')) return [fullYear(year), second, first]
    return order && [fullYear(year), first, second]
  }
  const [, dayBefore, monthAfter, monthBefore, dayAfter, year] = NAMED_MONTH.exec(text) ?? []
  const monthName = (monthAfter ?? monthBefore)?.toLowerCase()
  const month = monthName ? MONTHS.findIndex((name) => name.startsWith(monthName)) + 1 : 0
  return month ? [fullYear(Number(year)), month, Number(dayBefore ?? dayAfter)] : undefined
}

/** `date` at a time that `TIME` has matched. Without a zone, the result has no `Z`. */
function withTime(date: Date, time: RegExpExecArray): string | undefined {
  const [, hours, minutes, seconds = 0, fraction = '', half, zone] = time
  if (Number(hours) > 23 || Number(minutes) > 59 || Number(seconds) > 59) return undefined
  const [, sign, zoneHours = 0, zoneMinutes = 0] = /([+-])(\d\d):?(\d\d)?/.exec(zone ?? '') ?? []
  const offset = (Number(zoneHours) * 60 + Number(zoneMinutes)) * (sign === '-' ? -1 : 1)
  const hour = half ? (Number(hours) % 12) + (/p/i.test(half) ? 12 : 0) : Number(hours)
  const milliseconds = Math.round(Number(`0${fraction.replace(',', '.')}`) * 1000)
  date.setUTCHours(hour, Number(minutes) - offset, Number(seconds), milliseconds)
  const instant = date.toISOString().replace('.000', '')
  return zone ? instant : instant.slice(0, -1)
}

/** `Tue Mar 05 2024 09:15:00 GMT+0000 (Coordinated Universal Time)`. */
export const JAVASCRIPT_DATE =
  /^(?:Mon|Tue|Wed|Thu|Fri|Sat|Sun) ([A-Z][a-z]{2} \d\d \d{4}(?: [\d:]{8} GMT[+-]\d{4})?)(?: \([^()]{1,60}\))?$/

/**
 * A date as people write it, in ISO 8601: a day, a local time, or with a zone an instant in UTC. The machine's time
 * zone plays no part. 03/04/2024 is a date only when `order` says whether the day or the month comes first.
 */
export function readDate(written: string, order?: DateOrder): string | undefined {
  const text = JAVASCRIPT_DATE.exec(written)?.[1] ?? written
  if (text.length > 45 || !/\d/.test(text)) return undefined
  const time = TIME.exec(text)
  const [year, month = 0, day = 0] = dayParts(text.slice(0, time?.index), order) ?? []
  const date = new Date(Date.UTC(year ?? Number.NaN, month - 1, day))
  if (date.getUTCFullYear() !== year || date.getUTCMonth() !== month - 1 || date.getUTCDate() !== day) return undefined
  return time ? withTime(date, time) : date.toISOString().slice(0, 10)
}

/** Every date that a text could mean: two for 03/04/2024, unless `order` is given. */
export function possibleDates(text: string, order?: DateOrder): string[] {
  const orders: DateOrder[] = order ? [order] : ['dmy', 'mdy']
  return [...new Set(orders.flatMap((candidate) => readDate(text, candidate) ?? []))]
}

/** For a `datetime` field. A day becomes its noon in UTC, which is that same day nearly everywhere. */
export function asInstant(date: string): string {
  return date.length === 10 ? `${date}T12:00:00Z` : date.replace(/Z?$/, 'Z')
}
