import {defineField, defineType} from '@sanity/types'
import {imageFields} from '../blocks/media.ts'

export const seo = defineType({
  name: 'replatformSeo',
  title: 'SEO',
  type: 'object',
  options: {collapsible: true, collapsed: true},
  fields: [
    defineField({name: 'title', type: 'string'}),
    defineField({name: 'description', type: 'text', rows: 3}),
    defineField({name: 'canonical', title: 'Canonical URL', type: 'string'}),
    defineField({name: 'image', type: 'image', fields: imageFields}),
    defineField({name: 'noIndex', title: 'Hide from search engines', type: 'boolean'}),
  ],
})
