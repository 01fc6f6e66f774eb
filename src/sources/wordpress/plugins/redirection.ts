import {asFields, asObjects, asText, type Fields} from '../../../lib/values.ts'
import type {Warning} from '../../../lib/warning.ts'
import type {RedirectRule} from '../../../site/reader.ts'
import {problemWith} from '../rest/problems.ts'
import {unreadContent} from './helpers.ts'
import type {Plugin, RestAccess, RestHooks} from './plugin.ts'

const RULES = 'redirection/v1/redirect'
const PAGE_SIZE = 200

/** Why a rule cannot be written as one URL that leads to another. */
function obstacleIn({regex, match_type: condition, action_type: action, action_code: status}: Fields): string {
  if (action !== 'url') return action === 'error' ? `answers with status ${asText(status)}` : `does "${asText(action)}"`
  if (condition !== 'url') return `depends on "${asText(condition)}"`
  return regex ? 'is a regular expression' : ''
}

function readRest(site: RestAccess): RestHooks {
  const warnings: Warning[] = []

  async function readRules(): Promise<Fields[]> {
    const rules: Fields[] = []
    for (let page = 0, total = 1; page * PAGE_SIZE < total; page++) {
      const answer = await site.api.get(RULES, {per_page: PAGE_SIZE, page})
      const {items, total: stated} = asFields(answer.data)
      if (!Array.isArray(items)) {
        const cause = [401, 403].includes(answer.status)
          ? 'Only an administrator may read them.'
          : problemWith(answer).reason
        const advice = 'Import with an administrator’s WP_USER and WP_APP_PASSWORD, and they join the redirect files.'
        warnings.push(
          unreadContent('Redirection', `The rules of the Redirection plugin were not read. ${cause}`, advice),
        )
        break
      }
      rules.push(...asObjects(items))
      total = Number(stated) || 0
    }
    // Of several rules for one URL, the plugin applies the first by position.
    return rules.filter(({enabled}) => enabled).sort((a, b) => Number(a.position) - Number(b.position))
  }

  return {
    async redirects() {
      const rules = site.has('redirection/') ? await readRules() : []
      return rules.flatMap((rule): RedirectRule[] => {
        const [from, to] = [asText(rule.url), asText(asFields(rule.action_data).url)]
        const obstacle = obstacleIn(rule)
        if (!obstacle) return [{from, to, isPermanent: [301, 308].includes(Number(rule.action_code))}]
        warnings.push({
          code: 'redirect-left-out',
          message:
            'A rule of the Redirection plugin is more than one URL that leads to another, so it is not in the redirect files.',
          advice: 'Add it to your host’s rules yourself.',
          detail: `${from}${to && ` → ${to}`} ${obstacle}`,
        })
        return []
      })
    },
    diagnostics: () => warnings,
  }
}

export const redirection: Plugin = {readRest}
