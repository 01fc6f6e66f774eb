import {percentDecode, shortHash} from '../../../lib/text.ts'
import {addTo} from '../../../lib/values.ts'
import {optionalId} from '../common/values.ts'
import {detached, termsOf, textOf, type XmlRecord} from './xml-record.ts'

export interface TermRow {
  id: string
  taxonomy: string
  slug: string
  /** HTML, as is the description. */
  name: string
  description: string
  parentSlug: string
  /** Kept only for a term that has meta, or is too large. */
  record?: XmlRecord
  /** The types of the posts that have this term, and of the published posts among them. */
  postTypes: Set<string>
  publishedPostTypes: Set<string>
  language?: string
  translations?: Record<string, string>
}

const slugKey = (taxonomy: string, slug: string): string => `${taxonomy} ${percentDecode(slug)}`

/** The terms that an export lists, and those that only its items name. */
export class TermTable {
  /** Only an export of all content lists its terms. An export of a single post type does not. */
  hasLists = false
  readonly rows: TermRow[] = []
  /** Translations can share a slug. */
  readonly #bySlug = new Map<string, TermRow[]>()
  readonly #byId = new Map<string, TermRow>()

  /** Takes a `<wp:category>`, a `<wp:tag>` or a `<wp:term>`, which each have their own names for the same values. */
  addListed(record: XmlRecord): void {
    const first = (...names: string[]): string => names.map((name) => textOf(record, `wp:${name}`)).find(Boolean) ?? ''
    const taxonomy = {'wp:category': 'category', 'wp:tag': 'post_tag'}[record.name] ?? first('term_taxonomy')
    const slug = first('category_nicename', 'tag_slug', 'term_slug')
    const id = optionalId(first('term_id')) ?? ''
    if (!taxonomy) return
    this.hasLists = true
    const known = this.withSlug(taxonomy, slug).find((row) => !row.id || !id || row.id === id)
    const row = known ?? this.#add({taxonomy, slug, name: ''})
    row.id ||= id
    row.name = first('cat_name', 'tag_name', 'term_name') || row.name
    row.description ||= first('category_description', 'tag_description', 'term_description')
    row.parentSlug ||= first('category_parent', 'term_parent')
    if (record.children.length || record.isTooLarge) row.record = record
  }

  addTermsOf(item: XmlRecord, {type, status}: {type: string; status: string}): void {
    for (const term of termsOf(item)) {
      const known = this.withSlug(term.taxonomy, term.slug)
      for (const row of known.length ? known : [this.#add(detached(term))]) {
        row.postTypes.add(type)
        if (status === 'publish') row.publishedPostTypes.add(type)
      }
    }
  }

  /** A term that has no id, or the id of another term, gets an id made from its slug. */
  assignIds(): void {
    for (const row of this.rows) {
      if (!row.id || this.withId(row.taxonomy, row.id))
        row.id = /^[a-z][a-z\d-]{0,59}$/.test(row.slug) ? row.slug : `x${shortHash(row.slug, 12)}`
      this.#byId.set(`${row.taxonomy} ${row.id}`, row)
    }
  }

  ofTaxonomy(taxonomy: string): TermRow[] {
    return this.rows.filter((row) => row.taxonomy === taxonomy)
  }

  withId(taxonomy: string, id: string): TermRow | undefined {
    return this.#byId.get(`${taxonomy} ${id}`)
  }

  withSlug(taxonomy: string, slug: string): TermRow[] {
    return this.#bySlug.get(slugKey(taxonomy, slug)) ?? []
  }

  /** The term with this slug, by preference in this language. */
  find(taxonomy: string, slug: string, language?: string): TermRow | undefined {
    const rows = this.withSlug(taxonomy, slug)
    return rows.find((row) => row.language === language) ?? rows[0]
  }

  parentOf({taxonomy, parentSlug}: TermRow, language: string | undefined): TermRow | undefined {
    return parentSlug ? this.find(taxonomy, parentSlug, language) : undefined
  }

  #add(term: Pick<TermRow, 'taxonomy' | 'slug' | 'name'>): TermRow {
    const row: TermRow = {
      ...term,
      id: '',
      description: '',
      parentSlug: '',
      postTypes: new Set(),
      publishedPostTypes: new Set(),
    }
    this.rows.push(row)
    addTo(this.#bySlug, slugKey(term.taxonomy, term.slug), row)
    return row
  }
}
