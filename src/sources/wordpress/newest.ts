interface Dated {
  id: string
  /** In any form that sorts as text. Terms and menus have none. */
  date?: string
}

const NUMERIC = new Intl.Collator('en', {numeric: true})

/** Of one date, the highest id comes first. */
export function newestFirst<T extends Dated>(items: T[]): T[] {
  return items.toSorted((a, b) => NUMERIC.compare(b.date ?? '', a.date ?? '') || NUMERIC.compare(b.id, a.id))
}

/** The newest `limit` of the items, or all without a limit. They keep their order, which is that of a full run. */
export function newest<T extends Dated>(items: T[], limit: number | undefined): T[] {
  if (limit === undefined) return items
  const chosen = new Set(newestFirst(items).slice(0, limit))
  return items.filter((item) => chosen.has(item))
}
