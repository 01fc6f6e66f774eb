import {isSecretName} from '../../../lib/secrets.ts'
import {nameWords} from '../../../lib/text.ts'
import {lookUp, memoize} from '../../../lib/values.ts'

// Makers name their settings with the same few words. As in English, the last word says what a thing is:
// `card_title` is a title, and `title_color` a colour.

const wordSet = (words: string): Set<string> => new Set(words.split(/\s+/))

const ROLES = {
  title: wordSet('title heading headline header name question'),
  subtitle: wordSet(`subtitle subheading subhead subheader subtext tagline eyebrow kicker pretitle suptitle lead job
    designation role profession occupation company author cite byline`),
  text: wordSet(`text txt content description desc descr editor paragraph body caption quote answer message excerpt
    summary details detail info information bio review testimonial feedback comment note intro html label address phone
    email feature features list items words strings`),
  figure: wordSet('number num price amount percent percentage value year sum progress'),
  picture: wordSet(`image images img imgs photo photos picture pictures pic logo logos avatar portrait thumbnail thumb
    gallery carousel src media attachment attachments bg background banner poster`),
  link: wordSet('link links url uri href website permalink destination'),
  button: wordSet('button btn buton cta linktext readmore'),
}

export type Role = keyof typeof ROLES

/** Words that make a setting one for editors, machines or decoration, wherever they stand in its name. */
const NEVER_CONTENT = wordSet(`font fonts typography typo css class classes classname mask shape pattern tooltip cursor
  particles parallax gradient query taxonomy slug alias placeholder aria schema conditions visibility metadata admin
  lock template selector success error recipient sent unique uniqueid uid hover lightbox start starting`)
/** Words for looks and behaviour. A `title_color` is a colour, but a `layout_two_title` is a title. */
const STYLING = wordSet(`color colour colors family weight transform decoration size width height padding margin border
  radius shadow opacity blur filter filters align alignment spacing gap offset animation animate effect effects
  transition duration delay speed easing style styles skin layout preset variation scheme theme flex justify direction
  orientation zindex breakpoint overlay divider separator ratio crop autoplay loop arrows dots bullets pagination
  navigation sticky order orderby sort format responsive version target rel`)
/** The same, but these are common in the names of lists too, as in `icon_list`. */
const SETTINGS = wordSet(`type mode view tag level icon icons id position pos repeat attach unit source library key
  tablet mobile desktop tab mob sm md lg edited columns column limit length lenght rating stars max min alt anchor ref
  select option state status action`)
const SWITCHES = wordSet('show hide enable enabled disable use is has display')

export interface Setting {
  /** Undefined: the name does not tell. `ignored`: it is no content. */
  role: Role | 'ignored' | undefined
  /** The name has other words that cast doubt on its role, so its value must read as prose. */
  isDoubtful: boolean
  /** Its name rules out that it is a list of items. */
  isStyling: boolean
  words: string[]
  /** The number that sets apart a second title or button. */
  series: number
  /** In a widget with several layouts, the number of the one that shows it. */
  layout?: number
}

const roleOf = (word: string): Role | undefined => (Object.keys(ROLES) as Role[]).find((role) => ROLES[role].has(word))
const NUMBERS: Record<string, string> = {
  one: '1',
  two: '2',
  three: '3',
  four: '4',
  five: '5',
  second: '2',
  secondary: '2',
  a: '1',
  b: '2',
  front: '1',
  back: '2',
}

const RUN_TOGETHER = /(btn|button|link|img|image|icon|bg|title)(text|txt|label|title|url|link|name|color|size)/g

/** The words of a name, with numbers as digits. */
export const numberedWords = (name: string): string[] =>
  nameWords(name.replace(RUN_TOGETHER, '$1_$2')).map((word) => lookUp(NUMBERS, word) ?? word)

/** A flip box's `hover_title` is content, and a `button_hover_text` a second state. */
const isNeverContent = (word: string, place: number): boolean =>
  NEVER_CONTENT.has(word) && !(word === 'hover' && place === 0)

function roleOfText(role: 'title' | 'text', word: string, before: string[]): Setting['role'] {
  const previous = before.at(-1) ?? ''
  // A carousel's name is for screen readers.
  if (
    /^(background|bg)$/.test(previous) ||
    (word === 'name' && /^(carousel|slider|gallery|menu|form|option|block|widget)$/.test(previous))
  )
    return 'ignored'
  if (before.some((other) => /^(link|more|view)$/.test(other) || roleOf(other) === 'button')) return 'button'
  if (
    before.some((other) => /^(sub|before|after|pre|top|small)$/.test(other)) ||
    (roleOf(previous) === 'subtitle' && word !== 'name')
  )
    return 'subtitle'
  // `title_text` is a title, and `title_description` is not.
  return /^(text|txt|label)$/.test(word) && roleOf(previous) === 'title' ? 'title' : role
}

