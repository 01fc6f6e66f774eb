import {type Block, counted, objectType} from '../block.ts'
import {captionField} from '../fields.ts'
import {typedList} from '../portable-text.ts'
import {externalImage} from './external-image.ts'
import {file} from './file.ts'
import {image} from './image.ts'

export const gallery: Block = {
  schema: objectType('gallery', 'Gallery', {
    fields: [
      {name: 'images', type: 'array', of: [image.schema, externalImage.schema, file.schema], options: {layout: 'grid'}},
      captionField,
    ],
    ui: {icon: 'images', shows: 'block', describe: ({images}) => counted('Gallery', images, 'image')},
  }),
  fallback: ({images}) => typedList(images),
  html: (block, write) => write.figure(write.render(block.images), block, 'gallery'),
  markdown: ({images, caption}, write) => write.join(write.render(images), write.render(caption)),
}
