import {definePlugin} from 'sanity'
import {schemaTypes} from '../../schemaTypes/index.ts'

export const replatform = definePlugin({name: 'sanity-replatform', schema: {types: schemaTypes}})
export {postFields, termFields} from '../../schemaTypes/documents/fields.ts'
export {imageFields} from '../../schemaTypes/portableText/media.ts'
