export {postFields, termFields} from '../../schemaTypes/documents/fields.ts'
export {imageFields} from '../../schemaTypes/portableText/media.ts'
export {replatform} from './plugin.ts'
