/** A body with `count` repeats of something. */
export type Shape = (count: number) => string

const repeated =
  (part: (number: number) => string, before = '', after = ''): Shape =>
  (count) =>
    before + Array.from({length: count}, (_, number) => part(number)).join('') + after

const both =
  (first: Shape, second: Shape): Shape =>
  (count) =>
    first(count) + second(count)

export const HTML_SHAPES: Record<string, Shape> = {
  paragraphs: repeated((n) => `<p>Paragraph ${n}</p>\n`),
  'links in one paragraph': repeated((n) => `<a href="https://other.example/${n}">link</a> and `, '<p>', '</p>'),
  'links to the site': repeated((n) => `<p><a href="/page-${n}/">link</a></p>`),
  'blanks in one link': repeated(() => '<b>&nbsp;</b><i>&nbsp;</i>', '<p>Text <a href="/a">', '</a> text</p>'),
  'marks in one paragraph': repeated((n) => `<b>bold ${n}</b> <i>slanted</i><br>`, '<p>', '</p>'),
  images: repeated((n) => `<img src="https://other.example/${n}.jpg" alt="Picture ${n}">`),
  'images without a URL': repeated((n) => `<img alt="Picture ${n}">`),
  'table rows': repeated((n) => `<tr><td>${n}</td></tr>`, '<table>', '</table>'),
  'paragraphs in one list item': repeated((n) => `<p><a href="#${n}">Step</a></p>`, '<ul><li>', '</li></ul>'),
  'list items': repeated((n) => `<li>Item ${n}<ul><li>Part</li></ul></li>`, '<ol>', '</ol>'),
  buttons: repeated((n) => `<a class="wp-block-button__link" href="#${n}">Go</a>`),
  'frames with a fallback': repeated((n) => {
    const frame = `<iframe src="https://other.example/${n}"></iframe>`
    return `${frame}<noscript>${frame}</noscript>`
  }),
  'code blocks': repeated((n) => `<pre>line ${n}</pre>\n`),
  'links in code': repeated((n) => `<a href="https://other.example/${n}">name</a>\n`, '<pre>', '</pre>'),
  footnotes: both(
    repeated((n) => `<p>Text<sup><a href="#fn${n}">${n}</a></sup></p>`),
    repeated((n) => `<li id="fn${n}">Note</li>`, '<ol class="footnotes">', '</ol>'),
  ),
  'text that is left out': repeated((n) => `<p>Text <select><option>${n}</option></select></p>`),
  'attributes of one tag': repeated((n) => ` data-a${n}="1"`, '<p', '>Text</p>'),
  'unclosed tags': repeated(() => 'a <b c '),
  'unclosed comments': repeated(() => 'a <!-- b '),
  spaces: repeated(() => ' '.repeat(10), 'Before', 'after'),
  'blank lines': repeated(() => ' \n'.repeat(5), 'Before', 'after'),
  'one word': repeated(() => 'abcdefghij'),
}

export const WORDPRESS_SHAPES: Record<string, Shape> = {
  'classic paragraphs': repeated((n) => `Paragraph ${n}\n\n`),
  'paragraph blocks': repeated((n) => `<!-- wp:paragraph --><p>Paragraph ${n}</p><!-- /wp:paragraph -->\n`),
  'unknown blocks': repeated((n) => `<!-- wp:my/block-${n} {"a":1} /-->\n`),
  'unclosed block comments': repeated(() => '<!-- wp:paragraph {"a": text '),
  'unclosed shortcodes': repeated(() => '[my_tag a="1"] text '),
  'unknown shortcodes': repeated((n) => `[tag_${n} a="1"]text[/tag_${n}]\n\n`),
  'attributes of one shortcode': repeated((n) => ` a${n}="1"`, '[my_tag', ']'),
  'unclosed code shortcodes': repeated(() => '[code] text '),
  'open brackets': repeated(() => '[word '),
  'a caption without an image': repeated(() => '<img text ', '[caption]', '[/caption]'),
  'gallery ids': repeated((n) => `${n},`, '[gallery exclude="1,2" ids="', '"]'),
  'unclosed scripts': repeated(() => '<script text\n'),
  'unclosed pre tags': repeated(() => '<pre text\n'),
  'URLs on their own lines': repeated((n) => `https://youtu.be/video${n}\n\n`),
  'builder rows': repeated((n) => `[vc_row][vc_column][vc_column_text]${n}[/vc_column_text][/vc_column][/vc_row]`),
  'Elementor widgets': (count) =>
    JSON.stringify(
      Array.from({length: count}, (_, n) => ({elType: 'widget', widgetType: 'heading', settings: {title: `No. ${n}`}})),
    ),
}

export const MARKDOWN_SHAPES: Record<string, Shape> = {
  paragraphs: repeated((n) => `Paragraph ${n}\n\n`),
  'lines of one paragraph': repeated((n) => `Line *${n}*\n`),
  footnotes: both(
    repeated((n) => `Text[^${n}]\n\n`),
    repeated((n) => `[^${n}]: Note\n\n`),
  ),
  'unused footnotes': repeated((n) => `[^${n}]: Note\n\n`),
  'inline footnotes': repeated((n) => `Text^[Note ${n}]\n\n`),
  'unclosed footnotes': repeated(() => 'Text[^a '),
  'reference links': both(
    repeated((n) => `[Link][${n}]\n\n`),
    repeated((n) => `[${n}]: https://other.example/${n}\n`),
  ),
  'links to files': repeated((n) => `[Link](page-${n}.md)\n\n`),
  'bare addresses': repeated((n) => `https://other.example/${n} `),
  'table rows': repeated((n) => `| ${n} |\n`, '| A |\n| - |\n'),
  'task lists': repeated((n) => `- [x] Task ${n}\n`),
  headings: repeated((n) => `# Heading ${n}\n`),
  'unclosed emphasis': repeated(() => '*a _b '),
  'unclosed links': repeated(() => '[a](b '),
  'template tags': repeated((n) => `{% include part${n}.html %}\n\nText\n\n`),
  'unclosed template tags': repeated(() => '{% raw %} text '),
  containers: repeated((n) => `:::tip\nText ${n}\n:::\n\n`),
  'unclosed containers': repeated(() => ':::tip\n'),
  'indented admonitions': repeated((n) => `!!! note\n    Text ${n}\n\n`),
  alerts: repeated((n) => `> [!NOTE]\n> Text ${n}\n\n`),
  prices: repeated((n) => `From $${n} `),
  'unclosed formulas': repeated(() => '\\[ a \\( b\n\n'),
  'wiki links': repeated((n) => `[[Page ${n}]] `),
  'definition lists': repeated((n) => `Term ${n}\n: Text\n\n`),
  'MDX components': repeated((n) => `<Note>${n}</Note>\n\n`, "import Note from './note'\n\n"),
  'blank lines': repeated(() => '\n'.repeat(10), '---\n', 'Text'),
  'front matter': repeated((n) => `key${n}: value\n`, '---\n', '---\nText'),
}
