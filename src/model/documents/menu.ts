import {defineField, defineType} from '@sanity/types'
import {importedField} from '../objects/imported.ts'

export const menu = defineType({
  name: 'menu',
  title: 'Menu',
  type: 'document',
  fields: [
    defineField({name: 'name', type: 'string'}),
    defineField({name: 'items', type: 'replatformMenuItems'}),
    importedField,
  ],
})
