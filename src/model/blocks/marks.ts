import {defineArrayMember, defineField} from '@sanity/types'

export const hrefField = defineField({name: 'href', title: 'Address', type: 'string'})

/** The upload that a URL leads to. It outlives the old site, which the URL may not. */
export const linkedUploadFields = [
  defineField({name: 'linkedFile', type: 'file', hidden: ({value}) => !value}),
  defineField({name: 'linkedImage', type: 'image', hidden: ({value}) => !value}),
]

const behaviourFields = [
  defineField({name: 'newTab', title: 'Opens in a new tab', type: 'boolean'}),
  defineField({name: 'rel', title: 'Relation', description: 'Such as nofollow or sponsored.', type: 'string'}),
]

const link = defineArrayMember({
  name: 'link',
  title: 'Link',
  type: 'object',
  fields: [hrefField, ...linkedUploadFields, ...behaviourFields],
})

/** What links and menu items can point at. The plugin adds a site's own types. */
export const linkTargets = ['post', 'page', 'category', 'tag', 'author'].map((type) => ({type}))

// Weak, since posts link in circles and to drafts.
const referenceField = defineField({
  name: 'reference',
  title: 'Document',
  type: 'reference',
  weak: true,
  to: linkTargets,
})

/** The link of a button or an image. */
export const linkFields = [hrefField, referenceField, ...linkedUploadFields, ...behaviourFields]

const internalLink = defineArrayMember({
  name: 'internalLink',
  title: 'Link to a document',
  type: 'object',
  fields: [referenceField, defineField({name: 'href', title: 'Old URL', type: 'string'}), ...behaviourFields],
})

const anchor = defineArrayMember({
  name: 'anchor',
  title: 'Link target',
  type: 'object',
  fields: [defineField({name: 'name', description: 'A link to #name leads here.', type: 'string'})],
})

// An annotation, since the editor drops a field of the block itself.
const listStart = defineArrayMember({
  name: 'listStart',
  title: 'List number',
  type: 'object',
  fields: [defineField({name: 'number', description: 'The list counts on from this number.', type: 'number'})],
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
  annotations: [link, internalLink, footnote, anchor, listStart],
}

export const noteMarks = {...marks, annotations: [link, internalLink, anchor, listStart]}
