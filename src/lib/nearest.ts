import {distance} from 'fastest-levenshtein'

/** The candidate that is spelled most like `name`. */
export function nearest(name: string, candidates: Iterable<string>): string | undefined {
  const difference = (candidate: string): number =>
    distance(name.toLowerCase(), candidate.toLowerCase()) / Math.max(name.length, candidate.length)
  return [...candidates].sort((a, b) => difference(a) - difference(b))[0]
}
