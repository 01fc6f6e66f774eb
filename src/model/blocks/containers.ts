import {type ArrayOfType, defineArrayMember, defineField} from '@sanity/types'
import {captionField} from './media.ts'

/** The block objects that hold Portable Text of the type named `inner`. */
export function containers(inner: string): ArrayOfType[] {
  const content = defineField({name: 'content', type: inner})
  const cell = defineArrayMember({
    name: 'cell',
    title: 'Cell',
    type: 'object',
    fields: [
      defineField({name: 'value', title: 'Content', type: inner}),
      defineField({name: 'colspan', title: 'Columns spanned', type: 'number'}),
      defineField({name: 'rowspan', title: 'Rows spanned', type: 'number'}),
      defineField({name: 'header', title: 'Heads its row', type: 'boolean'}),
    ],
  })
  const row = defineArrayMember({
    name: 'row',
    title: 'Row',
    type: 'object',
    fields: [defineField({name: 'cells', type: 'array', of: [cell]})],
  })
  const column = defineArrayMember({name: 'column', title: 'Column', type: 'object', fields: [content]})
  return [
    defineArrayMember({
      name: 'table',
      title: 'Table',
      type: 'object',
      fields: [
        defineField({name: 'headerRows', type: 'number'}),
        defineField({name: 'rows', type: 'array', of: [row]}),
        captionField,
      ],
    }),
    defineArrayMember({
      name: 'columns',
      title: 'Columns',
      type: 'object',
      fields: [defineField({name: 'columns', type: 'array', of: [column]})],
    }),
    defineArrayMember({
      name: 'details',
      title: 'Details',
      type: 'object',
      fields: [defineField({name: 'summary', type: 'replatformCaption'}), content],
    }),
    defineArrayMember({
      name: 'callout',
      title: 'Callout',
      type: 'object',
      fields: [
        defineField({name: 'tone', description: 'Such as note, tip, warning or danger.', type: 'string'}),
        defineField({name: 'title', type: 'string'}),
        content,
      ],
    }),
  ]
}
