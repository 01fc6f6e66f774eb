import {defineField, defineType} from '@sanity/types'
import {importedField} from '../objects/imported.ts'
import {authorsField, postFields, referencesField} from './fields.ts'

export const post = defineType({
  name: 'post',
  title: 'Post',
  type: 'document',
  fields: [
    ...postFields,
    authorsField,
    referencesField('categories', 'category'),
    defineField({name: 'primaryCategory', type: 'reference', to: [{type: 'category'}]}),
    referencesField('tags', 'tag'),
    defineField({name: 'sticky', type: 'boolean'}),
    importedField,
  ],
  orderings: [{name: 'newest', title: 'Newest first', by: [{field: 'date', direction: 'desc'}]}],
})
