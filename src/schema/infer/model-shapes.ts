import {type Fields, lookUp} from '../../lib/values.ts'
import {paragraph, span} from '../../model/portable-text.ts'
import {emptyShape, type Shape, widenShape} from './shape.ts'
import {typeOfId} from './survey.ts'

const one = (type: string): Fields => ({_type: 'reference', _ref: `${type}-0`})
const weak = (type: string): Fields => ({...one(type), _weak: true})
const slug = {_type: 'slug', current: 'slug'}
const date = '2000-01-01T00:00:00Z'
const url = 'https://example.com'
const text = 'Two\nlines'
const richText = [paragraph([span('Text')])]
const image = {_type: 'image', _sanityAsset: `image@${url}`}
const seo = {title: 'Title', description: text, canonical: url, image, noIndex: true}
const article = {
  title: 'Title',
  slug,
  content: richText,
  excerpt: richText,
  featuredMedia: {...image, alt: 'Text'},
  author: one('author'),
  authors: [one('author'), one('author')],
  date,
  modified: date,
  status: 'publish',
  passwordProtected: true,
  seo,
  language: 'en',
}
const term = (type: string): Fields => ({name: 'Name', slug, description: text, parent: one(type), seo, language: 'en'})

/** A document of each built-in type, with every field filled. */
const EXAMPLES: Record<string, Fields> = {
  post: {
    ...article,
    categories: [one('category'), one('category')],
    primaryCategory: one('category'),
    tags: [one('tag'), one('tag')],
    sticky: false,
  },
  page: {...article, parent: one('page'), order: 0},
  author: {name: 'Name', slug, url, description: text, avatar: image},
  category: term('category'),
  tag: term('tag'),
  comment: {
    post: one('post'),
    parent: one('comment'),
    authorName: 'Name',
    authorUrl: url,
    date,
    content: richText,
    rating: 5,
  },
  menu: {name: 'Name', items: [{_type: 'menuItem', title: 'Title'}]},
  siteSettings: {
    title: 'Title',
    description: 'Tagline',
    logo: image,
    icon: image,
    frontPage: weak('page'),
    postsPage: weak('page'),
  },
}

export const MODEL_TYPES = Object.keys(EXAMPLES)

/** All the fields that a built-in type can have. For another type, none. */
export function modelShape(type: string): Shape {
  const shape = emptyShape()
  widenShape(shape, lookUp(EXAMPLES, type) ?? {}, typeOfId)
  if (type === 'comment') shape.fields.get('post')?.targets.add('page')
  return shape
}

/** Only a plugin fills these, and a site may have a field of its own under one of the names. */
export const FROM_PLUGINS = ['authors', 'primaryCategory', 'rating']

/** The fields of a source's type for which the built-in type of that name has no place. */
export function fieldsBeyondModel(type: string, {fields}: Shape): Map<string, Shape> {
  const model = modelShape(type).fields
  const outline = (shape: Shape | undefined): string =>
    shape ? [...shape.kinds, ...shape.targets, ...[...shape.members.values()].map(outline)].join() : ''
  const isBeyond = ([name, shape]: [string, Shape]): boolean =>
    !model.has(name) || (FROM_PLUGINS.includes(name) && outline(shape) !== outline(model.get(name)))
  return new Map([...fields].filter(isBeyond))
}
