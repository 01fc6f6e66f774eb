import {defineField, defineType} from '@sanity/types'
import {imageFields} from '../blocks/media.ts'
import {importedField} from '../objects/imported.ts'
import {slugField} from './fields.ts'

export const author = defineType({
  name: 'author',
  title: 'Author',
  type: 'document',
  fields: [
    defineField({name: 'name', type: 'string'}),
    slugField('name'),
    defineField({name: 'url', title: 'Website', type: 'string'}),
    defineField({name: 'description', type: 'text', rows: 3}),
    defineField({name: 'avatar', type: 'image', options: {hotspot: true}, fields: imageFields}),
    importedField,
  ],
  preview: {select: {title: 'name', subtitle: 'description', media: 'avatar'}},
})