function roleOfWords(words: string[], head: number): Setting['role'] {
  const last = words.at(-1) ?? ''
  if (SWITCHES.has(words[0] ?? '') && !(words[0] === 'display' && last === 'name')) return 'ignored'
  if (words.some(isNeverContent)) return 'ignored'
  const role = roleOf(words[head] ?? '')
  const before = words.slice(0, Math.max(head, 0))
  if (/^ids?$/.test(last) && role === 'picture' && head === words.length - 2) return 'picture'
  if (words.slice(head + 1).some((word) => STYLING.has(word)) || SETTINGS.has(last)) return 'ignored'
  if (role && words.slice(head + 1).some((word) => SETTINGS.has(word))) return 'ignored'
  if (role === 'title' || role === 'text') return roleOfText(role, words[head] ?? '', before)
  if (
    role !== 'link' &&
    before.some((word) => word === 'icon' || (STYLING.has(word) && !/^(style|layout|skin)$/.test(word)))
  )
    return 'ignored'
  const isImageUrl =
    role === 'link' && last !== 'link' && before.some((word) => roleOf(word) === 'picture' && word !== 'banner')
  if (isImageUrl) return 'picture'
  return role === 'link' && before.includes('icon') && /url|uri/.test(last) ? 'ignored' : role
}

export const describeSetting = memoize((name): Setting => {
  const all = numberedWords(name)
  const words = all.filter((word) => !/^\d/.test(word))
  const head = words.findLastIndex((word) => roleOf(word) !== undefined)
  // An editor's own settings start with an underscore.
  const isPrivate = name.startsWith('_') || isSecretName(name)
  const layout = /\b(?:layout|style|skin) (\d+)/.exec(all.join(' '))?.[1]
  return {
    role: isPrivate ? 'ignored' : roleOfWords(words, head),
    isDoubtful:
      head < words.length - 1 ||
      words.at(-1) === 'name' ||
      words.some((word) => STYLING.has(word) && !/^(style|layout|skin)$/.test(word)),
    isStyling:
      isPrivate || words.some(isNeverContent) || /^colou?rs?$/.test(words.at(-1) ?? '') || words.includes('color'),
    words,
    series: layout ? 1 : Number(all.findLast((word) => /^\d/.test(word)) ?? 1),
    layout: layout ? Number(layout) : undefined,
  }
})

/** Whether a value is the editor's prompt for its setting, such as "Sub Title" in `card_sub_title`. */
export function isPrompt(value: string, {words}: Setting): boolean {
  if (value.length > 30 || !/(title|heading|badge|text|description|here)\W*\d?$/i.test(value)) return false
  const isOwn = (word: string): boolean =>
    words.join('').includes(word) || /^(default|your|enter|add|here|secondary|this|is|the|\d)$/.test(word)
  const said = nameWords(value)
  return said.length > 1 ? said.every(isOwn) : /^badge$/i.test(value) && words.includes('badge')
}

const SWITCH_VALUE =
  /^(yes|no|true|false|on|off|none|null|default|auto|inherit|custom|normal|left|right|center|top|bottom|middle|light|dark|full|classic|enabled?|disabled?|show|hide|hidden|title|content|excerpt|h[1-6]|div|span|p)$/
const CSS_VALUE =
  /^(#[\da-f]{3,8}$|(rgb|hsl)a?\(|var[(:]|(-?[\d.]+(px|r?em|v[hw]|pt|m?s|deg|fr)[\s,|;]*|0[\s,|]+)+0?$|\d+x\d+$|[.#]?[\w-]+ ?\{|[a-z-]+: ?[^ ]+;)/i
const ICON_CLASS = /^(fa[bsrl]?[ -]|(\w+-)?icon[ -])/
/** Code's spelling: `space-between`, `captionDelay`, `acf/quote`, `on|off`. */
const hasJoint = (word: string): boolean => /[_/|:,-]|[a-z][A-Z]/.test(word)

/** Whether the value of a setting that is named as text is text, and no switch or measure. */
export function isText(value: string): boolean {
  const start = value.trim().slice(0, 100)
  if (!/[\p{L}\p{N}<]/u.test(value) || SWITCH_VALUE.test(start) || CSS_VALUE.test(start) || ICON_CLASS.test(start))
    return false
  return !(/^[a-z_][\w/|:,-]*$/.test(start) && hasJoint(start))
}

/** Whether a value reads as words for people, whatever its setting is called. */
export function isProse(value: string): boolean {
  const words = value.trim().split(/\s+/, 12)
  if (!isText(value) || /^(https?:|\/\/)|[{};]\s*$/.test(value)) return false
  if (words.length === 1) return /^(\p{Lu}\p{Ll}+[.!?]?|[^\0-\u024f]+|\p{Sc}[\d.,]+\S*)$/u.test(value.trim())
  return /\p{Lu}\p{Ll}|^\p{Lu}|[^\0-\x7f]|\d \p{L}/u.test(value) || (words.length > 3 && !words.some(hasJoint))
}
