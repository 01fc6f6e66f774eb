import {defineField, defineType} from '@sanity/types'
import {importedField} from '../objects/imported.ts'
import {authorsField, parentField, postFields} from './fields.ts'

export const page = defineType({
  name: 'page',
  title: 'Page',
  type: 'document',
  fields: [
    ...postFields,
    authorsField,
    parentField('page'),
    defineField({name: 'order', type: 'number'}),
    importedField,
  ],
})
