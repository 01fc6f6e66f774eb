import {readFileSync} from 'node:fs'
import {UsageProblem} from '../../lib/errors.ts'
import {isFile} from '../../lib/io/files.ts'

const isWebUrl = (text: string): boolean => /^https?:\/\//.test(text) && URL.canParse(text)

export function checkStudioUrl(stated: string | undefined): void {
  if (stated !== undefined && !isWebUrl(stated))
    throw new UsageProblem('--studio-url is not a URL.', 'Write it like https://example.sanity.studio.')
}

/** Where the report's links lead: the Studio of `--studio-url`, the deployed Studio, or `sanity dev`. */
export function studioUrlOf(stated: string | undefined): string {
  if (stated && isWebUrl(stated)) return stated.replace(/\/+$/, '')
  const config = ['sanity.cli.ts', 'sanity.cli.js'].find(isFile)
  const host = config && /^[^/\n]*\bstudioHost: *['"]([a-z\d-]+)['"]/m.exec(readFileSync(config, 'utf8'))?.[1]
  return host ? `https://${host}.sanity.studio` : 'http://localhost:3333'
}
