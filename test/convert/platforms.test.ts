import {convert} from 'sanity-replatform/convert'
import {expect, test} from 'vitest'
import {findLoss} from '../../src/pipeline/report/loss.ts'
import {outline} from '../support/outline.ts'

const HTML = [
  [
    'the core accordion',
    '<div class=wp-block-accordion-item><h3 class=wp-block-accordion-heading><button><span>Q</span><span class=x__toggle-icon aria-hidden=true>+</span></button></h3><div><p>A</div></div>',
    ['details summary=<Q> content=<A>'],
  ],
  [
    'Avada’s toggle',
    '<div class=fusion-panel><div class=panel-heading><h4><a href=#p>Q</a></h4></div><div id=p>A</div></div>',
    ['details summary=<Q> content=<A>'],
  ],
  [
    'WP-Syntax',
    '<div class=wp_syntax><table><td class=line_numbers><pre>1</pre><td><pre>go()</pre></table><p class=theCode>go()</p></div>',
    ['code code=go()'],
  ],
  [
    'Code Block Pro',
    '<div class=wp-block-kevinbatdorf-code-block-pro><svg></svg><span class=code-block-pro-copy-button><pre><textarea>go()</textarea></pre></span><pre><code>go()</code></pre></div>',
    ['code code=go()'],
  ],
  [
    'Hexo',
    '<figure class="highlight js"><table><td class=gutter><pre>1<br>2</pre><td class=code><pre>a<br>  b</pre></table></figure>',
    ['code code=a\n  b language=js'],
  ],
  [
    'Hugo',
    '<table class=lntable><td><pre><code><span class=lnt>1</span></code></pre><td><pre><code class=language-go>a</code></pre></table>',
    ['code code=a language=go'],
  ],
  [
    'code from an editor',
    '<div style="font-family:Consolas;white-space:pre"><div>a</div><div>  b</div></div>',
    ['code code=a\n  b'],
  ],
  ['a copy button', '<pre>a</pre><button aria-label="Copy code">Copy</button>', ['code code=a']],
  [
    'Elementor’s gallery',
    '<div class=elementor-gallery__container><div class=e-gallery-image data-thumbnail=a.jpg aria-label=A></div></div>',
    ['gallery images=<image a.jpg alt=A>'],
  ],
  ['Elementor’s counter', '<div><span class=elementor-counter-number data-to-value=250>0</span>+</div>', ['250+']],
  [
    'Elementor’s tabs',
    '<div><div class=elementor-tabs-wrapper><div>One</div></div><div class=elementor-tab-mobile-title>One</div><div class=elementor-tab-content>A</div></div>',
    ['details summary=<One> content=<A>'],
  ],
  [
    'Squarespace’s video',
    `<div class=sqs-video-wrapper data-html='<iframe src="//www.youtube.com/embed/abc"></iframe>'></div>`,
    ['embed https://www.youtube.com/watch?v=abc'],
  ],
  [
    'a download from Google Docs',
    '<style>.c1{font-weight:700}</style><p class="c3 title">T</p><ul class="lst-kix_a-1"><li><span class=c1>B</span> <a href="https://www.google.com/url?q=https://x.example/&amp;sa=D">l</a></ul>',
    ['h1: T', 'bullet2: [B](strong) [l](https://x.example/)'],
  ],
  [
    'Blogger’s caption',
    '<table class=tr-caption-container><tr><td><img src=a.jpg><tr><td class=tr-caption>C</table>',
    ['image a.jpg caption=<C>'],
  ],
  ['spans shown as lines', '<span style=display:block>one</span><span style=display:block>two</span>', ['one', 'two']],
  [
    'Medium’s picture',
    '<figure><div role=button><span class=speechify-ignore>Press enter</span><img src=a.png></div><figcaption>C</figcaption></figure>',
    ['image a.png caption=<C>'],
  ],
  [
    'Substack’s footnote',
    '<p>A <a id=r href=#footnote-1>1</a></p><div class=footnote><a id=footnote-1 href=#r class=footnote-number>1</a><div>Note</div></div>',
    ['A [1](footnote Note)'],
  ],
  [
    'KaTeX',
    'Let <span class=katex><math><mi>x</mi><annotation encoding=application/x-tex>x^2</annotation></math><span>x2</span></span> be',
    ['Let {latex body=x^2} be'],
  ],
  [
    'a picture in a step',
    '<ol><li>Click <img src=a.png> and wait<li>Run</ol>',
    ['number1: Click', 'image a.png', 'and wait', 'number1: [Run](listStart 2)'],
  ],
  ['two lists in a row', '<ol><li>a</ol><ol><li>b</ol>', ['number1: a', 'number1: [b](listStart 1)']],
  ['a list that goes on counting', '<ol><li>a</ol><ol start=2><li>b</ol>', ['number1: a', 'number1: b']],
]

