const MAX_DEPTH = 50
/** What can follow the end of a string: the next value, the end of an array, or the end of all. */
const STRING_END = /";(?=[sibdaO]:[\d-]|N;|\}|$)/g
const STRING_END_HERE = new RegExp(STRING_END.source, 'y')

/** A field named `toString` would make its object throw wherever that is converted to text or a number. */
const fieldName = (key: unknown): string => (key === 'toString' ? 'toString_' : String(key))

/**
 * Reads a PHP-serialized value; anything else comes back as it is. The libraries for this trust the stated length of
 * a string, which is wrong after an XML parser has changed its line ends or a search-and-replace its text.
 */
export function unserialize(text: string): unknown {
  if (!/^(?:[aOs]:\d+:|[ibd]:[^;]+;$|N;$)/.test(text)) return text
  // One character for each byte, as lengths count bytes.
  const source = Buffer.from(text).toString('latin1')
  let position = 0

  function take(pattern: RegExp): string[] {
    pattern.lastIndex = position
    const match = pattern.exec(source)
    if (!match) throw new SyntaxError('Not serialized')
    position = pattern.lastIndex
    return match
  }

  function readString(): string {
    const length = Number(take(/s:(\d+):"/y)[1])
    const start = position
    STRING_END_HERE.lastIndex = start + length
    if (start + length < source.length && STRING_END_HERE.test(source)) position = start + length + 2
    else take(STRING_END)
    return Buffer.from(source.slice(start, position - 2), 'latin1').toString()
  }

  function readValue(depth: number): unknown {
    if (depth > MAX_DEPTH) throw new SyntaxError('Too deep')
    if (source[position] === 's') return readString()
    if (source[position] !== 'a' && source[position] !== 'O') {
      const [, type, value] = take(/([ibd]):([^;]*);|N;/y)
      if (type === undefined) return null
      return type === 'b' ? value === '1' : Number(value)
    }
    take(/(?:a|O:\d+:"[^"]*"):\d+:\{/y)
    const entries: [unknown, unknown][] = []
    while (source[position] !== '}') entries.push([readValue(depth + 1), readValue(depth + 1)])
    position++
    const isList = entries.every(([key], index) => key === index)
    return isList
      ? entries.map(([, value]) => value)
      : Object.fromEntries(entries.map(([key, value]) => [fieldName(key), value]))
  }

  try {
    const value = readValue(0)
    return position === source.length ? value : text
  } catch {
    return text
  }
}
