import {element, escapeHtml} from '../../lib/markup.ts'
import {asFields, asText} from '../../lib/values.ts'
import type {Block, Ui} from '../block.ts'
import {captionField, externalUrlField} from '../fields.ts'
import {plainText} from '../portable-text.ts'

export const uploadUi = (icon: Ui['icon'], kind: string): Ui => ({
  icon,
  select: ['asset.originalFilename', 'title', 'caption', 'url'],
  describe({originalFilename, title, caption, url}) {
    const filename = asText(originalFilename ?? url)
    const name = asText(title) || plainText(caption)
    return {title: name || filename || kind, subtitle: name && filename ? `${kind} · ${filename}` : kind}
  },
})

export function playerHtml(tag: 'audio' | 'video'): Block['html'] {
  return (media, write) => {
    const poster = media.poster ? write.sourceOf(asFields(media.poster)) : undefined
    return write.figure(element(tag, {controls: 'controls', src: write.sourceOf(media), poster}, ''), media)
  }
}

export const file: Block = {
  schema: {
    name: 'file',
    title: 'File',
    type: 'file',
    fields: [{name: 'title', type: 'string'}, captionField, externalUrlField],
    ui: uploadUi('document-pdf', 'File'),
  },
  html(block, write) {
    const href = write.sourceOf(block)
    const link = element('a', {href}, escapeHtml(asText(block.title) || href))
    return write.figure(element('div', {class: 'file-download'}, link), block)
  },
  markdown(block, write) {
    const text = write.line(block.title || write.sourceOf(block))
    return write.join(write.link(text, write.sourceOf(block)), write.render(block.caption))
  },
}
