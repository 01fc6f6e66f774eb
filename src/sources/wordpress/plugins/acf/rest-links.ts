import {asFields, asObjects, asText, type Fields, lookUp, memoize, unique} from '../../../../lib/values.ts'
import {kindOf} from '../../uploads.ts'
import type {RestAccess} from '../plugin.ts'
import {type Field, idsIn, type Link, type Sample, typeOfValues} from './rest-types.ts'
import type {FieldTypes} from './values.ts'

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
 * Users, terms and posts are numbered apart, so an id may be linked as several kinds. Some field must be the reason
 * for every link, which decides most such cases. `typed` are the other fields, whose types are known.
 */
function assignTypesByLinks(holdingIds: Field[], typed: Field[]): void {
  const explained = new Set<Link>()
  function explainLinks({samples, types: [type]}: Field): void {
    const linkType = type === 'page_link' ? 'post_object' : type
    for (const link of samples.flatMap(linksToIdsIn)) if (link.type === linkType) explained.add(link)
  }
  for (const field of typed) explainLinks(field)

  const undecided = new Map(holdingIds.map((field) => [field, candidateLinks(field)]))
  const typesOf = (links: Link[]): string[] => unique(links.map(({type}) => type))
  /** Decides each field whose links that pass the test are of one type. */
  function decideBy(test: (link: Link, field: Field) => boolean): void {
    for (const [field, links] of undecided) {
      field.types = typesOf(links.filter((link) => test(link, field)))
      if (field.types.length !== 1) continue
      explainLinks(field)
      undecided.delete(field)
    }
  }
  decideBy(() => true)
  decideBy((link) => !explained.has(link))
  decideBy((link, field) => USUAL_NAMES[link.type]?.test(field.name) ?? false)
  decideBy((link) => !explained.has(link))
  for (const [field, links] of undecided) field.types = typesOf(links)
}

/** Sets each field's `types`: by the user's choice or its values, else by the items' links, else by the library. */
export async function assignTypes(fields: Field[], chosen: FieldTypes, site: RestAccess): Promise<void> {
  const holdingIds: Field[] = []
  for (const field of fields) {
    const type = lookUp(chosen, field.name) ?? typeOfValues(field)
    if (type === 'id') holdingIds.push(field)
    else if (type) field.types = [type]
  }
  const typed = fields.filter(({types}) => types.length)
  assignTypesByLinks(holdingIds, typed)

  // ACF links only a gallery's attachments, so the remaining ids may be those of images or files.
  const remaining = holdingIds.filter(({types}) => types.length !== 1)
  const attachments = await site.attachments(unique(remaining.flatMap(({samples}) => samples.flatMap(idsIn))))
  for (const field of remaining) {
    const ids = field.samples.flatMap(idsIn)
    const files = attachments.filter(({id}) => ids.includes(id))
    const hasDeletedTarget = field.samples.some((sample) => sample.formatted === false && idsIn(sample).length > 0)
    if (files.length) field.types = [files.every(({url}) => kindOf(url) === 'image') ? 'image' : 'file']
    else if (hasDeletedTarget && !field.types.length) field.types = ['post_object']
  }
}
