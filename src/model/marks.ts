import {asText} from '../lib/values.ts'
import {type Member, objectType} from './block.ts'
import {hrefField, linkedUploadFields, linkSettingFields, referenceField} from './fields.ts'
import {plainText} from './portable-text.ts'

const link: Member = objectType('link', 'Link', {
  fields: [hrefField, ...linkedUploadFields, ...linkSettingFields],
  ui: {icon: 'link', select: ['href'], describe: ({href}) => ({title: asText(href) || 'Link'})},
})

const internalLink: Member = objectType('internalLink', 'Link to a document', {
  fields: [referenceField, {name: 'href', title: 'Old URL', type: 'string'}, ...linkSettingFields],
  ui: {
    icon: 'launch',
    select: ['reference.title', 'reference.name', 'href'],
    describe: ({title, name, href}) => ({title: asText(title ?? name ?? href) || 'Link to a document'}),
  },
})

const anchor: Member = objectType('anchor', 'Link target', {
  fields: [{name: 'name', description: 'A link to #name leads here.', type: 'string'}],
  ui: {icon: 'hash', describe: ({name}) => ({title: `#${asText(name)}`})},
})

// An annotation, since the editor drops a field of the block itself.
const listStart: Member = objectType('listStart', 'List number', {
  fields: [{name: 'number', description: 'The list counts on from this number.', type: 'number'}],
  ui: {icon: 'olist', describe: ({number}) => ({title: `Counts from ${asText(number)}`})},
})

const footnote: Member = objectType('footnote', 'Footnote', {
  fields: [{name: 'content', title: 'Note', type: 'replatformNoteContent'}],
  ui: {icon: 'info-outline', describe: ({content}) => ({title: plainText(content) || 'Footnote'})},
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

export const marksInFootnotes = {...marks, annotations: marks.annotations.filter((mark) => mark !== footnote)}
