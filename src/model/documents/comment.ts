import {defineField, defineType} from '@sanity/types'
import {linkTargets} from '../blocks/marks.ts'
import {importedField} from '../objects/imported.ts'
import {parentField} from './fields.ts'

export const comment = defineType({
  name: 'comment',
  title: 'Comment',
  type: 'document',
  fields: [
    defineField({name: 'post', type: 'reference', to: linkTargets}),
    parentField('comment'),
    defineField({name: 'authorName', type: 'string'}),
    defineField({name: 'authorUrl', title: 'Author’s website', type: 'string'}),
    defineField({name: 'date', type: 'datetime'}),
    defineField({name: 'content', type: 'replatformContent'}),
    defineField({name: 'rating', title: 'Stars, out of five', type: 'number', hidden: ({value}) => !value}),
    importedField,
  ],
  preview: {select: {title: 'authorName', subtitle: 'post.title'}},
})
