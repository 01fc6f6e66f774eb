import {htmlToText} from '../../../../lib/html-text.ts'
import {shorten} from '../../../../lib/text.ts'
import {asText, lookUp} from '../../../../lib/values.ts'
import {optionalId} from '../../common/values.ts'
import type {Post, Seo, Term} from '../../site.ts'
import {type Catalogue, value} from '../../wxr/wxr-index.ts'
import type {Extensible} from '../plugin.ts'

// An export holds a plugin's templates, such as `%%title%% %%sep%% %%sitename%%`, and not what they came to.

/** What variables can stand for. */
type Fact =
  | 'siteName'
  | 'tagline'
  | 'separator'
  | 'nothing'
  | 'year'
  | 'id'
  | 'title'
  | 'writtenExcerpt'
  | 'summary'
  | 'date'
  | 'author'
  | 'primaryCategory'
  | 'categories'
  | 'tags'
  | 'keyword'

export interface Syntax {
  /** Matches one variable. The first group that matches is its name. */
  variable: RegExp
  /** The plugin's names for each fact, separated by spaces. */
  names: Partial<Record<Fact, string>>
  /** The meta key of its focus keywords. */
  keywordKey?: string
  /** The meta key that a variable's name stands for, if any. */
  customField?(name: string): string | undefined
}

/** A bracket that is not closed matches to the end, or each later one would be scanned as far. */
const withoutShortcodes = (text: string): string =>
  text.replace(/\[\/?[a-z][^\]]*\]?/g, (match) => (match.endsWith(']') ? '' : match))

function factsOf(item: Post | Term, {keywordKey = ''}: Syntax, catalogue: Catalogue): Record<Fact, string> {
  const post = item.kind === 'post' ? item : undefined
  const nameOf = (taxonomy: string, id: string | undefined): string =>
    htmlToText(catalogue.terms.withId(taxonomy, id ?? '')?.name ?? '')
  const namesIn = (taxonomy: string): string[] => (post?.terms[taxonomy] ?? []).map((id) => nameOf(taxonomy, id))
  const card = post && catalogue.cards.get(post.id)
  const user = catalogue.users.get(card?.creator ?? '')
  const excerpt = htmlToText(post?.excerpt.stored ?? '')
  const day = new Date(`${card?.date.slice(0, 10)}T00:00:00Z`)
  return {
    siteName: htmlToText(catalogue.channel.title ?? ''),
    tagline: htmlToText(catalogue.channel.description ?? ''),
    separator: '-',
    nothing: '',
    year: String(new Date().getUTCFullYear()),
    id: item.id,
    title: item.kind === 'post' ? item.title : item.name,
    writtenExcerpt: excerpt,
    summary:
      item.kind === 'term'
        ? item.description
        : excerpt || shorten(htmlToText(withoutShortcodes(item.content.stored ?? '')), 156),
    date: post?.date && day.getTime() ? day.toLocaleDateString('en-US', {dateStyle: 'long', timeZone: 'UTC'}) : '',
    author: user ? htmlToText(value(user, 'wp:author_display_name')).replace(/@.*/, '') : '',
    primaryCategory: nameOf('category', post?.primaryCategoryId) || (namesIn('category')[0] ?? ''),
    categories: namesIn('category').join(', '),
    tags: namesIn('post_tag').join(', '),
    keyword: asText(item.meta[keywordKey]).replace(/,.*/s, ''),
  }
}

/** `seo` with the variables of its title and description filled in. */
export function withVariables(seo: Seo, syntax: Syntax, item: Post | Term, catalogue: Catalogue): Seo {
  const unresolved: string[] = []
  let values: Record<string, string> | undefined
  function textFor(name: string): string | undefined {
    const key = syntax.customField?.(name)
    if (key) return asText(lookUp(item.meta, key))
    values ??= Object.fromEntries(
      Object.entries(factsOf(item, syntax, catalogue)).flatMap(([fact, text]) =>
        (syntax.names[fact as Fact] ?? '').split(' ').map((alias) => [alias, text]),
      ),
    )
    return lookUp(values, name)
  }
  function resolve(template = ''): string {
    const text = htmlToText(template)
    const filled = text.replace(syntax.variable, (whole: string, ...groups: unknown[]) => {
      const found = textFor(asText(groups.find(Boolean)))
      if (found === undefined) unresolved.push(whole)
      return found ?? ''
    })
    if (filled === text) return text
    // An empty variable leaves its separator behind.
    return filled
      .replace(/\s+/g, ' ')
      .replace(/( -)+(?= - )|^(\s*- )+|( -)+\s*$/g, '')
      .trim()
  }
  return {...seo, title: resolve(seo.title), description: resolve(seo.description), unresolved}
}

export const hasSeo = (item: Extensible): item is Post | Term => item.kind === 'post' || item.kind === 'term'

/** A site that changed its plugin has the meta of both. What an earlier plugin of the list gave stands. */
export function addSeo(item: Post | Term, seo: Seo): void {
  const {title, description, canonical, image, noIndex, unresolved = []} = item.seo ?? {}
  const isUsed = !(title && description)
  item.seo = {
    title: title || seo.title,
    description: description || seo.description,
    canonical: canonical || seo.canonical,
    image: image || seo.image,
    noIndex: noIndex || seo.noIndex,
    unresolved: [...unresolved, ...(isUsed ? (seo.unresolved ?? []) : [])],
  }
}

/** Plugins keep the id after the category has been taken off the post. */
export function setPrimaryCategory(item: Post | Term, stored: unknown): void {
  const id = optionalId(stored)
  if (item.kind === 'post' && id && item.terms.category?.includes(id)) item.primaryCategoryId ??= id
}
