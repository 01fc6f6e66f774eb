import type {Block} from '../block.ts'
import {captionField, externalUrlField} from '../fields.ts'
import {file, playerHtml, uploadUi} from './file.ts'

export const audio: Block = {
  schema: {
    name: 'audio',
    title: 'Audio',
    type: 'file',
    options: {accept: 'audio/*'},
    fields: [captionField, externalUrlField],
    ui: uploadUi('microphone', 'Audio'),
  },
  html: playerHtml('audio'),
  markdown: file.markdown,
}
