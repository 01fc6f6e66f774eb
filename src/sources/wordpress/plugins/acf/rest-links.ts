import {asFields, asObjects, asText, type Fields, memoize, unique} from '../../../../lib/values.ts'
import {type Field, idsIn, type Link, type Sample} from './rest-types.ts'

// An item's `_links` name every post, term and user that its ACF fields refer to, but not which field refers to which.

const TYPES_BY_RELATION = {'acf:post': 'post_object', 'acf:term': 'taxonomy', 'acf:user': 'user'}
const USUAL_NAMES: Record<string, RegExp> = {
  taxonomy: /categor|topic|tag|term|genre|type|kind/i,
  user: /user|author|owner|editor|member|person|people|staff|team|contact/i,
}

export function linksIn(answer: Fields): Link[] {
  return Object.entries(TYPES_BY_RELATION).flatMap(([relation, type]) =>
    asObjects(asFields(answer._links)[relation]).map(({href}) => {
      const [, route, id = ''] = /([\w-]+)\/(\d+)$/.exec(asText(href)) ?? []
      // One field may hold posts of several types, but terms of only one taxonomy.
      return {type, id, collection: type === 'post_object' ? type : `${type} ${route}`}
    }),
  )
}

function linksToIdsIn(sample: Sample): Link[] {
  const ids = idsIn(sample)
  return sample.links.filter(({id}) => ids.includes(id))
}

/** The links that a field may be the reason for: those into a collection that is linked for every id of the field. */
function candidateLinks({samples}: Field): Link[] {
  const hasEveryId = memoize((collection) =>
    samples.every((sample) =>
      idsIn(sample).every((id) => sample.links.some((link) => link.id === id && link.collection === collection)),
    ),
  )
  return samples.flatMap(linksToIdsIn).filter(({collection}) => hasEveryId(collection))
}

/**
 * The possible types of each field that holds bare ids. Users, terms and posts are numbered apart, so an id may be
 * linked as several kinds. Some field must be the reason for every link, which decides most such cases. A field that
 * stays unclear gets several types, and a field without links gets none.
 */
export function typesOfIds(fields: Field[], knownTypes: Map<Field, string>): Map<Field, string[]> {
  const explained = new Set<Link>()
  function explainLinks(field: Field, type: string): void {
    for (const link of field.samples.flatMap(linksToIdsIn)) if (link.type === type) explained.add(link)
  }
  for (const [field, type] of knownTypes) explainLinks(field, type === 'page_link' ? 'post_object' : type)

  const candidates = new Map(fields.map((field) => [field, candidateLinks(field)]))
  const typesOf = (links: Link[]): string[] => unique(links.map(({type}) => type))
  const result = new Map([...candidates].map(([field, links]) => [field, typesOf(links)]))
  /** Decides each field whose links that pass the test are of one type. */
  function decideBy(test: (link: Link, field: Field) => boolean): void {
    for (const [field, links] of candidates) {
      const [type, ...others] = typesOf(links.filter((link) => test(link, field)))
      if (!type || others.length) continue
      result.set(field, [type])
      explainLinks(field, type)
      candidates.delete(field)
    }
  }
  decideBy(() => true)
  decideBy((link) => !explained.has(link))
  decideBy((link, field) => USUAL_NAMES[link.type]?.test(field.name) ?? false)
  decideBy((link) => !explained.has(link))
  return result
}
