import {isTooLargeToParse} from './json-size.ts'
import {MAX_ITEM_SIZE, readUpTo, tooLarge} from './sizes.ts'

/** The text of a JSON answer that is parsed whole. The limit is on what it unpacks to. */
export async function readAnswer({body}: {body: unknown}, advice: string): Promise<string> {
  // The types of the global `fetch` do not know that a body can be iterated.
  const bytes = await readUpTo(body as AsyncIterable<Uint8Array> | null, MAX_ITEM_SIZE)
  const text = bytes && new TextDecoder().decode(bytes)
  if (text === undefined || isTooLargeToParse(text)) throw tooLarge('The answer', advice)
  return text
}
