import type {Plugin} from '../plugin.ts'
import {readExport} from './export.ts'
import {readRest} from './rest.ts'

const isFieldKey = (value: unknown): boolean => typeof value === 'string' && value.startsWith('field_')

/** Advanced Custom Fields, and its fork Secure Custom Fields. */
export const acf: Plugin = {
  types: {internal: /^acf(-.+)?$/},
  // It pairs each value with a row `_name` that holds its field's key.
  ownsMeta: (key, meta) => key === '_acf_changed' || isFieldKey(meta[key]) || isFieldKey(meta[`_${key}`]),
  readExport,
  readRest,
}
