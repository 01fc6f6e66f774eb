import fc from 'fast-check'

const wrap = (inner, ...pairs) =>
  fc.tuple(fc.constantFrom(...pairs), inner).map(([pair, html]) => pair.replace('@', () => html))
const several = (item, separator = '') =>
  fc.array(item, {minLength: 1, maxLength: 3}).map((items) => items.join(separator))

const {flow} = fc.letrec((tie) => ({
  inline: fc.oneof(
    {maxDepth: 3},
    fc.constantFrom(
      ' § ',
      '§ ',
      ' §&nbsp;§\n',
      '§ &amp; &lt;',
      '§<br>',
      '<br> §.',
      '§ <img src="/icon.png" width="16"> ',
    ),
    wrap(
      several(tie('inline')),
      '<b>@</b>',
      '<em>@</em>',
      '<code>@</code>',
      '<u>@</u>',
      '<del>@</del>',
      '<sub>@</sub>',
      '<span>@</span>',
    ),
  ),
  line: several(
    fc.oneof(tie('inline'), wrap(tie('inline'), '<a href="/a">@</a>', '<a href="https://b.example/?c=1&amp;d">@</a>')),
  ),
  flow: several(tie('block'), '\n'),
  block: fc.oneof(
    {maxDepth: 4},
    wrap(
      tie('line'),
      '@',
      '<p>@</p>',
      '<h2>@</h2>',
      '<p>@<img src="/a.png">§</p>',
      '<figure><a href="/x"><img src="/a.png"></a><figcaption>@</figcaption></figure>',
      '<blockquote><p>§</p><cite>@</cite></blockquote>',
    ),
    fc.constantFrom(
      '<hr>',
      '<pre class="language-js">§\n  §</pre>',
      '<iframe src="https://player.vimeo.com/video/1"></iframe>',
      '<audio src="/a.mp3"></audio>',
      '<div class="wp-block-button"><a href="/b">§</a></div>',
      '<div class="wp-block-file"><a href="/f.pdf">§</a></div>',
      '<div class="gallery"><img src="/a.png"><img src="/b.png"></div>',
    ),
    wrap(
      tie('flow'),
      '<div>@</div>',
      '<blockquote>@</blockquote>',
      '<ul><li>@</li><li>§</li></ul>',
      '<ol><li>§</li><li>@</li></ol>',
      '<details><summary>§</summary>@</details>',
    ),
    wrap(
      tie('flow'),
      '<table><tr><th>§</th></tr><tr><td>@</td><td colspan="2">§</td></tr></table>',
      '<div><div class="column">@</div><div class="column">§</div></div>',
    ),
  ),
}))

/** Random HTML in which every word is different: w0x, w1x and so on. */
export const bodies = flow.map((html) => {
  let count = 0
  return html.replaceAll('§', () => `w${count++}x`)
})

export const wordsIn = (text) => text.match(/w\d+x/g) ?? []
