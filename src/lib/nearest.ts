import {distance} from 'fastest-levenshtein'

/** The candidate that is spelled most like `name`. */
export function nearest(name: string, candidates: Iterable<string>): string | undefined {
  const difference = (candidate: string): number =>
    distance(name.toLowerCase(), candidate.toLowerCase()) / Math.max(name.length, candidate.length)
  return [...candidates].sort((a, b) => difference(a) - difference(b))[0]
}

/** One slip in a short word, two in a long word, or two letters swapped. */
function isSlip(typed: string, name: string): boolean {
  const sorted = (text: string): string => [...text].sort().join('')
  return distance(typed, name) <= (name.length >= 8 || sorted(typed) === sorted(name) ? 2 : 1)
}

/** A question to follow a sentence, or nothing when no name is near. `prefix` is what the names are written with. */
export function didYouMean(typed: string, names: string[], prefix = ''): string {
  const word = typed.replace(/^-+/, '').toLowerCase()
  const name = nearest(word, names)
  return name && isSlip(word, name) ? ` Did you mean ${prefix}${name}?` : ''
}
