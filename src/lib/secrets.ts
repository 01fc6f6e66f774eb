import {nameWords} from './text.ts'
import {memoize} from './values.ts'

const SECRET =
  /\b(token|secret|password|passwd|\w*nonce|webhooks?|credentials?|(api|access|app|client|consumer|site|private|license|auth|map|gmaps?|public) ?key|apikey)( (key|value|id|url|\d+))?$|^(key|api|auth)$/
const MAY_HOLD_SECRET =
  /(?:(?:token|secret|passw|nonce|webhook|credential)[\w-]{0,12}|key[\w-]{0,6}|api|auth)(?:\\?":|=)|nonce|type=["']?hidden/i
const EMAIL_ADDRESS = /[^\s@]@[\w-]+\.\w/

/** Whether a setting holds a token or a key. */
export const isSecretName = memoize((name) => SECRET.test(nameWords(name).join(' ')))

export const holdsEmailAddress = (text: string): boolean => EMAIL_ADDRESS.test(text)

const QUOTED = `"[^"]{0,4000}"|'[^']{0,4000}'|[“”″][^“”″]{0,4000}[“”″]|&#822[01];.{0,4000}?&#82(?:2[01]|43);`
/** `name="value"` of a tag or a shortcode, and `"name":"value"` of JSON, whose quotes may be escaped. */
const SETTING = new RegExp(
  String.raw`(?<![\w-])([\w-]{1,80})(=)(${QUOTED}|[^\s\]>"'&]+)|"([\w-]{1,80})"(:\s*)("(?:[^"\\]|\\.){0,4000}"|\[[^[\]{}]{0,4000}\])`,
  'g',
)

function withoutSettings(text: string, isPrivate: (name: string, value: string) => boolean): string {
  return text.replace(SETTING, (setting, attribute?: string, _?: string, quoted = '', key = '', __ = '', json = '') => {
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

/** The same, and without the URLs that a form mails to, which visitors never saw. */
export function withoutPrivateSettings(markup: string): string {
  if (!markup.includes('@') && !MAY_HOLD_SECRET.test(markup)) return markup
  const isRecipient = (name: string, value: string): boolean =>
    holdsEmailAddress(value) && !/^(href|src|srcset|placeholder)$/.test(name)
  const withoutHidden = markup.replace(/<input\b[^<>]*>/gi, (input) =>
    /type=["']?hidden/i.test(input) && isSecretName(/\bname=["']?([^\s"']*)/.exec(input)?.[1] ?? '') ? '' : input,
  )
  return withoutSettings(withoutHidden, (name, value) => isSecretName(name) || isRecipient(name, value))
}
