import {defineField, defineType} from '@sanity/types'
import {hrefField, linkedUploadFields, linkTargets} from '../blocks/marks.ts'

export const menuItems = defineType({
  name: 'replatformMenuItems',
  title: 'Menu items',
  type: 'array',
  of: [
    {
      name: 'menuItem',
      title: 'Menu item',
      type: 'object',
      fields: [
        defineField({name: 'title', type: 'string'}),
        // Weak, so that a menu does not keep editors from unpublishing a page.
        defineField({name: 'reference', title: 'Document', type: 'reference', weak: true, to: linkTargets}),
        hrefField,
        ...linkedUploadFields,
        defineField({name: 'newTab', title: 'Opens in a new tab', type: 'boolean'}),
        defineField({name: 'items', type: 'replatformMenuItems'}),
      ],
      preview: {select: {title: 'title', subtitle: 'href'}},
    },
  ],
})
