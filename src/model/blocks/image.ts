import {element} from '../../lib/markup.ts'
import {asText, type Fields} from '../../lib/values.ts'
import type {Block, Ui} from '../block.ts'
import {altField, captionField, linkFields} from '../fields.ts'
import {plainText} from '../portable-text.ts'
import type {HtmlWriter, MarkdownWriter} from '../writers.ts'

export const imageUi = (untitled: string): Ui => ({
  icon: 'image',
  select: ['asset', 'alt', 'caption'],
  describe: ({asset, alt, caption}) => ({
    title: plainText(caption) || asText(alt) || untitled,
    media: asset && {_type: 'image', asset},
  }),
})

export function imageHtml(image: Fields, write: HtmlWriter, className?: string): string {
  const html = element('img', {src: write.sourceOf(image), alt: asText(image.alt), class: className})
  return write.targetOf(image) ? element('a', write.linkAttributes(image), html) : html
}

export function imageMarkdown(image: Fields, write: MarkdownWriter): string {
  const source = write.sourceOf(image)
  const alt = write.line(image.alt)
  return write.link(source ? `!${write.link(alt, source)}` : alt, write.targetOf(image))
}

export const image: Block = {
  schema: {
    name: 'image',
    title: 'Image',
    type: 'image',
    options: {hotspot: true},
    fields: [altField, captionField, ...linkFields],
    ui: imageUi('Image'),
  },
  repeatedFields: {image: ['reference']},
  html: (block, write) => write.figure(imageHtml(block, write), block),
  markdown: (block, write) => write.join(imageMarkdown(block, write), write.render(block.caption)),
}
