import {symlinkSync, writeFileSync} from 'node:fs'
import {join} from 'node:path'
import {defineFilesImport} from 'sanity-replatform'
import {expect, test} from 'vitest'
import {runReplatform} from '../rigs/commands.ts'
import {temporaryFolder} from '../rigs/folders.ts'
import {png} from '../rigs/pictures.ts'
import {folderOf, importFiles as read} from '../support/files.ts'
import {folderDocuments, objectsOf, runInFolder} from '../support/imports.ts'
import {outline} from '../support/outline.ts'
import {serve} from '../support/server.ts'

test.each([
  [
    'YAML',
    '---\ntitle: 1.10\ndate: 2024-05-01 09:00:00 +0200\ndescription: A <b>\nauthor: {name: Ana Lund}\ntags: [C++, "C#"]\ncategories: News\nmood: calm\n---\nText',
  ],
  [
    'TOML',
    '\ufeff+++\r\ntitle = "1.10"\r\ndate = 2024-05-01T09:00:00+02:00\r\ndescription = "A <b>"\r\nauthors = ["Ana Lund"]\r\ntags = ["C++", "C#"]\r\ncategories = ["News"]\r\nmood = "calm"\r\n+++\r\nText',
  ],
])('%s front matter', async (_, text) => {
  const {documents, summary} = await read(
    {'tides.md': text},
    {transform: (document, {frontMatter}) => ({...document, mood: frontMatter.mood})},
  )
  const post = documents['post-tides']
  expect(post).toMatchObject({
    title: '1.10',
    slug: {current: 'tides'},
    date: '2024-05-01T07:00:00Z',
    author: {_ref: 'author-ana-lund'},
    categories: [{_ref: 'category-news'}],
    mood: 'calm',
  })
  expect([outline(post.content), outline(post.excerpt), post.tags.map(({_ref}) => documents[_ref].name)]).toEqual([
    ['Text'],
    ['A <b>'],
    ['C++', 'C#'],
  ])
  expect(summary.details.frontMatterLeftBehind).toEqual({mood: 1})
})

test('a date without a time stays that day in every time zone', async () => {
  const root = folderOf({
    'a.md': '---\ndate: 2024-05-01\n---',
    'b.md': '+++\ndate = 2024-05-01\n+++',
    '2024-05-01-c.md': 'C',
    'd.md': '---\npubDate: May 01 2024\n---',
  })
  for (const TZ of ['Pacific/Kiritimati', 'America/Los_Angeles']) {
    const out = temporaryFolder()
    await runReplatform(['files', root, '--out', out], {env: {TZ}})
    expect(Object.values(folderDocuments(out)).map(({date}) => date)).toEqual(Array(4).fill('2024-05-01T12:00:00Z'))
  }
})

test('what a generator would not publish is a draft, and so is a tag that only drafts have', async () => {
  const {documents, summary} = await read({
    'a.md': '---\ndraft: true\ntags: [secret, open]\n---',
    'b.md': '---\npublished: false\n---',
    '_drafts/c.md': 'x',
    'd.md': '---\ndate: 2999-01-01\n---',
    'e.md': '---\ndraft: false\ntags: [open]\n---',
    'f.md': '---\ndraft: true\ntitle: a: b\n---',
    '_layouts/x.html': '<p>',
  })
  expect(
    Object.keys(documents)
      .filter((id) => !id.startsWith('drafts.'))
      .sort(),
  ).toEqual(['post-e', 'tag-open'])
  expect([summary.types.post, summary.status]).toMatchObject([{drafts: 4, failed: 1}, 1])
})

test('an HTML page gives its article without the furniture, in its declared charset', async () => {
  const page = `<meta charset="iso-8859-2"><title>T | Site</title><meta name=description content=About><header><h1>Site</h1></header><nav>Menu</nav>
    <main><article><header><h1>\xa3\xf3d\xbc</h1><time datetime="2024-05-01">May</time></header><p class=lead>Text</p><footer>Share</footer></article><aside>Related</aside></main><footer>End</footer>`
  const files = {'a.html': Buffer.from(page, 'latin1')}
  const post = (await read(files)).at('a.html')
  expect([post.title, post.date, outline(post.excerpt), outline(post.content)]).toEqual([
    'Łódź',
    '2024-05-01T12:00:00Z',
    ['About'],
    ['Text'],
  ])
  expect(outline((await read(files, {selector: '.lead, aside'})).at('a.html').content)).toEqual(['Text', 'Related'])
})

