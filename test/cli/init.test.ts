import {readFileSync} from 'node:fs'
import {expect, test} from 'vitest'
import {runReplatform} from '../rigs/commands.ts'
import {temporaryFolder} from '../rigs/folders.ts'
import {objectsOf, startLake, textOf} from '../support/imports.ts'
import {causes, listOf, referenceTo} from '../support/own-types.ts'
import {serve} from '../support/server.ts'
import {studioConfig, studioProject} from '../support/studio-project.ts'
import {SITE, wxr} from '../support/wxr.ts'

const MIGRATION = 'migrations/import-wp/index.ts'
const FOR_REAL = ['--no-dry-run', '--no-confirm']

const POST = {
  id: 1,
  title: 'The regatta',
  content: '<p>Results:</p><table><tr><td>Tern</td><td>1</td></tr></table>',
  terms: [
    ['category', 'news'],
    ['category', 'racing'],
    ['post_tag', 'wind'],
  ],
  meta: {_thumbnail_id: '7', _yoast_wpseo_title: 'Regatta results', _yoast_wpseo_metadesc: 'Who won'},
}
const ITEMS = [
  POST,
  {id: 2, type: 'page', content: 'About us.', comments: [{id: 9}]},
  {id: 3, type: 'boat', title: 'Tern', comments: [{id: 10}]},
  {id: 7, type: 'attachment', url: `${SITE}/wp-content/uploads/a.jpg`, meta: {_wp_attachment_image_alt: 'Sails'}},
]
const TERMS = [
  {id: 2, taxonomy: 'category', slug: 'racing'},
  {id: 3, taxonomy: 'post_tag', slug: 'wind'},
]
const exportOf = (items = ITEMS) => wxr({items, terms: TERMS})

const fieldsOf = (fields) => Object.entries(fields).map(([name, type]) => ({name, ...(type.type ? type : {type})}))
const type = (name, fields) => ({name, type: 'document', fields: fieldsOf(fields)})
const SETTINGS = "{projectId: 'test1234', dataset: 'production', plugins: [], schema: {types: schemaTypes}}"

function projectWith(types, files = {}) {
  return studioProject({
    'export.xml': exportOf(),
    'schemaTypes.ts': `export const schemaTypes = ${JSON.stringify(types)}`,
    'sanity.config.ts': studioConfig(SETTINGS, "import {schemaTypes} from './schemaTypes'\n"),
    ...files,
  })
}

const BLOG = [
  type('post', {
    title: 'string',
    slug: 'slug',
    mainImage: 'image',
    body: listOf('block'),
    author: referenceTo('author'),
  }),
  type('author', {name: 'string', image: 'image'}),
]

/** The warnings, apart from the one that every custom type of an export file gets. */
const faults = (report) => causes(report).filter((cause) => !cause.includes('type-as-drafts'))

test('it maps a site onto types with other names, loses nothing, and is harmless the second time', async () => {
  const project = projectWith([
    type('dispatch', {
      heading: 'string',
      path: 'slug',
      status: {type: 'string', options: {list: ['idea', 'live']}},
      publishDate: 'date',
      ogImage: 'image',
      lead_picture: {type: 'image', fields: fieldsOf({altText: 'string'})},
      prose: listOf('block'),
      writers: listOf(referenceTo('crew')),
      topic: referenceTo('rubric'),
      keywords: listOf('string'),
      meta: {type: 'object', fields: fieldsOf({metaTitle: 'string'})},
    }),
    type('crew', {displayName: 'string'}),
    type('rubric', {title: 'string'}),
    type('page', {
      title: 'string',
      sections: listOf({name: 'copy', type: 'object', fields: fieldsOf({text: listOf('block')})}),
    }),
    {name: 'boat', type: 'object', fields: fieldsOf({length: 'number'})},
  ])
  const types = project.read('schemaTypes.ts')
  const {stdout, status} = await project.init('export.xml')
  expect(status, stdout).toBe(0)
  expect(stdout).toContain('post (1 document) → dispatch, your type (your only type with a body, a slug and a date)')
  expect(stdout).toMatch(/content +→ prose \(your only Portable Text field left\)/)
  expect(stdout).toMatch(/date +→ publishDate \(.*without its time of day\)/)
  expect(stdout.match(/^(Created|Changed)/gm)).toHaveLength(4)
  expect(project.read('schemaTypes.ts')).toBe(types)

  const lake = await startLake()
  const run = await project.run(lake, ...FOR_REAL)
  expect([run.status, faults(run.report())], run.output).toEqual([0, []])
  expect(lake.get('post-1')).toMatchObject({
    _type: 'dispatch',
    heading: 'The regatta',
    path: {current: 'post-1'},
    importedStatus: 'publish',
    publishDate: '2024-05-01',
    lead_picture: {altText: 'Sails', url: `${SITE}/wp-content/uploads/a.jpg`},
    prose: [{_type: 'block'}, {_type: 'table'}],
    writers: [{_ref: 'author-1'}],
    topic: {_ref: 'category-1'},
    categories: [{_ref: 'category-1'}, {_ref: 'category-2'}],
    keywords: ['wind'],
    meta: {metaTitle: 'Regatta results', description: 'Who won'},
  })
  expect(lake.get('author-1')).toMatchObject({_type: 'crew', displayName: 'ANA'})
  expect(lake.get('category-2')).toMatchObject({_type: 'rubric', title: 'racing'})
  expect(textOf(lake.get('page-2').sections)).toBe('About us.')
  expect(lake.get('drafts.boat-3')).toMatchObject({_type: 'wpBoat', title: 'Tern'})

  const before = project.snapshot()
  const second = await project.init('export.xml')
  expect([second.stdout.match(/^Kept/gm)?.length, project.snapshot()]).toEqual([4, before])
})

