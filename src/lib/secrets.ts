import {IMAGE_FILE} from './file-types.ts'
import {nameWords} from './text.ts'
import {memoize} from './values.ts'

const PASSWORD = 'pass(word|wd|code|phrase)(hash|digest|salt|confirmation)?'
const KEY = '(api|secret(access)?|private|licen[cs]e)key'
/** Whatever a field of this name holds is a secret. Names are compared without separators. */
const SECRET_NAME = new RegExp(
  `^(${PASSWORD}|${KEY}|userpass|(access|refresh|resetpassword|api)token|clientsecret)$`,
  'i',
)
/** A name that only ends like a secret's may be content: `secret: 1`, `token: {symbol: 'ETH'}`. The value decides. */
const SECRET_ENDING = new RegExp(`(${PASSWORD}|${KEY}|secret|token)\\d*$`, 'i')
/** Flags, limits, prices and labels: `has_password`, `max_token`, `cost_per_token`, `forgot_password`. */
const ABOUT_A_SECRET = /^(is|has|requires?|needs?|max|min|forgot) |\bper token$/
/**
 * A widget's settings are no content, so more of them are emptied. As fields these can be content: a glossary's `key`,
 * a doctor's `credentials`, a `publicKey`, a `tokenId`.
 */
const SECRET_SETTING =
  /\b(token|secret|password|passwd|\w*nonce|webhooks?|credentials?|(api|access|app|client|consumer|site|private|license|auth|map|gmaps?|public) ?key)( (key|value|id|url|\d+))?$|^(key|api|auth)$/
/** A quick test of a whole body, which must pass for every name that `isSecretName` knows. */
const MAY_HOLD_SECRET =
  /(?:(?:token|secret|pass|nonce|webhook|credential)[\w-]{0,18}|key[\w-]{0,6}|api|auth)(?:\\?":|=)|nonce|type=["']?hidden/i
/** The shortest PIN has four digits. A smaller number is a count or a flag. */
const SMALLEST_PIN = 1000

const secrecyOf = memoize((name): 'always' | 'by value' | 'as a setting' | undefined => {
  const joined = name.replace(/[\s._-]/g, '')
  const words = nameWords(name).join(' ')
  if (SECRET_NAME.test(joined)) return 'always'
  if (SECRET_ENDING.test(joined) && !ABOUT_A_SECRET.test(words)) return 'by value'
  return SECRET_SETTING.test(words) ? 'as a setting' : undefined
})

/** Whether a setting of a widget, a shortcode or a tag holds a token or a key. */
export const isSecretName = (name: string): boolean => secrecyOf(name) !== undefined

function couldBeSecret(value: unknown): boolean {
  if (Array.isArray(value)) return value.some(couldBeSecret)
  if (typeof value === 'number') return Number.isInteger(value) && value >= SMALLEST_PIN
  return typeof value === 'bigint' || (typeof value === 'string' && !/^(|true|false|yes|no|0|1)$/i.test(value))
}

/** Whether a custom field, or a field of a record, holds a password, a token or a key. */
export function isSecretField(name: string, value: unknown): boolean {
  const secrecy = secrecyOf(name)
  return secrecy === 'always' ? typeof value !== 'boolean' : secrecy === 'by value' && couldBeSecret(value)
}

/** A loose test for an address anywhere in a setting or in markup. It errs towards privacy. */
export const holdsEmailAddress = (text: string): boolean => /[^\s@]@[\w-]+\.\w/.test(text)

/** Whether a word is an email address, which `logo@2x.png` and `react@18.2` are not. */
export const isEmailAddress = (word: string): boolean =>
  /^[^\s@/]+@(([\w-]+\.)+[a-z][\w-]+|(\d+\.){3}\d+)$/i.test(word) && !IMAGE_FILE.test(word)

const QUOTED = `"[^"]{0,4000}"|'[^']{0,4000}'|[“”″][^“”″]{0,4000}[“”″]|&#822[01];.{0,4000}?&#82(?:2[01]|43);`
/** `name="value"` of a tag or a shortcode, and `"name":"value"` of JSON, whose quotes may be escaped. */
const SETTING = new RegExp(
  String.raw`(?<![\w-])([\w-]{1,80})=(${QUOTED}|[^\s\]>"'&]+)|"([\w-]{1,80})":\s*("(?:[^"\\]|\\.){0,4000}"|\[[^[\]{}]{0,4000}\])`,
  'g',
)

function withoutSettings(text: string, isPrivate: (name: string, value: string) => boolean): string {
  return text.replace(SETTING, (setting, attribute?: string, quoted = '', key = '', json = '') => {
    if (attribute) return isPrivate(attribute, quoted) ? `${attribute}=""` : setting
    if (isPrivate(key, json)) return `"${key}":""`
    // A shortcode inside JSON has its quotes escaped.
    const inner = json.replaceAll('\\"', '"')
    const cleaned = withoutSettings(inner.slice(1, -1), isPrivate)
    return json.startsWith('"') && cleaned !== inner.slice(1, -1)
      ? `"${key}":"${cleaned.replaceAll('"', '\\"')}"`
      : setting
  })
}

/** Markup with the values of its tokens and keys emptied. */
export function withoutSecrets(markup: string): string {
  return MAY_HOLD_SECRET.test(markup) ? withoutSettings(markup, isSecretName) : markup
}

/** Markup without its tokens and keys, and without the addresses that a form mails to, which visitors never saw. */
export function withoutPrivateSettings(markup: string): string {
  if (!markup.includes('@') && !MAY_HOLD_SECRET.test(markup)) return markup
  const isRecipient = (name: string, value: string): boolean =>
    holdsEmailAddress(value) && !/^(href|src|srcset|placeholder)$/.test(name)
  const withoutHidden = markup.replace(/<input\b[^<>]*>/gi, (input) =>
    /type=["']?hidden/i.test(input) && isSecretName(/\bname=["']?([^\s"']*)/.exec(input)?.[1] ?? '') ? '' : input,
  )
  return withoutSettings(withoutHidden, (name, value) => isSecretName(name) || isRecipient(name, value))
}
