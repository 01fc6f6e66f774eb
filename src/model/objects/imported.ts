import {defineField, defineType} from '@sanity/types'

export const imported = defineType({
  name: 'replatformImported',
  title: 'Imported from',
  type: 'object',
  readOnly: true,
  fields: [
    defineField({name: 'source', type: 'string'}),
    defineField({name: 'id', title: 'Id at the source', type: 'string'}),
    defineField({name: 'url', title: 'Old URL', type: 'string'}),
    defineField({name: 'madeFrom', type: 'string', hidden: true}),
    defineField({
      name: 'reading',
      type: 'object',
      hidden: true,
      fields: [
        defineField({name: 'name', type: 'string'}),
        defineField({name: 'unseen', type: 'array', of: [{type: 'string'}]}),
        defineField({name: 'modified', type: 'string'}),
      ],
    }),
    defineField({name: 'hash', type: 'string', hidden: true}),
  ],
})

export const importedField = defineField({
  name: 'imported',
  title: 'Imported from',
  type: 'replatformImported',
  readOnly: true,
  hidden: ({value}) => !value,
})
