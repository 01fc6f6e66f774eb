import {asText} from '../../../lib/values.ts'
import type {Plugin} from './plugin.ts'

const MEMBERS_KEY =
  /^(_jetpack_newsletter_access|_wpmem_block|_is_paid|rcp_(access|subscription)_level|_members_access_role|s2mod|_swpm_protect\w*)$/

const restricts = (value: unknown): boolean => Array.isArray(value) || !/^(|0|no|none|everybody)$/.test(asText(value))

/** The plugins that keep a whole post for members, and say so in its meta. */
export const memberships: Plugin = {
  restriction: ({meta}) => Object.keys(meta).find((key) => MEMBERS_KEY.test(key) && restricts(meta[key])),
}
