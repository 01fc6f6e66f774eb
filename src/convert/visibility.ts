import {nameWords, plural} from '../lib/text.ts'
import {asFields, asText, type Fields, lookUp} from '../lib/values.ts'
import type {Warning} from '../lib/warning.ts'
import {classifier, pairsOf, wordSet} from './words.ts'

const DEVICES = ['desktop desk large lg', 'tablet tab medium md', 'mobile mob phone small xs'].map(wordSet)
const HIDING = /hid(e|den)/i

/** The words of a name that may say on which device the whole element is hidden. */
function hiddenOn(name: string): string[] {
  const words = nameWords(name)
  const verb = words.findIndex((word) => word === 'hide' || word === 'hidden')
  const after = words.slice(verb + 1).filter((word) => word !== 'on')
  // With another word, as in `hide_arrows_mobile`, only a part is hidden. A maker's prefix comes first.
  if (after.length) return after.length === 1 ? after : []
  return words.length <= 3 ? words : []
}

/** Whether names such as `hide_desktop` and `hidden-phone` cover every size of screen. */
export function hideEverywhere(names: string[]): boolean {
  const words = names.filter((name) => HIDING.test(name)).flatMap(hiddenOn)
  return DEVICES.every((device) => words.some((word) => device.has(word)))
}

const isOn = (value: unknown): boolean => value === true || !/^(|0|no|off|false|none|default)$/.test(asText(value))

/** The settings that hide an element on their own: WordPress's, and those of builders and plugins. */
const SWITCHES_OFF: Record<string, (value: unknown) => boolean> = {
  metadata(metadata) {
    const {blockVisibility} = asFields(metadata)
    const {desktop, tablet, mobile} = asFields(asFields(blockVisibility).viewport)
    return blockVisibility === false || [desktop, tablet, mobile].every((isShown) => isShown === false)
  },
  blockVisibility: (value) => asFields(value).hideBlock === true,
  visibility: (value) => value === 'hidden',
  disable_element: isOn,
  disabled_on: (value) => value === 'on|on|on',
}

/** Whether the settings of a shortcode, block or widget hide it from every visitor. */
export function isHidden(settings: Fields): boolean {
  const names: string[] = []
  for (const key in settings) {
    const value = settings[key]
    if (lookUp(SWITCHES_OFF, key)?.(value)) return true
    if (HIDING.test(key) && isOn(value)) names.push(key)
    if (typeof value === 'string' && value.includes('hid') && /class|offset/i.test(key))
      names.push(...value.split(/\s+/, 100))
  }
  return names.length > 2 && hideEverywhere(names)
}

export function hiddenWarning(sources: string[]): Warning {
  return {
    code: 'hidden-left-out',
    message: 'What the site hid on every device is left out.',
    advice: 'Nothing. To import it, show it in WordPress and run again.',
    detail: plural(sources.length, 'element'),
    leftOut: sources,
  }
}

const GUARDED = pairsOf(
  'member members subscriber subscribers premium paid protected private locked user users',
  'only content view area access',
)
const describeAudience = classifier({
  members: {
    anywhere: `restrict restricted paywall logged-in has-access ${GUARDED}`,
    only: 'member members membership private hide protect protected subscriber subscribers access',
    // Membership plugins
    first: 'mepr pmpro swpm wpmem wlm wcm ihc s-2',
  },
  others: {
    anywhere: 'not non un-auth un-authorized un-authorised un-authenticated logged-out container button form login',
  },
})
const SAYS_MEMBERS = /logged.?in|login_status|user.?roles?|"roles?"/i

/** Whether an element with this name and these settings shows its content only to members or paying readers. */
export function isForMembers(name: string, settings: Fields): boolean {
  const audience = describeAudience(name)
  // A team's `[member]` has a name.
  if (audience.is('members') && !audience.is('others')) return !/^members?$/.test(name) || !settings.name
  for (const key in settings) {
    if (!/conditions?$|visibility$/i.test(key)) continue
    const condition = JSON.stringify(settings[key]) ?? ''
    if (SAYS_MEMBERS.test(condition) && !/logged.?out/i.test(condition)) return true
  }
  return false
}

export function membersOnlyWarning(name: string): Warning {
  return {
    code: 'members-only',
    message: 'It holds text for members or paying readers only, so an import makes it a draft.',
    advice: 'Publish it once the new site guards that text, or after you have taken the text out.',
    detail: name,
  }
}
