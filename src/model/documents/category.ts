import {defineType} from '@sanity/types'
import {importedField} from '../objects/imported.ts'
import {parentField, termFields} from './fields.ts'

export const category = defineType({
  name: 'category',
  title: 'Category',
  type: 'document',
  fields: [...termFields, parentField('category'), importedField],
})
