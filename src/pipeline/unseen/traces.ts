import {wordsOf} from '../../lib/text.ts'
import {asText, isObject} from '../../lib/values.ts'
import {isAssetId} from '../../model/document.ts'

// Content is compared by its words, values, assets and references, since `map` and `transform` may give it any name.

type Traces = Map<string, number>

const STRUCTURE = /^(_(?!ref$|sanityAsset$)|(imported|style|marks|listItem|level)$)/
const isAsset = (trace: string): boolean => trace.startsWith('@')

function tracesOf(value: unknown, traces: Traces = new Map(), name = ''): Traces {
  const add = (trace: string): unknown => traces.set(trace, (traces.get(trace) ?? 0) + 1)
  if (Array.isArray(value)) for (const item of value) tracesOf(item, traces)
  else if (isObject(value)) {
    for (const [key, field] of Object.entries(value)) if (!STRUCTURE.test(key)) tracesOf(field, traces, key)
  } else if (name === '_sanityAsset' || (name === '_ref' && isAssetId(asText(value)))) add(`@${value}`)
  else if (name === '_ref') add(`>${asText(value).replace(/.*-/, '')}`)
  else if (value != null) wordsOf(String(value)).forEach(add)
  return traces
}

const countAssets = (traces: Traces): number =>
  [...traces].reduce((sum, [one, count]) => sum + (isAsset(one) ? count : 0), 0)

/** Whether `value` has a word, asset or reference that `other` lacks. */
export function hasMoreThan(value: unknown, other: unknown): boolean {
  const traces = tracesOf(other)
  return [...tracesOf(value).keys()].some((trace) => !traces.has(trace))
}

/**
 * A test for a part of `stored`: whether it holds something that is neither in `incoming` nor at the source, as
 * `shown` gives it. What is still in one of those was moved or left out on purpose.
 */
export function lossTest(stored: unknown, incoming: unknown, shown: unknown): (part: unknown) => boolean {
  let isLost: ((trace: string) => boolean) | undefined
  function compare(): (trace: string) => boolean {
    const [before, now, atSource] = [tracesOf(stored), tracesOf(incoming), tracesOf(shown)]
    // The source names assets by URL, so they can only be counted.
    const keepsAssets = countAssets(atSource) > countAssets(now) && countAssets(atSource) >= countAssets(before)
    return (trace) =>
      !(isAsset(trace) && keepsAssets) &&
      (before.get(trace) ?? 0) > Math.max(now.get(trace) ?? 0, atSource.get(trace) ?? 0)
  }
  return (part) => {
    isLost ??= compare()
    return [...tracesOf(part).keys()].some(isLost)
  }
}
