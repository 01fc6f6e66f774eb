import {defineArrayMember, defineField} from '@sanity/types'
import {linkFields} from './marks.ts'

export const code = defineArrayMember({
  name: 'code',
  title: 'Code',
  type: 'object',
  fields: [
    defineField({name: 'code', type: 'text', rows: 12}),
    defineField({name: 'language', type: 'string'}),
    defineField({name: 'filename', title: 'File name', type: 'string'}),
  ],
})

const button = defineArrayMember({
  name: 'button',
  title: 'Button',
  type: 'object',
  fields: [defineField({name: 'text', type: 'string'}), ...linkFields],
})

export const buttons = defineArrayMember({
  name: 'buttons',
  title: 'Buttons',
  type: 'object',
  fields: [defineField({name: 'buttons', type: 'array', of: [button]})],
})

export const citation = defineArrayMember({
  name: 'citation',
  title: 'Citation',
  description: 'Who or what the quote above is from.',
  type: 'object',
  fields: [defineField({name: 'citation', type: 'replatformCaption'})],
})

// An object type must have a field.
export const separator = defineArrayMember({
  name: 'separator',
  title: 'Separator',
  type: 'object',
  fields: [defineField({name: 'style', type: 'string', description: 'Optional: a name for your site to style it by.'})],
})

export const html = defineArrayMember({
  name: 'html',
  title: 'HTML',
  description: 'Markup that could not be converted.',
  type: 'object',
  fields: [
    defineField({name: 'html', title: 'HTML', type: 'text', rows: 12}),
    defineField({name: 'name', description: 'The shortcode, block or widget of the old site.', type: 'string'}),
    defineField({name: 'purpose', type: 'string', options: {list: ['form', 'listing', 'shop', 'other']}}),
  ],
})

/** A block and an inline object, in the shape of sanity-plugin-latex-input. */
export const latex = defineArrayMember({
  name: 'latex',
  title: 'Formula',
  type: 'object',
  fields: [defineField({name: 'body', title: 'LaTeX', type: 'text', rows: 3})],
})
