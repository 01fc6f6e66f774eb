import {defineType} from '@sanity/types'
import {importedField} from '../objects/imported.ts'
import {parentField, termFields} from './fields.ts'

export const tag = defineType({
  name: 'tag',
  title: 'Tag',
  type: 'document',
  fields: [...termFields, parentField('tag'), importedField],
})
