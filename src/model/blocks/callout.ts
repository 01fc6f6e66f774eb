import {element, escapeHtml} from '../../lib/markup.ts'
import {asText, type Fields} from '../../lib/values.ts'
import {type Block, objectType} from '../block.ts'
import {contentField} from '../fields.ts'
import {paragraph, plainText, span, typedList} from '../portable-text.ts'

/** A `callout` with other fields is the user's own, and needs the user's component. */
const isUsersOwn = (block: Fields): boolean =>
  Object.keys(block).some((name) => !/^(_.*|tone|title|content)$/.test(name))

export const callout: Block = {
  schema: objectType('callout', 'Callout', {
    fields: [
      {name: 'tone', description: 'Such as note, tip, warning or danger.', type: 'string'},
      {name: 'title', type: 'string'},
      contentField,
    ],
    ui: {
      icon: 'bulb-outline',
      shows: 'content',
      describe: ({tone, title}) => ({title: asText(title) || 'Callout', subtitle: asText(tone)}),
    },
  }),
  hasCommonName: true,
  fallback({title, content}) {
    if (!Array.isArray(content)) return undefined
    const heading = title ? [paragraph([span(plainText(title), ['strong'])])] : []
    return [...heading, ...typedList(content)]
  },
  html(block, write) {
    if (isUsersOwn(block)) return write.missing('callout')
    const title = block.title ? element('p', {class: 'callout-title'}, write.render(block.title)) : ''
    return element('aside', {class: 'callout', 'data-tone': asText(block.tone)}, title + write.render(block.content))
  },
  markdown(block, write) {
    if (isUsersOwn(block)) return write.missing('callout')
    const start = element('aside', {class: 'callout', 'data-tone': asText(block.tone)})
    const title = block.title ? element('p', {class: 'callout-title'}, escapeHtml(asText(block.title))) : ''
    return write.join(start, title, write.render(block.content), '</aside>')
  },
}