test('when the site gains a field or a type, the warning’s advice mends it and keeps the user’s corrections', async () => {
  const project = projectWith(BLOG, {'export.xml': exportOf([{id: 1, content: 'Text'}])})
  await project.init('export.xml')
  expect(project.read(MIGRATION)).toContain("// featuredMedia: 'mainImage', // the source has none")
  project.write(
    MIGRATION,
    project.read(MIGRATION).replace("content: 'body',", "content: 'body',\nsticky: false, // mine"),
  )
  project.write('export.xml', exportOf([{...POST, excerpt: 'In short.'}, ...ITEMS.slice(1)]))

  const lake = await startLake()
  const {warnings} = (await project.run(lake)).report()
  for (const name of ['post.excerpt', 'post.featuredMedia', 'boat'])
    expect(warnings.find((one) => one.name === name && /in-schema/.test(one.code))?.advice).toContain(
      '`npx replatform init`',
    )
  expect((await project.init()).status).toBe(0)
  expect(faults((await project.run(lake)).report())).toEqual([])
  expect(project.read(MIGRATION)).toMatch(/sticky: false, \/\/ mine[\s\S]*\n +featuredMedia: 'mainImage',\n/)
})

test('it guesses no field that means something else, and takes corrections in `map`', async () => {
  const project = projectWith(
    [
      type('post', {
        kicker: 'string',
        titel: 'string',
        unpublishAt: 'datetime',
        reviewer: referenceTo('staff'),
        featured: 'boolean',
      }),
      type('staff', {name: 'string'}),
      {name: 'menu', type: 'object', fields: fieldsOf({dish: 'string'})},
    ],
    {'export.xml': readFileSync('sample/wordpress/export.xml', 'utf8')},
  )
  const config = project.read('sanity.config.ts')
  expect((await project.init('export.xml')).stdout).toContain('stay empty: kicker, titel, unpublishAt, reviewer')
  const additions = project.read('replatform.schema.ts')

  // Not wired in, the additions are proposed again, and must not be doubled.
  project.write('sanity.config.ts', config)
  await project.init()
  expect(project.read('replatform.schema.ts')).toBe(additions)

  const corrected = project
    .read(MIGRATION)
    .replace("sticky: 'featured'", "sticky: 'sticky'")
    .replace("'staff'", "'author'")
  project.write(MIGRATION, corrected)
  expect([(await project.init()).status, project.read(MIGRATION)]).toEqual([
    0,
    expect.stringContaining("sticky: 'sticky'"),
  ])
  const lake = await startLake()
  expect(faults((await project.run(lake, ...FOR_REAL)).report())).toEqual([])
  expect([lake.get('author-1')._type, lake.get('post-5').sticky, lake.get('menu-11')._type]).toEqual([
    'author',
    false,
    'wpMenu',
  ])
})

test('of several workspaces, it reads the one on the CLI’s dataset', async () => {
  const workspace = (name, types) =>
    `{name: '${name}', projectId: 'test1234', dataset: '${name}', schema: {types: ${JSON.stringify(types)}}}`
  const settings = `[${workspace('shop', [type('article', {title: 'string'})])}, ${workspace('production', BLOG)}]`
  const {stdout} = await projectWith([], {'sanity.config.ts': studioConfig(settings)}).init('export.xml')
  expect(stdout).toMatch(/post \(1 document\) → post, your type[\s\S]*several workspaces/)
})

test('--keep-schema adds nothing, and each omission is a `false`', async () => {
  const project = projectWith(BLOG)
  const {stdout} = await project.init('export.xml', '--keep-schema')
  expect(stdout).toMatch(
    /left out: .*tags[\s\S]*boat \(1 document\): left out[\s\S]*will call unknown in: post, author/,
  )
  expect(project.read('replatform.schema.ts')).toMatch(/= \{\}\n$/)
  for (const line of ['date', 'categories', 'tags', 'seo', "'featuredMedia.alt'", 'boat'])
    expect(project.read(MIGRATION)).toContain(`${line}: false,`)

  const lake = await startLake()
  expect(faults((await project.run(lake, ...FOR_REAL)).report())).toEqual([
    '1 content-lost',
    '1 field-not-in-schema author.imported',
    '1 field-not-in-schema post.imported',
    // Where --no-assets keeps the picture's address.
    '1 field-not-in-schema post.mainImage.url',
    '1 not-in-schema table',
  ])
  expect([textOf(lake.get('post-1').body), objectsOf(lake.documents(), 'boat')]).toEqual(['Results:\nTern | 1', []])
})

