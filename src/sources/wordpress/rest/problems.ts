import {FatalProblem, Problem} from '../../../lib/errors.ts'
import {asFields, asText} from '../../../lib/values.ts'
import type {Answer} from './api.ts'

export const USE_AN_EXPORT = 'import an export file instead (Tools → Export in WordPress)'

const FIREWALLS =
  /cloudflare|wordfence|sucuri|mod_?security|imunify|incapsula|akamai|captcha|just a moment|attention required|access denied|firewall/i

/** The site, or a firewall in front of it, would not answer. That says nothing about what is there. */
export class Refusal extends Problem {}

export function isFirewallPage({data, status, text, header}: Answer): boolean {
  if (data !== undefined || !/<\w/.test(text)) return false
  if (status === 403 || status === 406 || header('cf-mitigated')) return true
  return status !== 404 && FIREWALLS.test(/<(title|h1)[^<>]*>[^<]*/i.exec(text)?.[0] ?? '')
}

function describe(answer: Answer): Problem {
  const {status, code, data} = answer
  const {host} = new URL(answer.url)
  if (isFirewallPage(answer))
    return new Refusal(
      `${host} answered with a firewall’s HTML page (status ${status}) instead of JSON.`,
      `Allow this machine in the firewall, pass the header that it wants in WP_HEADERS, or ${USE_AN_EXPORT}.`,
    )
  if (/^(incorrect_password|invalid_(username|email)|application_passwords_disabled)/.test(code))
    return new FatalProblem(
      `${host} refused the credentials in WP_USER and WP_APP_PASSWORD (${code}).`,
      'Create an application password under Users → Profile. Your login password does not work here.',
    )
  if (status === 401 && data === undefined)
    return new Refusal(
      `${host} is behind a password (status 401).`,
      'Put its header in WP_HEADERS, such as "Authorization: Basic …".',
    )
  if (status === 401 || status === 403)
    return new Refusal(
      `The REST API of ${host} is closed to this caller (${code || `status ${status}`}).`,
      `Set WP_USER and WP_APP_PASSWORD to an editor’s application password, or ${USE_AN_EXPORT}.`,
    )
  const what = status < 400 ? 'something that is not the expected JSON' : `status ${status}${code && ` (${code})`}`
  const message = status < 500 ? asText(asFields(data).message) : ''
  const reason = `${host} answered with ${what}${message && `: ${message.replace(/\.$/, '')}`}.`
  const advice = `Look in the site’s error log and run the command again, or ${USE_AN_EXPORT}.`
  return status === 404 ? new Refusal(reason, advice) : new Problem(reason, advice)
}

/** What is wrong with an answer that is not the expected one. */
export function problemWith(answer: Answer): Problem {
  const problem = describe(answer)
  if (!/\/wp\/v2\/sites\/[^/]+\//.test(answer.url)) return problem
  // WordPress.com has no settings, firewall or log that a site's owner could look at.
  return problem instanceof Refusal
    ? new Refusal(problem.reason, `To get it, ${USE_AN_EXPORT}.`)
    : new Problem(problem.reason, `Run the command again, or ${USE_AN_EXPORT}.`)
}
