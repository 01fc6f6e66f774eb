/** The instant of a WordPress date read as UTC. Undefined for the zero date of a draft. */
export function parseDate(text: string): number | undefined {
  const [, day, time] = /^(\d{4}-\d\d-\d\d)[ T](\d\d:\d\d:\d\d)/.exec(text) ?? []
  const instant = Date.parse(`${day}T${time}Z`)
  return Number.isNaN(instant) || text.startsWith('0000') ? undefined : instant
}

/** How far the site's clock was ahead of UTC, from a date that is given both ways. */
export function offsetBetween(local: string, utc: string): number | undefined {
  const offset = (parseDate(local) ?? Number.NaN) - (parseDate(utc) ?? Number.NaN)
  return Math.abs(offset) <= 14 * 3_600_000 ? offset : undefined
}

/** An ISO date in UTC, from the UTC form or else from site time and the site's offset. */
export function isoDate(utc: string, local = '', offset = 0): string | undefined {
  const instant = parseDate(utc) ?? (parseDate(local) ?? Number.NaN) - offset
  return Number.isNaN(instant) ? undefined : new Date(instant).toISOString().replace('.000', '')
}

/** A scheduled post that goes live keeps its modification date, so its own date counts too. */
export function hasChangedSince(
  {date, modified, status}: {date?: string; modified?: string; status?: string},
  since: Date | undefined,
): boolean {
  if (!since || !modified) return true
  return new Date(modified) > since || (status === 'publish' && new Date(date ?? 0) > since)
}

/** How far a zone's clock is ahead of UTC at a local time. `zone` is an IANA name, or `UTC+5.5` as WordPress writes it. */
export function offsetInZone(zone: string, local: string): number {
  const fixed = /^UTC([+-][\d.]+)$/.exec(zone)?.[1]
  if (fixed) return Number(fixed) * 3_600_000
  const wallClock = parseDate(local)
  if (!zone || wallClock === undefined) return 0
  try {
    const offsetAt = (instant: number): number =>
      (parseDate(new Date(instant).toLocaleString('sv', {timeZone: zone})) ?? instant) - instant
    return offsetAt(wallClock - offsetAt(wallClock))
  } catch {
    return 0
  }
}

interface Dated {
  id: string
  /** In any form that sorts as text. Terms and menus have none. */
  date?: string
}

export const NUMERIC = new Intl.Collator('en', {numeric: true})

/** Of one date, the highest id comes first. */
export function newestFirst<T extends Dated>(items: readonly T[]): T[] {
  return items.toSorted((a, b) => NUMERIC.compare(b.date ?? '', a.date ?? '') || NUMERIC.compare(b.id, a.id))
}

/** The newest `limit` of the items, or all without a limit. They keep their order, which is that of a full run. */
export function newest<T extends Dated>(items: T[], limit: number | undefined): T[] {
  if (limit === undefined) return items
  const chosen = new Set(newestFirst(items).slice(0, limit))
  return items.filter((item) => chosen.has(item))
}
