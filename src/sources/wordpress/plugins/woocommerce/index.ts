import type {Plugin} from '../plugin.ts'
import {readExport} from './export.ts'
import {readRest} from './rest.ts'

export const wooCommerce: Plugin = {
  types: {
    part: /^product_variation$/,
    internal: /^product_(type|visibility)$/,
    records: /^shop_(order\w*|coupon|subscription|webhook)$/,
  },
  ownsMeta: (key, meta) =>
    '_stock_status' in meta &&
    /^_(sku|(regular_|sale_)?price|(manage_)?stock|stock_status|weight|length|width|height|children|(up|cross)sell_ids|product_(image_gallery|attributes|url|version))$/.test(
      key,
    ),
  paidFolders: ['woocommerce_uploads'],
  readExport,
  readRest,
}
