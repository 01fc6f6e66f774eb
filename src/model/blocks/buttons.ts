import {element, escapeHtml} from '../../lib/markup.ts'
import {asText} from '../../lib/values.ts'
import {type Block, counted, type Member, objectType} from '../block.ts'
import {linkFields} from '../fields.ts'
import {linkedParagraph, typedList} from '../portable-text.ts'

const button: Member = objectType('button', 'Button', {
  fields: [{name: 'text', type: 'string'}, ...linkFields],
  ui: {
    icon: 'square',
    select: ['text', 'href'],
    describe: ({text, href}) => ({title: asText(text) || 'Button', subtitle: asText(href)}),
  },
})

export const buttons: Block = {
  schema: objectType('buttons', 'Buttons', {
    fields: [{name: 'buttons', type: 'array', of: [button]}],
    ui: {icon: 'square', shows: 'block', describe: ({buttons}) => counted('Buttons', buttons, 'button')},
  }),
  repeatedFields: {button: ['reference']},
  fallback: ({buttons}) => typedList(buttons).map(({text, href}) => linkedParagraph(asText(text), asText(href))),
  html({buttons}, write) {
    const links = typedList(buttons).map((link) =>
      element('a', {class: 'button-link', ...write.linkAttributes(link)}, escapeHtml(asText(link.text))),
    )
    return element('div', {class: 'buttons'}, links.join(' '))
  },
  markdown({buttons}, write) {
    const links = typedList(buttons).map((link) => write.link(write.line(link.text), write.targetOf(link)))
    return links.join(' ')
  },
}
