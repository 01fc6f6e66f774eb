import {defineField, defineType} from '@sanity/types'
import {imageFields} from '../blocks/media.ts'
import {importedField} from '../objects/imported.ts'

export const siteSettings = defineType({
  name: 'siteSettings',
  title: 'Site settings',
  type: 'document',
  fields: [
    defineField({name: 'title', type: 'string'}),
    defineField({name: 'description', title: 'Tagline', type: 'string'}),
    defineField({name: 'logo', type: 'image', fields: imageFields}),
    defineField({name: 'icon', type: 'image', fields: imageFields}),
    // Weak, so that they do not keep editors from unpublishing a page.
    defineField({name: 'frontPage', type: 'reference', weak: true, to: [{type: 'page'}]}),
    defineField({name: 'postsPage', type: 'reference', weak: true, to: [{type: 'page'}]}),
    importedField,
  ],
})
