import {nameWords} from '../lib/text.ts'
import {addTo, memoize} from '../lib/values.ts'

// Names are matched by their whole words, so `research_card` holds no "search".

/** The words of a list that has spaces between them. */
export const wordSet = (list: string): ReadonlySet<string> => new Set(list.trim().split(/\s+/))

/** The key of `lists` that each word is listed under. */
export function keysByWord<Key extends string>(lists: Record<Key, string>): ReadonlyMap<string, Key> {
  const keys = Object.keys(lists) as Key[]
  return new Map(keys.flatMap((key) => [...wordSet(lists[key])].map((word) => [word, key])))
}

/** Each word of `firsts` before each word of `seconds`, as a list of phrases. */
export const pairsOf = (firsts: string, seconds: string): string =>
  [...wordSet(firsts)].flatMap((first) => [...wordSet(seconds)].map((second) => `${first}-${second}`)).join(' ')

/** Where in a name the words must stand. Each is a list, in which `sign-up` matches `sign_up`, `signUp` and `signup`. */
interface Places {
  anywhere?: string
  first?: string
  last?: string
  /** Last, but for numbers: `button_2`. */
  numbered?: string
  /** The whole name. */
  only?: string
}

/** A name, and the kinds that its words tell. */
export interface Classified<Kind extends string> {
  words: string[]
  is(kind: Kind): boolean
}

/** How many words a phrase may have. */
const PHRASE_LENGTHS = [1, 2, 3]
/** No English word starts with two such consonants, so they are a maker's initials: `wpforms`, `dtabs`. */
const INITIALS = /^[^aeiouys\d][^aeiouyhlnrw]/
const MOST_INITIALS = 3

/** The words that are run together in `word`. Undefined unless all of them are known. */
function splitKnown(word: string, known: ReadonlySet<string>): string[] | undefined {
  if (known.has(word)) return [word]
  // Longer ones are no words, and would only cost time.
  if (word.length > 30) return undefined
  for (let end = 3; end < word.length; end++) {
    const rest = known.has(word.slice(0, end)) && splitKnown(word.slice(end), known)
    if (rest) return [word.slice(0, end), ...rest]
  }
  return undefined
}

function splitAfterInitials(word: string, known: ReadonlySet<string>): string[] | undefined {
  if (!INITIALS.test(word)) return undefined
  for (let end = 1; end <= MOST_INITIALS && !'aeiouy'.includes(word.charAt(end - 1)); end++) {
    const rest = splitKnown(word.slice(end), known)
    if (rest) return [word.slice(0, end), ...rest]
  }
  return undefined
}

/** The phrases that stand in each place of a name, with their words run together. */
function phrasesIn(words: string[]): Record<keyof Places, string[]> {
  const from = (start: number): string[] => PHRASE_LENGTHS.map((length) => words.slice(start, start + length).join(''))
  const endOf = (list: string[]): string[] => PHRASE_LENGTHS.map((length) => list.slice(-length).join(''))
  return {
    anywhere: words.flatMap((_, start) => from(start)),
    first: from(0),
    last: endOf(words),
    numbered: endOf(words.filter((word) => !/^\d/.test(word))),
    only: [words.join('')],
  }
}

/**
 * Sorts names into the kinds of `tables`. A word such as `postslider` counts as two if both are in the tables or
 * among `otherWords`, which tell no kind. A word that is listed itself, such as `preset`, is never split.
 */
export function classifier<Kind extends string>(
  tables: Record<Kind, Places>,
  otherWords = '',
): (name: string) => Classified<Kind> {
  const known = new Set(wordSet(otherWords))
  const kindsByEntry = new Map<string, string[]>()
  for (const [kind, places] of Object.entries<Places>(tables))
    for (const [place, list] of Object.entries(places))
      for (const entry of wordSet(list)) {
        if (!entry.includes('-')) known.add(entry)
        addTo(kindsByEntry, `${place} ${entry.replaceAll('-', '')}`, kind)
      }
  return memoize((name) => {
    const words = nameWords(name).flatMap((word) => splitKnown(word, known) ?? splitAfterInitials(word, known) ?? word)
    const kinds = new Set<string>()
    for (const [place, phrases] of Object.entries(phrasesIn(words)))
      for (const phrase of phrases) for (const kind of kindsByEntry.get(`${place} ${phrase}`) ?? []) kinds.add(kind)
    return {words, is: (kind) => kinds.has(kind)}
  })
}
