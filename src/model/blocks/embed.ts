import {element, escapeHtml} from '../../lib/markup.ts'
import {asText} from '../../lib/values.ts'
import {type Block, objectType} from '../block.ts'
import {captionField} from '../fields.ts'
import {plainText} from '../portable-text.ts'

export const embed: Block = {
  schema: objectType('embed', 'Embed', {
    fields: [{name: 'url', title: 'URL', type: 'string'}, captionField],
    ui: {
      icon: 'play',
      describe: ({url, caption}) => ({title: asText(url) || 'Embed', subtitle: plainText(caption) || 'Embed'}),
    },
  }),
  html(block, write) {
    const link = element('a', {href: write.targetOf({href: block.url})}, escapeHtml(asText(block.url)))
    return write.figure(element('div', {class: 'embed'}, link), block)
  },
  markdown: ({url, caption}, write) =>
    write.join(write.link(write.line(url), write.targetOf({href: url})), write.render(caption)),
}
