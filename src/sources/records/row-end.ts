/** How many lines the first row takes, counted without holding the row in memory. Undefined when a quote is not closed. */
export async function linesOfRow(chunks: AsyncIterable<string>, delimiter: string): Promise<number | undefined> {
  let lines = 1
  let place: 'start' | 'bare' | 'quoted' | 'after quote' = 'start'
  const separator = delimiter.charAt(0)
  for await (const chunk of chunks) {
    if ((place === 'bare' || place === 'quoted') && !['"', '\n', separator].some((mark) => chunk.includes(mark)))
      continue
    for (let at = 0; at < chunk.length; at++) {
      const character = chunk[at]
      if (place === 'quoted') {
        if (character === '"') place = 'after quote'
        else if (character === '\n') lines++
      } else if (character === '\n') return lines
      else if (character === separator) place = 'start'
      else if (character === '"' && place !== 'bare') place = 'quoted'
      // This quote opened a cell of a later row.
      else if (place === 'after quote' && lines > 1) return undefined
      else if (place !== 'start' || character !== ' ') place = 'bare'
    }
  }
  return place === 'quoted' ? undefined : lines
}
