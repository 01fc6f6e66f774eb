import {shorten} from '../../../../lib/text.ts'
import {asText, lookUp} from '../../../../lib/values.ts'
import {once, plainText} from '../../common/values.ts'
import type {Post, Seo, Term} from '../../site.ts'
import type {WxrIndex} from '../../wxr/wxr-index.ts'
import {textOf} from '../../wxr/xml-record.ts'

// An export holds a plugin's templates, such as `%%title%% %%sep%% %%sitename%%`, and not their results.

/** What a variable can stand for. */
type Fact = SiteFact | ItemFact | TermFact
type SiteFact = 'siteName' | 'tagline' | 'separator' | 'nothing' | 'year'
type ItemFact = 'id' | 'title' | 'writtenExcerpt' | 'summary' | 'date' | 'author' | 'keyword'
type TermFact = 'primaryCategory' | 'categories' | 'tags'

export interface Syntax {
  /** Matches one variable. The first group that matches is its name. */
  variable: RegExp
  /** The plugin's names for each fact, separated by spaces. */
  names: Partial<Record<Fact, string>>
  /** The meta key of the plugin's focus keywords. */
  keywordKey?: string
  /** The meta key that a variable's name stands for, if any. */
  customField?(name: string): string | undefined
}

/** A bracket that is not closed matches to the end, or the text after each later bracket would be scanned again. */
const withoutShortcodes = (text: string): string =>
  text.replace(/\[\/?[a-z][^\]]*\]?/g, (match) => (match.endsWith(']') ? '' : match))

function factsOf(item: Post | Term, keywordKey: string, wxr: WxrIndex): Record<Fact, string> {
  const post = item.kind === 'post' ? item : undefined
  const nameOf = (taxonomy: string, id: string | undefined): string =>
    plainText(wxr.terms.withId(taxonomy, id ?? '')?.name)
  const namesIn = (taxonomy: string): string[] => (post?.terms[taxonomy] ?? []).map((id) => nameOf(taxonomy, id))
  const row = post && wxr.posts.get(post.id)
  const user = wxr.users.get(row?.creator ?? '')
  const excerpt = plainText(post?.excerpt.stored)
  const day = new Date(`${row?.date.slice(0, 10)}T00:00:00Z`)
  return {
    siteName: plainText(wxr.channel.title),
    tagline: plainText(wxr.channel.description),
    separator: '-',
    nothing: '',
    year: String(new Date().getUTCFullYear()),
    id: item.id,
    title: item.kind === 'post' ? item.title : item.name,
    writtenExcerpt: excerpt,
    summary:
      item.kind === 'term'
        ? item.description
        : excerpt || shorten(plainText(withoutShortcodes(item.content.stored ?? '')), 156),
    date: post?.date && day.getTime() ? day.toLocaleDateString('en-US', {dateStyle: 'long', timeZone: 'UTC'}) : '',
    author: user ? plainText(textOf(user, 'wp:author_display_name')).replace(/@.*/, '') : '',
    primaryCategory: nameOf('category', post?.primaryCategoryId) || (namesIn('category')[0] ?? ''),
    categories: namesIn('category').join(', '),
    tags: namesIn('post_tag').join(', '),
    keyword: asText(item.meta[keywordKey]).replace(/,.*/s, ''),
  }
}

/** An empty variable leaves its separator behind. */
const withoutStraySeparators = (text: string): string =>
  text
    .replace(/\s+/g, ' ')
    .replace(/( -)+(?= - )|^(\s*- )+|( -)+\s*$/g, '')
    .trim()

/** Returns the function that fills in the variables of an item's SEO title and description. */
export function variableFiller(syntax: Syntax, wxr: WxrIndex): (seo: Seo, item: Post | Term) => Seo {
  const factsByName = new Map(
    Object.entries(syntax.names).flatMap(([fact, names]) => names.split(' ').map((name) => [name, fact as Fact])),
  )
  return (seo, item) => {
    const unresolved: string[] = []
    const facts = once(() => factsOf(item, syntax.keywordKey ?? '', wxr))
    function textFor(variable: string, ...groups: unknown[]): string {
      const name = asText(groups.find(Boolean))
      const key = syntax.customField?.(name)
      if (key) return asText(lookUp(item.meta, key))
      const fact = factsByName.get(name)
      if (!fact) unresolved.push(variable)
      return fact ? facts()[fact] : ''
    }
    function fill(template = ''): string {
      const filled = template.replace(syntax.variable, textFor)
      return filled === template ? template : withoutStraySeparators(filled)
    }
    return {...seo, title: fill(seo.title), description: fill(seo.description), unresolved}
  }
}
