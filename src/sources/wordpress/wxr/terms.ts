import {percentDecode, shortHash} from '../../../lib/text.ts'
import {optionalId} from '../common/values.ts'
import type {XmlRecord} from './xml-record.ts'

export interface TermRow {
  id: string
  taxonomy: string
  slug: string
  /** HTML, as is the description. */
  name: string
  description: string
  parentSlug: string
  record?: XmlRecord
  /** The types of the public posts that have it. */
  usedBy: Set<string>
  /** The types of all the posts that have it. */
  heldBy: Set<string>
  language?: string
  translations?: Record<string, string>
}

const keyOf = (taxonomy: string, slug: string): string => `${taxonomy} ${percentDecode(slug)}`

/** The taxonomy and slug of an item's `<category>`. WXR 1.0 calls tags "tag", and repeats each without a slug. */
export function usedTerm({attributes: {domain, nicename}}: XmlRecord): {taxonomy: string; slug: string} | undefined {
  return domain && nicename ? {taxonomy: domain === 'tag' ? 'post_tag' : domain, slug: nicename} : undefined
}

/** The slugs of an item's terms of one taxonomy. */
export function usedTerms({children}: XmlRecord, taxonomy: string): string[] {
  const used = children.flatMap((child) => (child.name === 'category' && usedTerm(child)) || [])
  return used.filter((term) => term.taxonomy === taxonomy).map(({slug}) => slug)
}

/** The terms that an export lists, and those that only its items name. */
export class TermTable {
  /** An export of a single post type lists none. */
  hasLists = false
  readonly rows: TermRow[] = []
  /** Translations can share a slug. */
  readonly #bySlug = new Map<string, TermRow[]>()

  readonly #byId = new Map<string, TermRow>()

  addListed(record: XmlRecord): void {
    const first = (...names: string[]): string =>
      names.map((name) => record.values[`wp:${name}`]?.trim()).find(Boolean) ?? ''
    const taxonomy = {'wp:category': 'category', 'wp:tag': 'post_tag'}[record.name] ?? first('term_taxonomy')
    const slug = first('category_nicename', 'tag_slug', 'term_slug')
    const id = optionalId(first('term_id')) ?? ''
    if (!taxonomy) return
    this.hasLists = true
    const row =
      this.all(taxonomy, slug).find((known) => !known.id || !id || known.id === id) ?? this.#add(taxonomy, slug, '')
    row.id ||= id
    row.name = first('cat_name', 'tag_name', 'term_name') || row.name
    row.description ||= first('category_description', 'tag_description', 'term_description')
    row.parentSlug ||= first('category_parent', 'term_parent')
    if (record.children.length || record.isTooLarge) row.record = record
  }

  addUsed(category: XmlRecord, {type, status}: {type: string; status: string}): void {
    const used = usedTerm(category)
    if (!used) return
    const known = this.all(used.taxonomy, used.slug)
    const copy = (text: string): string => Buffer.from(text).toString()
    const rows = known.length ? known : [this.#add(copy(used.taxonomy), copy(used.slug), copy(category.text.trim()))]
    for (const row of rows) row.heldBy.add(type)
    if (status === 'publish') for (const row of rows) row.usedBy.add(type)
  }

  /** Gives ids to the terms that the files gave none, or one that another term has. */
  finish(): void {
    for (const row of this.rows) {
      if (!row.id || this.#byId.has(`${row.taxonomy} ${row.id}`))
        row.id = /^[a-z][a-z\d-]{0,59}$/.test(row.slug) ? row.slug : `x${shortHash(row.slug, 12)}`
      this.#byId.set(`${row.taxonomy} ${row.id}`, row)
    }
  }

  withId(taxonomy: string, id: string): TermRow | undefined {
    return this.#byId.get(`${taxonomy} ${id}`)
  }

  all(taxonomy: string, slug: string): TermRow[] {
    return this.#bySlug.get(keyOf(taxonomy, slug)) ?? []
  }

  find(taxonomy: string, slug: string, language?: string): TermRow | undefined {
    const rows = this.all(taxonomy, slug)
    return rows.find((row) => row.language === language) ?? rows[0]
  }

  #add(taxonomy: string, slug: string, name: string): TermRow {
    const row: TermRow = {
      id: '',
      taxonomy,
      slug,
      name,
      description: '',
      parentSlug: '',
      usedBy: new Set(),
      heldBy: new Set(),
    }
    this.rows.push(row)
    this.#bySlug.set(keyOf(taxonomy, slug), [...this.all(taxonomy, slug), row])
    return row
  }
}
