/** An invented post of about 6 KB in block markup, different for each `seed`. */
export function body(seed: number): string {
  const WORDS =
    'harbour tide keel mooring regatta lantern ferry chart anchor gull quay rope breeze channel buoy sail'.split(' ')
  let state = seed + 1
  const words = (count: number): string =>
    Array.from({length: count}, () => {
      state = (state * 48271) % 2147483647
      return WORDS[state % WORDS.length]
    }).join(' ')
  const block = (name: string, html: string): string => `<!-- wp:${name} -->\n${html}\n<!-- /wp:${name} -->`
  const paragraph = (): string =>
    block(
      'paragraph',
      `<p>${words(25)} <strong>${words(2)}</strong> ${words(15)} <a href="https://other.example/${state}">${words(3)}</a>, <em>${words(2)}</em> ${words(10)}.</p>`,
    )
  const row = (): string => `<tr>${[1, 2, 3].map(() => `<td>${words(2)}</td>`).join('')}</tr>`
  const section = (extra: string): string[] => [
    block('heading', `<h2>${words(4)}</h2>`),
    paragraph(),
    paragraph(),
    extra,
  ]
  return [
    ...section(
      block(
        'image',
        `<figure class="wp-block-image"><img src="https://club.example/wp-content/uploads/2024/05/${seed}.jpg" alt="${words(3)}"/><figcaption>${words(6)}</figcaption></figure>`,
      ),
    ),
    ...section(block('list', `<ul>${[1, 2, 3, 4, 5].map(() => `<li>${words(6)}</li>`).join('')}</ul>`)),
    ...section(
      block(
        'table',
        `<figure class="wp-block-table"><table><tbody>${row()}${row()}${row()}${row()}</tbody></table></figure>`,
      ),
    ),
    ...section(
      seed % 2
        ? block('code', `<pre class="wp-block-code"><code>${words(8)}\n  ${words(8)}</code></pre>`)
        : block('quote', `<blockquote><p>${words(16)}</p></blockquote>`),
    ),
  ].join('\n\n')
}
