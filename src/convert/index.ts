export type {Warning} from '../lib/warning.ts'
export type {TypedObject} from '../model/portable-text.ts'
export {convert} from './convert.ts'
export type {Conversion, ConvertOptions, Handler, Lookups, Rule} from './types.ts'
