import {defineArrayMember, defineField, type FieldDefinition} from '@sanity/types'
import {linkedUploadFields, linkFields} from './marks.ts'

export const captionField = defineField({name: 'caption', type: 'replatformCaption'})
const altField = defineField({name: 'alt', title: 'Alternative text', type: 'string'})

/** Holds the URL of what could not be uploaded. */
const urlField = defineField({
  name: 'url',
  title: 'External URL',
  description: 'This was not uploaded. It is shown from this URL until you upload it.',
  type: 'string',
  hidden: ({value}) => !value,
})

/** The fields of an image that stands outside Portable Text, such as a featured image. */
export const imageFields: FieldDefinition[] = [altField, urlField, ...linkedUploadFields]

export const inlineImage = defineArrayMember({
  name: 'inlineImage',
  title: 'Inline image',
  type: 'image',
  fields: [altField, urlField, ...linkFields],
})

export const image = defineArrayMember({
  name: 'image',
  title: 'Image',
  type: 'image',
  options: {hotspot: true},
  fields: [altField, captionField, ...linkFields],
})

export const externalImage = defineArrayMember({
  name: 'externalImage',
  title: 'External image',
  type: 'object',
  fields: [defineField({name: 'url', title: 'Address', type: 'string'}), altField, captionField, ...linkFields],
})

export const file = defineArrayMember({
  name: 'file',
  title: 'File',
  type: 'file',
  fields: [defineField({name: 'title', type: 'string'}), captionField, urlField],
})

export const gallery = defineArrayMember({
  name: 'gallery',
  title: 'Gallery',
  type: 'object',
  fields: [
    defineField({name: 'images', type: 'array', of: [image, externalImage, file], options: {layout: 'grid'}}),
    captionField,
  ],
})

export const audio = defineArrayMember({
  name: 'audio',
  title: 'Audio',
  type: 'file',
  options: {accept: 'audio/*'},
  fields: [captionField, urlField],
})

export const video = defineArrayMember({
  name: 'video',
  title: 'Video',
  type: 'file',
  options: {accept: 'video/*'},
  fields: [captionField, defineField({name: 'poster', type: 'image', fields: imageFields}), urlField],
})

export const embed = defineArrayMember({
  name: 'embed',
  title: 'Embed',
  type: 'object',
  fields: [defineField({name: 'url', title: 'Address', type: 'string'}), captionField],
})
