import {defineArrayMember, defineField} from '@sanity/types'

export const hrefField = defineField({name: 'href', title: 'Address', type: 'string'})

/** The upload that an address leads to. It outlives the old site, which the address may not. */
export const linkedUploadFields = [
  defineField({name: 'linkedFile', type: 'file', hidden: ({value}) => !value}),
  defineField({name: 'linkedImage', type: 'image', hidden: ({value}) => !value}),
]

const link = defineArrayMember({
  name: 'link',
  title: 'Link',
  type: 'object',
  fields: [hrefField, ...linkedUploadFields],
})

/** What links and menu items can point at. The plugin adds a site's own types. */
export const linkTargets = ['post', 'page', 'category', 'tag', 'author'].map((type) => ({type}))

const internalLink = defineArrayMember({
  name: 'internalLink',
  title: 'Link to a document',
  type: 'object',
  fields: [
    // Weak, since posts link in circles and to drafts.
    defineField({name: 'reference', title: 'Document', type: 'reference', weak: true, to: linkTargets}),
    defineField({name: 'href', title: 'Old address', type: 'string'}),
  ],
})

const footnote = defineArrayMember({
  name: 'footnote',
  title: 'Footnote',
  type: 'object',
  fields: [defineField({name: 'content', title: 'Note', type: 'replatformNoteContent'})],
})

export const marks = {
  decorators: [
    {value: 'strong', title: 'Bold'},
    {value: 'em', title: 'Italic'},
    {value: 'code', title: 'Code'},
    {value: 'underline', title: 'Underline'},
    {value: 'strike-through', title: 'Strike'},
    {value: 'sub', title: 'Subscript'},
    {value: 'sup', title: 'Superscript'},
  ],
  annotations: [link, internalLink, footnote],
}

export const noteMarks = {...marks, annotations: [link, internalLink]}
