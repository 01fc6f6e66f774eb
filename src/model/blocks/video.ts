import type {Block} from '../block.ts'
import {captionField, externalUrlField, imageFields} from '../fields.ts'
import {file, playerHtml, uploadUi} from './file.ts'

export const video: Block = {
  schema: {
    name: 'video',
    title: 'Video',
    type: 'file',
    options: {accept: 'video/*'},
    fields: [captionField, {name: 'poster', type: 'image', fields: imageFields}, externalUrlField],
    ui: uploadUi('document-video', 'Video'),
  },
  html: playerHtml('video'),
  markdown: file.markdown,
}
