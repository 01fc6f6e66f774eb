import {UsageProblem} from '../../lib/errors.ts'
import {camelCase} from '../../lib/text.ts'
import {unique} from '../../lib/values.ts'
import {listOption} from '../../pipeline/options.ts'
import {TAKEN_TYPE_NAMES} from '../../site/field-names.ts'
import type {TypeChoice} from './common/roles.ts'
import type {WordPressOptions} from './options.ts'
import type {ContentType} from './site.ts'

const CORE_NAMES: Record<string, string> = {
  'post post': 'post',
  'post page': 'page',
  'term category': 'category',
  'term post_tag': 'tag',
}
/** Sanity keeps these further names from document types. */
const RESERVED = new Set([...TAKEN_TYPE_NAMES, 'telephone', 'time', 'any', 'type'])
/** The words of `--type` for what is no post type and no taxonomy, by document type. Media become only assets. */
const OTHER_WORDS = {
  author: ['users', 'user', 'authors', 'author'],
  media: ['media', 'attachment', 'attachments'],
  comment: ['comments', 'comment'],
  menu: ['menus', 'menu'],
  siteSettings: ['settings', 'sitesettings'],
}

/** The document types that do not come from a post type or a taxonomy. */
export const OTHER_TYPES = ['author', 'comment', 'menu', 'siteSettings']

export interface NamedType extends ContentType {
  /** The `_type` of its documents, and the start of their ids. */
  documentType: string
}

export interface Selection {
  isWhole: boolean
  types: NamedType[]
  others: Set<string>
}

/** What one run is to do. */
export interface Plan {
  types: NamedType[]
  selection: Selection
  since?: Date
  limit?: number
  /** None of `--type`, `--since` and `--limit` narrows it. */
  readsAll: boolean
}

export function nameTypes(types: ContentType[]): NamedType[] {
  return types.map((type) => {
    const name = camelCase(type.name)
    const isShared =
      type.kind === 'term' && types.some((other) => other.kind === 'post' && camelCase(other.name) === name)
    const own = RESERVED.has(name) ? camelCase(`wp ${type.name}`) : name
    return {...type, documentType: CORE_NAMES[`${type.kind} ${type.name}`] ?? (isShared ? `${own}Term` : own)}
  })
}

/** Whether a word in `--type` means this type: `book`, `books`, `case_study` or `caseStudy`. */
function meansType(word: string, name: string): boolean {
  const bare = camelCase(name === 'post_tag' ? 'tag' : name)
  return word === name || [bare, `${bare}s`, bare.replace(/y$/, 'ies')].includes(camelCase(word))
}

export const isCalled = ({name, alias, documentType}: NamedType, word: string): boolean =>
  meansType(word, name) || word === alias || word === documentType

const otherTypeOf = (word: string): string | undefined =>
  Object.entries(OTHER_WORDS).find(([, words]) => words.includes(word.toLowerCase()))?.[0]

export function typeChoiceOf({type, publicType, transform = {}, map = {}}: WordPressOptions): TypeChoice {
  const declared = listOption(publicType)
  const named = [...listOption(type), ...declared]
  const handled = [...Object.keys(transform), ...Object.keys(map).filter((name) => map[name] !== false)]
  // `--type authors` means the users, and not a plugin's taxonomy of that name.
  const mayBeOwnType = (word: string): boolean => [undefined, 'siteSettings'].includes(otherTypeOf(word))
  const wanted = [...named.filter(mayBeOwnType), ...handled.filter(mayBeOwnType), ...declared]
  const isAmong =
    (words: string[]) =>
    (name: string): boolean =>
      words.some((word) => meansType(word, name) || word === camelCase(`wp ${name}`))
  return {isWanted: isAmong(wanted), isNamed: isAmong(named), isDeclaredPublic: isAmong(declared)}
}

export function select(words: string[], types: NamedType[]): Selection {
  if (!words.length) return {isWhole: true, types, others: new Set(OTHER_TYPES)}
  const selection: Selection = {isWhole: false, types: [], others: new Set()}
  for (const word of words) {
    const called = types.filter((type) => isCalled(type, word))
    const other = otherTypeOf(word)
    // A site's own type of that name comes first.
    if (other && !(other === 'siteSettings' && called.length)) selection.others.add(other)
    else if (called.length) selection.types = unique([...selection.types, ...called])
    else {
      const custom = types.filter(({kind, name}) => !CORE_NAMES[`${kind} ${name}`]).map(({name}) => name)
      const others = Object.values(OTHER_WORDS).map(([usual]) => usual)
      const known = ['posts', 'pages', 'categories', 'tags', ...others, ...custom]
      throw new UsageProblem(`This site has no type "${word}".`, `Use --type with any of: ${known.join(', ')}.`)
    }
  }
  return selection
}

/** The document types that are asked for and have a list at the source, in the order of reading. Authors have none. */
export function listedTypes({types, others}: Selection): string[] {
  return [...types.map(({documentType}) => documentType), ...['comment', 'menu'].filter((type) => others.has(type))]
}

export function readsAllOf(documentType: string, {selection, since, limit}: Plan): boolean {
  if (since || limit) return false
  if (documentType === 'siteSettings' || documentType === 'author') return selection.others.has(documentType)
  return selection.isWhole || listedTypes(selection).includes(documentType)
}

/** The document type that a word means, spelled in any way that `--type` takes. Any other word stays as it is. */
export function documentTypeOf(word: string, types: NamedType[]): string {
  const type = types.find(({documentType}) => documentType === word) ?? types.find((one) => isCalled(one, word))
  if (type) return type.documentType
  return OTHER_WORDS.author.includes(word) ? 'author' : word.replace(/^(comment|menu)s$/, '$1')
}