test('links between files become internal links', async () => {
  const hrefs = [
    '../b.md#top',
    '/b/',
    '/old-b/',
    '{{< ref "b.md" >}}',
    '../b.html',
    '/2024/05/01/c/',
    '/nowhere/',
    'https://other.example/b/',
  ]
  const {at} = await read({
    'in/a.md': hrefs.map((href, index) => `[${index}](${href})`).join('\n\n'),
    'b.md': '---\naliases: [/old-b/]\n---',
    'b.html': '<p>B',
    '_posts/2024-05-01-c.md': 'C',
  })
  const targets = at('in/a.md').content.map(({markDefs}) => markDefs[0].reference?._ref)
  expect([targets[0], ...targets.slice(2)]).toEqual([
    ...['b.md', 'b.md', 'b.md', 'b.html', '_posts/2024-05-01-c.md'].map((path) => at(path)._id),
    undefined,
    undefined,
  ])
  expect([at('b.md')._id, at('b.html')._id]).toContain(targets[1])
})

test('a link finds a folder called readme or index, and a name with a percent sign', async () => {
  const targets = {
    '/docs/': 'docs/index.md',
    '/docs/readme/': 'docs/readme/index.md',
    '/docs/index/': 'docs/index/index.md',
    '/a%20b/': 'a b.md',
    '/a%2520b/': 'a%20b.md',
  }
  const {at} = await read({
    ...Object.fromEntries(Object.values(targets).map((path) => [path, '---\ntitle: A page\n---\nText'])),
    'links.md': Object.keys(targets)
      .map((href) => `[Link](${href})`)
      .join('\n\n'),
  })
  expect(at('links.md').content.map(({markDefs}) => markDefs[0].reference._ref)).toEqual(
    Object.values(targets).map((path) => at(path)._id),
  )
})

test('local and remote images are uploaded, and nothing outside the folder is read', async () => {
  const {origin, host} = await serve(() => png(9))
  const outside = ['../../secret.png', 'link.png', '/../secret.png']
  const root = folderOf({
    'in/a b.png': png(1),
    'static/c.png': png(2),
    '../secret.png': png(3),
    'in/form.pdf': '%PDF-1.4',
    'in/keys.yml': 'secret',
    'in/a.md': '',
  })
  symlinkSync(join(root, '../secret.png'), join(root, 'in/link.png'))
  const images = ['a%20b.png', '/c.png', `${origin}/d.png`, ...outside, `file://${join(root, '../secret.png')}`].map(
    (src) => `![](${src})`,
  )
  writeFileSync(join(root, 'in/a.md'), `${images.join('\n\n')}\n\n[f](form.pdf) [k](keys.yml)`)
  const {documents, summary} = await runInFolder(defineFilesImport({source: root, allowHost: host}))
  expect(summary.assets).toMatchObject({uploaded: 4, failed: 2})
  expect(
    objectsOf(documents, 'externalImage')
      .map(({url}) => url)
      .slice(0, 3),
  ).toEqual(outside)
})

test('template tags are converted where they can be, and otherwise kept and reported', async () => {
  const text =
    '{{< figure src="https://x.example/a.png" caption="C" >}}\n\n{% highlight js %}\na\n\n*b*\n{% endhighlight %}\n\n{% include my_box.html a="*" %}\n\nBy {{ page.my_name_here }} `{{ code }}`{% comment %}secret{% endcomment %}'
  const {at, summary} = await read({'a.md': text}, {assets: false})
  expect(outline(at('a.md').content)).toEqual([
    'externalImage https://x.example/a.png caption=<C>',
    'code code=a\n\n*b* language=js',
    'html html={% include my_box.html a="*" %}',
    'By {{ page.my_name_here }} [{{ code }}](code)',
  ])
  expect(summary.warnings.map(({name}) => name)).toEqual(['include', 'page.my_name_here', 'comment'])
})

test('two folders can share a tag', async () => {
  const {out} = await read({'a.md': '---\ntags: [sea]\n---'})
  const pages = join(folderOf({'pages/b.md': '---\ntags: [sea]\n---'}), 'pages')
  expect((await runInFolder(defineFilesImport({source: pages}), out)).summary.types).toMatchObject({
    post: {written: 1},
    tag: {unchanged: 1},
  })
})

test('two folders of one name are two sources', async () => {
  const {out} = await read({'index.md': 'Blog', 'tides.md': 'Tides'})
  const run = (files) => runInFolder(defineFilesImport({source: folderOf(files), prune: true}), out)
  expect((await run({'setup.md': 'Docs'})).documents).toHaveProperty('post-tides')
  await expect(run({'index.md': 'Docs'})).rejects.toThrow('--id-prefix')
})

