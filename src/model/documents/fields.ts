import {defineField, type FieldDefinition} from '@sanity/types'
import {imageFields} from '../blocks/media.ts'

/** A source's slugs repeat among pages with other parents and among translations. */
export function slugField(source: string): FieldDefinition {
  return defineField({name: 'slug', type: 'slug', options: {source, isUnique: () => true}})
}

export function referencesField(name: string, type: string): FieldDefinition {
  return defineField({name, type: 'array', of: [{type: 'reference', to: [{type}]}]})
}

export function parentField(type: string): FieldDefinition {
  return defineField({name: 'parent', type: 'reference', to: [{type}]})
}

export const authorsField = defineField({
  name: 'authors',
  description: 'The whole byline, where it has several names. The first is also the author.',
  type: 'array',
  of: [{type: 'reference', to: [{type: 'author'}]}],
})

const languageField = defineField({name: 'language', type: 'string', readOnly: true, hidden: ({value}) => !value})
const seoField = defineField({name: 'seo', title: 'SEO', type: 'replatformSeo'})

/** The fields that posts, pages and custom post types share. */
export const postFields: FieldDefinition[] = [
  defineField({name: 'title', type: 'string'}),
  slugField('title'),
  defineField({name: 'content', type: 'replatformContent'}),
  defineField({name: 'excerpt', type: 'replatformContent'}),
  defineField({
    name: 'featuredMedia',
    title: 'Featured image',
    type: 'image',
    options: {hotspot: true},
    fields: imageFields,
  }),
  defineField({name: 'author', type: 'reference', to: [{type: 'author'}]}),
  defineField({name: 'date', type: 'datetime'}),
  defineField({name: 'modified', type: 'datetime'}),
  defineField({name: 'status', title: 'Status at the source', type: 'string'}),
  defineField({
    name: 'passwordProtected',
    title: 'Had a password',
    description: 'Readers needed a password for this. Publishing it shows it to everyone.',
    type: 'boolean',
    hidden: ({value}) => !value,
  }),
  seoField,
  languageField,
]

/** The fields that categories, tags and custom taxonomies share. */
export const termFields: FieldDefinition[] = [
  defineField({name: 'name', type: 'string'}),
  slugField('name'),
  defineField({name: 'description', type: 'text', rows: 3}),
  seoField,
  languageField,
]
