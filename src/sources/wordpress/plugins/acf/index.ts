import type {Plugin} from '../plugin.ts'
import {readExport} from './export.ts'
import {readRest} from './rest.ts'

const isFieldKey = (value: unknown): boolean => typeof value === 'string' && value.startsWith('field_')

/** Advanced Custom Fields, and its fork Secure Custom Fields. */
export const acf: Plugin = {
  types: {internal: /^acf(-.+)?$/},
  // Beside each value `name`, ACF stores the field's key as `_name`.
  ownsMeta: (key, meta) => key === '_acf_changed' || isFieldKey(meta[key]) || isFieldKey(meta[`_${key}`]),
  readExport,
  readRest,
}