const STORED = [
  [
    'unescaped code',
    '<pre lang="php"><?php echo "<b>x</b>"; ?>\nList&lt;a></pre>',
    ['code code=<?php echo "<b>x</b>"; ?>\nList<a> language=php'],
  ],
  ['lines in a bare code element', '<code>\na {\n  b\n\n}\n</code>', ['code code=a {\n  b\n\n}']],
  [
    'WordPress.com’s video',
    '[youtube=http://www.youtube.com/watch?v=abc&w=320]',
    ['embed http://www.youtube.com/watch?v=abc&w=320'],
  ],
  [
    'a person',
    '[fusion_person name="Ann" title="CEO" twitter="https://t.example/a"]Bio[/fusion_person]',
    ['h3: Ann', 'CEO', 'Bio', '[t.example](https://t.example/a)'],
  ],
  [
    'a flip box',
    '[fusion_flip_box title_front="F" text_front="T" title_back="B"]Back[/fusion_flip_box]',
    ['h3: F', 'T', 'B', 'Back'],
  ],
  [
    'a price',
    '[et_pb_pricing_table title="Pro" currency="$" per="month" sum="50"][/et_pb_pricing_table]',
    ['h3: Pro', '$50 / month'],
  ],
  [
    'slides',
    '[et_pb_slide heading="H" background_image="/a.jpg"][/et_pb_slide][fusion_slide]/b.jpg[/fusion_slide]',
    ['image /a.jpg', 'h3: H', 'image /b.jpg'],
  ],
  ['a tooltip', 'A [fusion_tooltip title="tip"]word[/fusion_tooltip] here', ['A word (tip) here']],
  [
    'encoded code',
    `[fusion_syntax_highlighter language="js"]${btoa('a < b')}[/fusion_syntax_highlighter]`,
    ['code code=a < b language=js'],
  ],
  ['Divi’s line breaks', '[et_pb_code]one<!-- [et_pb_line_break_holder] -->two[/et_pb_code]', ['one two']],
  ['a theme’s button', '[su_button url="/buy"]Buy[/su_button]', ['buttons buttons=<button text=Buy href=/buy>']],
  [
    'a theme’s columns',
    '[one_half]a[/one_half][one_half_last]b[/one_half_last]',
    ['columns columns=<column content=<a>; column content=<b>>'],
  ],
  ['a note after a word', 'The end[ref]See Smith[/ref]', ['The end See Smith'], 'unknown-shortcode'],
]

const MARKDOWN = [
  ['angle brackets', 'A List<String> of <b>it</b>', ['A List<String> of [it](strong)']],
  ['alternative text', '![The `npm` screen &amp; log](a.png)', ['image a.png alt=The npm screen & log']],
]

test.each(
  Object.entries({html: HTML, wordpress: STORED, markdown: MARKDOWN}).flatMap(([from, cases]) =>
    cases.map(([name, text, expected, code]) => ({name, from, text, expected, code})),
  ),
)('$name converts, and the loss check agrees', ({from, text, expected, code}) => {
  const {blocks, warnings} = convert(text, {from})
  expect(outline(blocks)).toEqual(expected)
  expect([...new Set(warnings.map((warning) => warning.code))]).toEqual(code ? [code] : [])
  expect(findLoss({format: from, text}, blocks)).toBeUndefined()
})

test('a link that only the rendered shortcode has is kept', () => {
  const rendered = '<p>Please <a href="/buy">buy it</a>.</p>'
  expect(outline(convert('Please [shop sku="1"]buy it[/shop].', {from: 'wordpress', rendered}).blocks)).toEqual([
    'Please [buy it](/buy).',
  ])
})

test('a schema’s image type is used whatever its name, and an empty cell keeps its place', () => {
  const schema = {name: 'body', type: 'array', of: [{type: 'block'}, {type: 'image', name: 'figure'}]}
  expect(outline(convert('<img src=a.png><table><td>a<td><td>c</table>', {schema}).blocks)).toEqual([
    'figure a.png',
    'a |  | c',
  ])
})
