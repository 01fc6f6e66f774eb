import {asText} from '../../lib/values.ts'
import {type Block, objectType} from '../block.ts'
import {altField, captionField, linkFields} from '../fields.ts'
import {image} from './image.ts'

/** An image that could not be uploaded. */
export const externalImage: Block = {
  ...image,
  schema: objectType('externalImage', 'External image', {
    fields: [{name: 'url', title: 'URL', type: 'string'}, altField, captionField, ...linkFields],
    ui: {
      icon: 'earth-globe',
      shows: 'block',
      select: ['url', 'alt', 'caption'],
      describe: ({url}) => ({title: 'External image, not uploaded', subtitle: asText(url)}),
    },
  }),
  repeatedFields: {externalImage: ['reference']},
}
