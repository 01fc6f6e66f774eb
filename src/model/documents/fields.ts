import type {FieldDefinition} from '@sanity/types'
import {imageFields, whenEmpty} from '../fields.ts'

/** A source's slugs repeat among pages with other parents and among translations. */
export function slugField(source: string): FieldDefinition {
  return {name: 'slug', type: 'slug', options: {source, isUnique: () => true}}
}

export function referenceTo(type: string, name: string): FieldDefinition {
  return {name, type: 'reference', to: [{type}]}
}

export function referencesTo(type: string, name: string): FieldDefinition {
  return {name, type: 'array', of: [{type: 'reference', to: [{type}]}]}
}

const languageField: FieldDefinition = {name: 'language', type: 'string', readOnly: true, hidden: whenEmpty}
const seoField: FieldDefinition = {name: 'seo', title: 'SEO', type: 'replatformSeo'}

/** The fields that posts, pages and custom post types share. */
export const postFields: FieldDefinition[] = [
  {name: 'title', type: 'string'},
  slugField('title'),
  {name: 'content', type: 'replatformContent'},
  {name: 'excerpt', type: 'replatformContent'},
  {name: 'featuredMedia', title: 'Featured image', type: 'image', options: {hotspot: true}, fields: imageFields},
  referenceTo('author', 'author'),
  {name: 'date', type: 'datetime'},
  {name: 'modified', type: 'datetime'},
  {name: 'status', title: 'Status at the source', type: 'string'},
  {
    name: 'passwordProtected',
    title: 'Had a password',
    description: 'Readers needed a password for this. Publishing it shows it to everyone.',
    type: 'boolean',
    hidden: whenEmpty,
  },
  seoField,
  languageField,
]

/** The fields that categories, tags and custom taxonomies share. */
export const termFields: FieldDefinition[] = [
  {name: 'name', type: 'string'},
  slugField('name'),
  {name: 'description', type: 'text', rows: 3},
  seoField,
  languageField,
]
