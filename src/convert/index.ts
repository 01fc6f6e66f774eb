export type {TypedObject} from '../common/portable-text.ts'
export type {Warning} from '../common/warning.ts'
export {convert} from './convert.ts'
export type {Conversion, ConvertOptions, Handler, Lookups, Rule} from './types.ts'