test('a picture that came from --base-url stays when the old site is gone', async () => {
  const host = await serve(() => (host.requests.length > 2 ? 404 : png(host.requests.length)))
  const source = folderOf({'a.md': `![](/a.png)\n\n![](${host.origin}/b.png)`})
  const migration = defineFilesImport({source, baseUrl: host.origin})
  const {out} = await runInFolder(migration)
  const {summary} = await runInFolder(migration, out)
  expect([summary.verdict, host.requests.length]).toEqual(['The dataset matches the source.', 2])
})

test.each([
  ['Hugo’s JSON', {'a.md': '{\n"title": "X",\n"draft": true\n}\n\nBody'}],
  ['Eleventy’s JSON', {'a.md': '---json\n{"draft": true}\n---\nBody'}],
  ['a later publishDate', {'a.md': '---\ndate: 2024-01-01\npublishDate: 2999-01-01\n---'}],
  ['a day to come, day first', {'a.md': '---\ndate: 03/04/2999\n---'}],
  ['a date in published', {'a.md': '---\npublished: 2999-01-01\n---'}],
  ['unpublishdate', {'a.md': '---\nunpublishdate: 2020-01-01\n---'}],
  ['headless', {'a.md': '---\nheadless: true\n---'}],
  ['build', {'a.md': '---\nbuild: {render: never}\n---'}],
  ['permalink', {'a.md': '---\npermalink: false\n---'}],
  ['a cascade', {'in/deep/a.md': 'x', 'in/_index.md': '---\ncascade: {draft: true}\n---'}],
  ['a bundle', {'in/a.md': 'x', 'in/index.md': '---\ndraft: true\n---'}],
  ['directory data', {'in/a.md': 'x', 'in/in.json': '{"draft": true}'}],
  ['Jekyll’s defaults', {'in/a.md': 'x', '_config.yml': 'defaults: [{scope: {path: in}, values: {published: false}}]'}],
  ['Jekyll’s exclude', {'plan.md': 'x', '_config.yml': 'exclude: [plan.md]'}],
  ['an underscore', {'_old/a.md': 'x'}],
])('%s makes a draft, and of no other page', async (_, files) => {
  const {at} = await read({...files, 'open.md': 'x'})
  expect([at(Object.keys(files)[0])._id, at('open.md')._id]).toEqual([expect.stringMatching(/^drafts\./), 'post-open'])
})

test('a Jekyll collection is public, and front matter that would have to be run fails its file', async () => {
  const {at, summary} = await read({
    '_config.yml': 'collections: {boats: {output: true}}',
    '_boats/a.md': 'x',
    'b.md': '---js\n{draft: isPreview()}\n---',
  })
  expect([at('_boats/a.md').status, summary.types.post.failed]).toEqual(['publish', 1])
})

test('generators’ conventions for names, slugs and attributes are followed', async () => {
  const {at, documents} = await read({
    '_posts/2024-3-5-short.md':
      '---\ncategory: Web Development\ntags: C++ C# C\npermalink: /:categories/:title/\nauthor: {login: a, display_name: Ana}\n---\n* TOC\n{:toc}\n\n## Head {#custom}\n\nText\n{: .center}',
    'b/index.fr.md': 'x',
  })
  const post = at('_posts/2024-3-5-short.md')
  expect(post).toMatchObject({
    slug: {current: 'short'},
    date: '2024-03-05T12:00:00Z',
    author: {_ref: 'author-ana'},
    categories: [{_ref: 'category-web-development'}],
  })
  expect(outline(post.content)).toEqual(['h2: [Head](anchor custom)', 'Text'])
  expect(post.tags.map(({_ref}) => documents[_ref].slug.current)).toEqual(['c-plus-plus', 'c-sharp', 'c'])
  expect(at('b/index.fr.md').slug.current).toBe('b')
})

test('a teaser, an event’s date and a link to a missing index are not taken for the page’s own', async () => {
  const {at} = await read({
    'a.html':
      '<main><h1>News</h1><p>Join us on <time datetime="2999-06-01">1 June</time>, or go <a href="index.html">home</a>.</p><article>Card</article></main>',
    'b.html': '<article><header><h1>T</h1><p>A standfirst.</p><p class=byline>Ana</p></header>Text</article>',
  })
  expect([at('a.html')._id, outline(at('a.html').content)]).toEqual([
    'post-a',
    ['Join us on 1 June, or go [home](index.html).', 'Card'],
  ])
  expect(objectsOf(at('a.html'), 'internalLink')).toEqual([])
  expect(outline(at('b.html').content)).toEqual(['A standfirst.', 'Text'])
})

test('an author’s own file and the author that front matter names are one document', async () => {
  const {documents} = await read({'ada.md': '---\ntitle: About Ada\nauthor: Ada\n---\nBio'}, {type: 'author'})
  expect(documents['author-ada']).toMatchObject({name: 'Ada', title: 'About Ada'})
})
