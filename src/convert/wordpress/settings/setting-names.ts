import {isSecretName} from '../../../lib/secrets.ts'
import {nameWords} from '../../../lib/text.ts'
import {type Fields, memoize} from '../../../lib/values.ts'
import {classifier, keysByWord, pairsOf, wordSet} from '../../words.ts'

// Makers name their settings with the same few words. As in English, the last word says what a thing is:
// `card_title` is a title, and `title_color` a colour.

const ROLES = {
  title: 'title heading headline header name question',
  subtitle: `subtitle subheading subhead subheader subtext tagline eyebrow kicker pretitle suptitle lead job
    designation role profession occupation company author cite byline`,
  text: `text txt content description desc descr editor paragraph body caption quote answer message excerpt
    summary details detail info information bio review testimonial feedback comment note intro html label address phone
    email feature features list items words strings`,
  figure: 'number num price amount percent percentage value year sum progress',
  image: `image images img imgs photo photos picture pictures pic logo logos avatar portrait thumbnail thumb
    gallery carousel src media attachment attachments bg background banner poster`,
  link: 'link links url uri href website permalink destination',
  button: 'button btn cta readmore',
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
/** Further words for looks and behaviour, which are common in the names of lists too, as in `icon_list`. */
const OPTIONS = wordSet(`type mode view tag level icon icons id position pos repeat attach unit source library key
  tablet mobile desktop tab mob sm md lg edited columns column limit length rating stars max min alt anchor ref
  select option state status action`)
const SWITCHES = wordSet('show hide enable enabled disable use is has display')
const LAYOUTS = wordSet('layout style skin')
const BACKGROUNDS = wordSet('background bg')
/** The `name` of these is for editors or screen readers. */
const LABELLED = wordSet('carousel slider gallery menu form option block widget')
const BEFORE_BUTTON_TEXT = wordSet('link more view')
const BEFORE_SUBTITLE = wordSet('sub before after pre top small')
const PLAIN_TEXT = wordSet('text txt label')

const NUMBERS = keysByWord({1: 'one a front', 2: 'two second secondary b back', 3: 'three', 4: 'four', 5: 'five'})

/** What a setting is used for, apart from the content that it may hold. */
const usesOf = classifier(
  {
    form: {last: 'form form-id form-fields form-list'},
    query: {
      anywhere: `per-page number-posts number-of-posts ${pairsOf('post posts', 'number count type types to-show')}`,
      first: 'query',
      only: 'order-by',
    },
    quantity: {anywhere: 'num number count limit page pages item items post posts'},
    filter: {only: 'items limit count number column columns page cat cat-slug', first: 'category categories'},
    reference: {only: 'id alias slug template-id post-id'},
    imageCount: {last: 'photos pictures logos'},
    bareNumber: {last: 'number num value'},
    percentage: {anywhere: 'percent percentage progress'},
    plays: {anywhere: 'video videos videopress audio embed embedded oembed player youtube vimeo podcast'},
    contact: {anywhere: 'phone telephone job', last: 'name address'},
    recipient: {numbered: 'to from cc bcc'},
    socialProfile: {anywhere: 'facebook face twitter instagram insta linked-in you-tube'},
    choice: {anywhere: 'type style styles color colour variant status class classes repeat size skin css'},
    layoutChoice: {last: 'layout style skin layout-type style-type skin-type'},
    titleTag: {anywhere: 'tag level size font-container', only: 'heading type h'},
    level: {anywhere: 'level'},
    besideTitle: {anywhere: 'sub subtitle subheading subheader desc description text content'},
    alt: {last: 'alt alt-text'},
    newTab: {anywhere: 'target new-tab new-window'},
    prefix: {last: 'prefix currency currency-symbol'},
    suffix: {last: 'suffix', only: 'unit units'},
    period: {last: 'per period duration-text'},
    unit: {numbered: 'prefix suffix currency symbol per period unit units'},
  },
  'title header html font link url button btn image icon background bg first last full open id perform',
)

export type SettingUse = Parameters<ReturnType<typeof usesOf>['is']>[0]

export interface SettingName {
  /** Undefined: the name does not tell. `ignored`: it is no content. */
  role: Role | 'ignored' | undefined
  /** The name has other words that cast doubt on its role, so its value must read as prose. */
  isDoubtful: boolean
  /** The name rules out a list of items. */
  isStyling: boolean
  isBackground: boolean
  /** Without numbers. */
  words: string[]
  last: string
  /** The number that sets apart a second title or button. */
  series: number
  /** In a widget with several layouts, the number of the layout that shows this setting. */
  layout?: number
  is(use: SettingUse): boolean
}

const ROLE_BY_WORD = keysByWord(ROLES)
const roleOf = (word: string): Role | undefined => ROLE_BY_WORD.get(word)
const isNumber = (word: string): boolean => /^\d/.test(word)
const isLook = (word: string): boolean => STYLING.has(word) && !LAYOUTS.has(word)
/** A flip box's `hover_title` is content, and a `button_hover_text` a second state. */
const isNeverContent = (word: string, place: number): boolean =>
  NEVER_CONTENT.has(word) && !(word === 'hover' && place === 0)

/** Pairs of words that makers write as one word, such as `btntext`. */
const RUN_TOGETHER = new Map(
  pairsOf('btn button link img image icon bg title subtitle', 'text txt label title url link name color size')
    .split(' ')
    .map((pair) => [pair.replace('-', ''), pair.split('-')]),
)

/** The words of a name, with numbers as digits. */
const numberedWords = (name: string): string[] =>
  nameWords(name).flatMap((word) => RUN_TOGETHER.get(word) ?? NUMBERS.get(word) ?? word)

/** The number in a choice such as `style-2` or `layout_two`. */
export const numberIn = (choice: string): number => Number(numberedWords(choice).find(isNumber) ?? 1)

function roleOfText(role: 'title' | 'text', word: string, before: string[]): SettingName['role'] {
  const previous = before.at(-1) ?? ''
  if (BACKGROUNDS.has(previous) || (word === 'name' && LABELLED.has(previous))) return 'ignored'
  if (before.some((other) => BEFORE_BUTTON_TEXT.has(other) || roleOf(other) === 'button')) return 'button'
  if (before.some((other) => BEFORE_SUBTITLE.has(other))) return 'subtitle'
  if (roleOf(previous) === 'subtitle' && word !== 'name') return 'subtitle'
  // `title_text` is a title, and `title_description` is not.
  return PLAIN_TEXT.has(word) && roleOf(previous) === 'title' ? 'title' : role
}

/** `image_url` is an image, and `image_link` is where a click on the image leads. */
function roleOfLink(last: string, before: string[]): SettingName['role'] {
  if (last !== 'link' && before.some((word) => roleOf(word) === 'image' && word !== 'banner')) return 'image'
  return before.includes('icon') && (last === 'url' || last === 'uri') ? 'ignored' : 'link'
}

/** `head` is the place of the last word that has a role, or -1. */
function roleOfWords(words: string[], head: number): SettingName['role'] {
  const [first = '', word = '', last = ''] = [words[0], words[head], words.at(-1)]
  const before = words.slice(0, Math.max(head, 0))
  const after = words.slice(head + 1)
  const role = roleOf(word)
  const isSwitch = SWITCHES.has(first) && !(first === 'display' && last === 'name')
  if (isSwitch || words.some(isNeverContent)) return 'ignored'
  if (role === 'image' && after.length === 1 && (last === 'id' || last === 'ids')) return 'image'
  if (OPTIONS.has(last) || after.some((other) => STYLING.has(other) || (role && OPTIONS.has(other)))) return 'ignored'
  if (role === 'title' || role === 'text') return roleOfText(role, word, before)
  if (role === 'link') return roleOfLink(last, before)
  return before.some((other) => other === 'icon' || isLook(other)) ? 'ignored' : role
}

export const describeSetting = memoize((name): SettingName => {
  const all = numberedWords(name)
  const words = all.filter((word) => !isNumber(word))
  const last = words.at(-1) ?? ''
  const head = words.findLastIndex((word) => roleOf(word) !== undefined)
  // An editor's own settings start with an underscore.
  const isPrivate = name.startsWith('_') || isSecretName(name)
  const layout = all.find((word, place) => isNumber(word) && LAYOUTS.has(all[place - 1] ?? ''))
  const isColor = words.includes('color') || ['colors', 'colour', 'colours'].includes(last)
  return {
    role: isPrivate ? 'ignored' : roleOfWords(words, head),
    isDoubtful: head < words.length - 1 || last === 'name' || words.some(isLook),
    isStyling: isPrivate || isColor || words.some(isNeverContent),
    isBackground: words.some((word) => BACKGROUNDS.has(word)),
    words,
    last,
    series: layout ? 1 : Number(all.findLast(isNumber) ?? 1),
    layout: layout ? Number(layout) : undefined,
    is: usesOf(name).is,
  }
})

/** The settings that have this use, each as its name and its value. */
export function settingsFor(use: SettingUse, settings: Fields): [name: string, value: unknown][] {
  const names = Object.keys(settings).filter((name) => describeSetting(name).is(use))
  return names.map((name) => [name, settings[name]])
}
