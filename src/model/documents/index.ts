import type {DocumentDefinition, FieldDefinition} from '@sanity/types'
import {asFields, asText} from '../../lib/values.ts'
import type {Ui} from '../block.ts'
import {imageFields, linkTargets, whenEmpty} from '../fields.ts'
import {postFields, referencesTo, referenceTo, slugField, termFields} from './fields.ts'

type DocumentType = DocumentDefinition & {ui: Ui}

const importedField: FieldDefinition = {
  name: 'imported',
  title: 'Imported from',
  type: 'replatformImported',
  readOnly: true,
  hidden: whenEmpty,
}

function documentType(name: string, title: string, ui: Ui, fields: FieldDefinition[]): DocumentType {
  return {name, title, type: 'document', fields: [...fields, importedField], ui}
}

const articlePreview: Omit<Ui, 'icon'> = {
  select: ['title', 'date', 'author.name', 'featuredMedia'],
  describe({title, date, name, featuredMedia}) {
    const day = date && new Date(asText(date)).toLocaleDateString(undefined, {dateStyle: 'medium'})
    return {
      title: asText(title) || 'Untitled',
      subtitle: [day, name].filter(Boolean).join(' · '),
      media: asFields(featuredMedia)._type === 'image' ? featuredMedia : undefined,
    }
  },
}

const authorsField: FieldDefinition = {
  ...referencesTo('author', 'authors'),
  description: 'The whole byline, where it has several names. The first is also the author.',
}

export const documentTypes: DocumentType[] = [
  {
    ...documentType('post', 'Post', {icon: 'compose', ...articlePreview}, [
      ...postFields,
      authorsField,
      referencesTo('category', 'categories'),
      referenceTo('category', 'primaryCategory'),
      referencesTo('tag', 'tags'),
      {name: 'sticky', type: 'boolean'},
    ]),
    orderings: [{name: 'newest', title: 'Newest first', by: [{field: 'date', direction: 'desc'}]}],
  },
  documentType('page', 'Page', {icon: 'document', ...articlePreview}, [
    ...postFields,
    authorsField,
    referenceTo('page', 'parent'),
    {name: 'order', type: 'number'},
  ]),
  {
    ...documentType('author', 'Author', {icon: 'user'}, [
      {name: 'name', type: 'string'},
      slugField('name'),
      {name: 'url', title: 'Website', type: 'string'},
      {name: 'description', type: 'text', rows: 3},
      {name: 'avatar', type: 'image', options: {hotspot: true}, fields: imageFields},
    ]),
    preview: {select: {title: 'name', subtitle: 'description', media: 'avatar'}},
  },
  documentType('category', 'Category', {icon: 'folder'}, [...termFields, referenceTo('category', 'parent')]),
  documentType('tag', 'Tag', {icon: 'tag'}, [...termFields, referenceTo('tag', 'parent')]),
  {
    ...documentType('comment', 'Comment', {icon: 'comment'}, [
      {name: 'post', type: 'reference', to: linkTargets},
      referenceTo('comment', 'parent'),
      {name: 'authorName', type: 'string'},
      {name: 'authorUrl', title: 'Author’s website', type: 'string'},
      {name: 'date', type: 'datetime'},
      {name: 'content', type: 'replatformContent'},
      {name: 'rating', title: 'Stars, out of five', type: 'number', hidden: whenEmpty},
    ]),
    preview: {select: {title: 'authorName', subtitle: 'post.title'}},
  },
  documentType('menu', 'Menu', {icon: 'menu'}, [
    {name: 'name', type: 'string'},
    {name: 'items', type: 'replatformMenuItems'},
  ]),
  documentType('siteSettings', 'Site settings', {icon: 'cog'}, [
    {name: 'title', type: 'string'},
    {name: 'description', title: 'Tagline', type: 'string'},
    {name: 'logo', type: 'image', fields: imageFields},
    {name: 'icon', type: 'image', fields: imageFields},
    // Weak, so that they do not keep editors from unpublishing a page.
    {name: 'frontPage', type: 'reference', weak: true, to: [{type: 'page'}]},
    {name: 'postsPage', type: 'reference', weak: true, to: [{type: 'page'}]},
  ]),
]
