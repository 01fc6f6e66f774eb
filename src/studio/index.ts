export {postFields, termFields} from '../model/documents/fields.ts'
export {imageFields} from '../model/fields.ts'
export {extendSchema, type SchemaAdditions} from './extend-schema.ts'
export {contentBlocks, replatform} from './plugin.ts'
