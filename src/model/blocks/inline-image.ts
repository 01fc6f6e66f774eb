import type {Block} from '../block.ts'
import {altField, externalUrlField, linkFields} from '../fields.ts'
import {imageHtml, imageMarkdown, imageUi} from './image.ts'

export const inlineImage: Block = {
  schema: {
    name: 'inlineImage',
    title: 'Inline image',
    type: 'image',
    fields: [altField, externalUrlField, ...linkFields],
    ui: imageUi('Inline image'),
  },
  repeatedFields: {inlineImage: ['reference']},
  html: (image, write) => imageHtml(image, write, 'inline-image'),
  markdown: imageMarkdown,
}
