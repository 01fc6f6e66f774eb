import {FatalProblem, UsageProblem} from '../errors.ts'
import {isLocalSite} from './address-guard.ts'
import type {Http} from './http.ts'

/** The headers of `option` and of an environment variable, which holds `Name: value` on each line. */
export function headersFrom(variable: string, option: Record<string, string> = {}): Record<string, string> {
  const lines = (process.env[variable] ?? '').split(/\r?\n|\\n/).filter((line) => line.trim())
  const pairs = [...Object.entries(option), ...lines.map((line) => /^\s*([^:]*):(.*)$/.exec(line)?.slice(1) ?? [])]
  if (pairs.some(([name = '', text = '']) => !/^[\w-]+$/.test(name) || /[^\t -~]/.test(text))) {
    throw new UsageProblem(
      `A header in ${variable}${Object.keys(option).length ? ' or the `headers` option' : ''} is malformed.`,
      'Write "Name: value" in plain ASCII, one header on each line.',
    )
  }
  return Object.fromEntries(pairs.map(([name = '', text = '']) => [name.toLowerCase(), text.trim()]))
}

/** Sends `headers` with every request to a site's own origin, also after its redirect to HTTPS. */
export async function sendHeaders(url: URL, http: Http, headers: Record<string, string>): Promise<void> {
  const hasCredentials = headers.authorization || headers.cookie
  if (url.protocol === 'http:' && hasCredentials && !(await isLocalSite(url, http.resolver)))
    throw new FatalProblem(
      `The headers hold credentials, which are not sent over plain HTTP to ${url.host}.`,
      'Use its https URL.',
    )
  for (const origin of [url.origin, url.origin.replace('http:', 'https:')]) http.sendTo(origin, headers)
}