test('it upgrades a Studio that has the plugin and a migration without `schema`', async () => {
  const settings = SETTINGS.replace('[]', '[replatform({schema: schemaTypes})]')
  const project = projectWith(BLOG, {
    'sanity.config.ts': studioConfig(
      settings,
      "import {replatform} from 'sanity-replatform/studio'\nimport {schemaTypes} from './schemaTypes'\n",
    ),
    [MIGRATION]: `import {defineWordPressImport} from 'sanity-replatform'

export default defineWordPressImport({source: "export.xml", transform: {post: (post) => ({...post, mood: 'calm'})}})
`,
  })
  expect((await project.init()).status).toBe(0)
  const lake = await startLake()
  expect(faults((await project.run(lake, ...FOR_REAL)).report())).toEqual([])
  expect(lake.get('post-1')).toMatchObject({mood: 'calm', body: [{}, {_type: 'table'}]})
})

test('it reads a config with JSX, styles, a path alias, .env.local and CRLF, and needs no source', async () => {
  const above = `import './theme.css'
import {types} from '@/types'
const plugins = [{name: 'extra', schema: {types: [{name: 'writer', type: 'document', fields: [{name: 'name', type: 'string'}]}]}}]
const projectId = process.env.NEXT_PUBLIC_ID.trim()
`
  const project = studioProject({
    '.env.local': 'NEXT_PUBLIC_ID=test1234',
    'theme.css': 'a {}',
    'tsconfig.json': '{"compilerOptions": {"paths": {"@/*": ["./src/*"]}}}',
    'src/types.tsx':
      "export const types = [{name: 'article', type: 'document', icon: () => <b />, fields: [{name: 'headline', type: 'string'}]}]",
    'sanity.config.ts':
      `'use client'\n${studioConfig("{projectId, dataset: 'production', plugins, schema: {types}}", above)}`.replaceAll(
        '\n',
        '\r\n',
      ),
  })
  const {stdout, status} = await project.init()
  expect(status, stdout).toBe(0)
  expect(stdout).toMatch(/post → article[\s\S]*author → writer[\s\S]*No site was read/)
  const config = project.read('sanity.config.ts')
  expect(config).toContain('plugins: [replatform(), ...plugins], schema: {types: extendSchema(types, additions)}')
  expect(config).toMatch(/^'use client'\r\n/)
  expect(config).not.toMatch(/[^\r]\n/)
})

const WORKSPACE = "{name: 'one', basePath: '/one', projectId: 'test1234', dataset: 'production'}"

test.each([
  [
    `[${WORKSPACE}, ${WORKSPACE.replaceAll('one', 'two')}]`,
    /several workspaces[\s\S]*extendSchema\(schemaTypes, additions\)/,
  ],
  [`{...${WORKSPACE}}`, /a spread may set `plugins`/],
  [
    `{schema: {types: [{name: 'post', type: 'document', fields: [{name: 'a', type: 'nope'}]}]}}`,
    /Your schema has an error: .*nope\. Fix/,
  ],
  ['missing()', /could not be loaded: missing is not defined/],
])('with %s it changes no file, and prints the lines to add', async (settings, reason) => {
  const project = studioProject({'export.xml': exportOf(), 'sanity.config.ts': studioConfig(settings)})
  const before = project.snapshot()
  const {stdout, status} = await project.init('export.xml')
  expect([status, project.snapshot()]).toEqual([1, before])
  expect(stdout).toMatch(reason)
  expect(stdout).toMatch(/No file was changed[\s\S]*Create migrations[\s\S]*allowImportFlags\(\)[\s\S]*replatform\(\)/)
})

test('a missing file, and a site that is not WordPress, are refused', async () => {
  const project = projectWith(BLOG)
  const before = project.snapshot()
  const {origin} = await serve(() => 404)
  expect(await project.init('exprot.xml')).toMatchObject({
    status: 2,
    stderr: expect.stringContaining('no file at exprot.xml'),
  })
  expect(await project.init(origin)).toMatchObject({status: 1, stderr: expect.stringContaining(origin)})
  expect(project.snapshot()).toEqual(before)
})

test('outside a Studio it says where to run it', async () => {
  const result = await runReplatform(['init'], {cwd: temporaryFolder()})
  expect(result).toMatchObject({status: 2, stderr: expect.stringContaining('folder of your Studio')})
})
