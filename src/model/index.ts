import type {SchemaTypeDefinition} from '@sanity/types'
import {type Member, objectType} from './block.ts'
import {documentTypes} from './documents/index.ts'
import {hrefField, imageFields, linkedUploadFields, newTabField, referenceField} from './fields.ts'
import {portableTextTypes} from './rich-text.ts'

const imported: SchemaTypeDefinition = {
  name: 'replatformImported',
  title: 'Imported from',
  type: 'object',
  readOnly: true,
  fields: [
    {name: 'source', type: 'string'},
    {name: 'id', title: 'Id at the source', type: 'string'},
    {name: 'url', title: 'Old URL', type: 'string'},
    {name: 'madeFrom', type: 'string', hidden: true},
    {name: 'reading', type: 'replatformReading', hidden: true},
    {name: 'hash', type: 'string', hidden: true},
  ],
}

// Without a name of its own, TypeGen would call this type `Reading` among the user's types.
const reading: SchemaTypeDefinition = {
  name: 'replatformReading',
  type: 'object',
  fields: [
    {name: 'name', type: 'string'},
    {name: 'unseen', type: 'array', of: [{type: 'string'}]},
    {name: 'modified', type: 'string'},
  ],
}

const seo: SchemaTypeDefinition = {
  name: 'replatformSeo',
  title: 'SEO',
  type: 'object',
  options: {collapsible: true, collapsed: true},
  fields: [
    {name: 'title', type: 'string'},
    {name: 'description', type: 'text', rows: 3},
    {name: 'canonical', title: 'Canonical URL', type: 'string'},
    {name: 'image', type: 'image', fields: imageFields},
    {name: 'noIndex', title: 'Hide from search engines', type: 'boolean'},
  ],
}

export const menuItem: Member = objectType('menuItem', 'Menu item', {
  fields: [
    {name: 'title', type: 'string'},
    referenceField,
    hrefField,
    ...linkedUploadFields,
    newTabField,
    {name: 'items', type: 'replatformMenuItems'},
  ],
  preview: {select: {title: 'title', subtitle: 'href'}},
  ui: {icon: 'link'},
})

/** The content model. It loads no React, so that imports can read it, and no Node module, so that a Studio can. */
export const schemaTypes: SchemaTypeDefinition[] = [
  ...documentTypes,
  imported,
  reading,
  seo,
  {name: 'replatformMenuItems', title: 'Menu items', type: 'array', of: [menuItem]},
  ...portableTextTypes,
]
