// Uses every export, option and callback of the release that wrote format 2. Never edit it to make it compile.
import {createClient} from '@sanity/client'
import {defineArrayMember, defineConfig, defineField, defineType} from 'sanity'
import {collectMigrationMutations, type Migration} from 'sanity/migrate'
import {
  type AuthorDocument,
  type CloudinaryMigrationOptions,
  type CloudinarySyncOptions,
  type CommentDocument,
  defineCloudinaryMigration,
  defineCloudinarySync,
  defineFilesImport,
  defineRecordsImport,
  defineWordPressImport,
  documentId,
  type FileDocument,
  type FileItem,
  type FilesOptions,
  fileFrom,
  imageFrom,
  type MenuDocument,
  type PostDocument,
  type PostItem,
  portableTextFrom,
  type RecordsOptions,
  referenceTo,
  runMigration,
  type Summary,
  type TermDocument,
  type TermItem,
  type WordPressOptions,
} from 'sanity-replatform'
import {allowImportFlags} from 'sanity-replatform/cli'
import {
  type Conversion,
  type ConvertOptions,
  convert,
  type Handler,
  type Lookups,
  type Rule,
  type TypedObject,
  type Warning,
} from 'sanity-replatform/convert'
import {createCloudinarySyncHandler, type SyncHandlerOptions} from 'sanity-replatform/cron'
import {type HtmlOptions, type MarkdownOptions, toHtml, toMarkdown} from 'sanity-replatform/render'
import {
  contentBlocks,
  extendSchema,
  imageFields,
  postFields,
  replatform,
  type SchemaAdditions,
  termFields,
} from 'sanity-replatform/studio'

declare function texts(...values: (string | undefined)[]): void
declare function numbers(...values: (number | undefined)[]): void
declare function flags(...values: (boolean | undefined)[]): void

const client = createClient({projectId: 'test1234', dataset: 'production'})

// Conversion

const aside: Rule = {
  deserialize(node, next, block) {
    if (!(node instanceof HTMLElement) || node.tagName !== 'ASIDE') return undefined
    return node.hidden
      ? []
      : block({_type: 'note', content: next(node.childNodes), first: next(node), all: next([node])})
  },
}
const tide: Handler<string> = ({name, attributes, content}, next, block) =>
  attributes.port ? block({_type: name, port: attributes.port.trim(), body: next(content)}) : next()
const asHtml: Handler = ({attributes}) =>
  typeof attributes.text === 'string' ? `<p>${attributes.text}</p>` : undefined
const lookups: Lookups = {
  attachment: (id) => ({url: id.toFixed(), alt: 'a', caption: 'b', title: 'c'}),
  attachedMedia: () => [1],
  reusableBlock: (id) => id.toFixed(),
  meta: (key) => key.trim(),
  output: (name, attributes) => name.trim() + String(attributes.id),
  featuredImage: () => undefined,
  footnotes: () => [{id: 'a', content: 'b'}],
}
const conversionOptions = {
  rules: [aside, {deserialize: () => ({_type: 'separator'})}],
  shortcodes: {tide, year: ({attributes}) => attributes.format?.trim()},
  blocks: {'club/text': asHtml, 'club/box': (_, next) => [{_type: 'box', content: next()}]},
  keyGenerator: () => 'key',
  whitespaceMode: 'preserve',
} satisfies ConvertOptions
const conversion: Conversion = convert('<p>Text</p>', {
  ...conversionOptions,
  from: 'wordpress',
  baseUrl: 'https://club.example',
  lookups,
  rendered: '<p>Text</p>',
  schema: defineType({name: 'body', type: 'array', of: [{type: 'block'}]}),
})
convert('# Text', {from: 'markdown', whitespaceMode: 'normalize'})
convert('Text', {from: 'html', whitespaceMode: 'remove'})
const blocks: TypedObject[] = [...convert('Text').blocks, {_type: 'mine', _key: 'a', anything: 1}]
for (const {code, name, message, advice, detail, leftOut = []} of conversion.warnings)
  texts(code.trim(), name, message.trim(), advice.trim(), detail, ...leftOut)
conversion.warnings.push({code: 'mine', message: 'a', advice: 'b'} satisfies Warning)

// Rendering

const renderOptions = {
  allowHtml: true,
  projectId: 'test1234',
  dataset: 'production',
  assetUrl: (id) => id.trim(),
  documentUrl: (id) => (id.startsWith('post-') ? id : undefined),
  onMissingComponent: (message, {type, nodeType}) => texts(message, type, nodeType),
} satisfies HtmlOptions & MarkdownOptions
texts(
  toHtml(blocks).trim(),
  toMarkdown(blocks).trim(),
  toHtml(blocks, {
    ...renderOptions,
    components: {types: {note: ({value}) => value.text}, marks: {em: ({children}) => children}},
  }),
  toMarkdown(blocks, {...renderOptions, components: {types: {note: ({value}) => value.text}}}),
)

// Imports

const commonOptions = {
  allowHost: ['localhost'],
  concurrency: 2,
  report: 'report',
  strict: true,
  studioUrl: 'https://studio.example',
  timeout: 5,
}
const importOptions = {
  ...commonOptions,
  ...conversionOptions,
  assets: false,
  encoding: 'latin1',
  idPrefix: 'old',
  limit: 3,
  map: {post: {type: 'article', fields: {content: 'body', title: ['name', 'heading'], sticky: false}}, comment: false},
  overwrite: true,
  prune: true,
  schema: 'sanity.config.ts',
  sourceName: 'club',
} satisfies WordPressOptions & FilesOptions & RecordsOptions

function readArticle(article: FileDocument): void {
  const {_id, _type, _rev, title, slug, date, modified, status, featuredMedia, author} = article
  texts(_id, _type, _rev, title, slug.current, date, modified, status, featuredMedia?.alt, author?._ref)
  texts(
    toHtml(article.content ?? []),
    toHtml(article.excerpt ?? []),
    article.categories?.[0]?._key,
    article.tags?.[0]?._ref,
  )
  article.slug = {...slug, current: slug.current.split('-').map((word) => word.trim())}
}

function readField(field: PostItem['fields'][string]): unknown {
  switch (field.kind) {
    case 'plain':
    case 'private':
      return field.value
    case 'hidden':
      return readField(field.field)
    case 'html':
      return field.html
    case 'list':
      return field.items.map(readField)
    case 'object':
      return [field.type, Object.values(field.fields).map(readField)]
    default:
      return field.id satisfies string
  }
}

function readItem(item: PostItem | TermItem): void {
  texts(item.id, item.type, item.slug, item.link, item.parentId, item.language, item.translations?.fr, item.seo?.image)
  texts(item.fieldNames?.[0], item.gaps?.[0]?.fields[0], item.warnings?.[0]?.code, item.meta.isbn as string)
  Object.values(item.fields).map(readField)
  if (item.kind === 'term') {
    texts(item.name, item.description, item.descriptionHtml)
    return
  }
  texts(item.title, item.status, item.date, item.day, item.modified, item.authorId, item.authorIds?.[0], item.format)
  texts(item.primaryCategoryId, item.splitFrom, item.featuredMediaId, item.featuredMediaUrl, item.unsupported?.[0])
  texts(item.content.stored, item.excerpt.rendered, item.terms.category?.[0], item.guid, ...item.formerLinks)
  flags(item.hasPassword, item.sticky)
  numbers(item.order)
}

const wordPressOptions: WordPressOptions = {
  ...importOptions,
  source: ['a.xml', 'b.xml'],
  type: ['posts'],
  since: new Date(),
  uploads: 'uploads',
  publicType: ['book'],
  meta: ['isbn'],
  fieldTypes: {cover: 'image'},
  language: ['en'],
  headers: {'x-key': 'a'},
  routes: {
    page: '/:path',
    posts: ({slug}, {path, day}) => (day ? `/${day.slice(0, 4)}/${slug.current}` : path),
    tags: ({name}) => name,
    authors: ({slug}) => slug?.current ?? null,
  },
  transform: {
    async post(post, item) {
      readArticle(post)
      readItem(item)
      flags(post.passwordProtected, post.sticky, post.seo?.noIndex, post.parent?._weak)
      texts(post.language, post.seo?.title, post.seo?.description, post.seo?.canonical, post.seo?.image?._sanityAsset)
      numbers(post.order)
      return [post satisfies PostDocument, {_id: documentId('facts', item.id), _type: 'facts'}]
    },
    categories(term, item) {
      readItem(item)
      texts(term.name, term.slug.current, term.description, term.parent?._ref, term.seo?.title, term.language)
      return term satisfies TermDocument
    },
    author(author, item) {
      texts(author.name, author.slug?.current, author.url, author.description, author.avatar?._sanityAsset)
      texts(item.id, item.name, item.slug, item.link, item.url, item.descriptionHtml, item.avatarUrl, item.avatarId)
      return item.isPublic ? (author satisfies AuthorDocument) : null
    },
    comments(comment, item) {
      texts(comment.post?._ref, comment.parent?._ref, comment.authorName, comment.authorUrl, comment.date)
      texts(
        item.postId,
        item.parentId,
        item.authorName,
        item.authorUrl,
        item.date,
        item.content.stored,
        item.skipReason,
      )
      numbers(comment.rating, item.rating, comment.content?.length)
      return comment satisfies CommentDocument
    },
    menus(menu, item) {
      for (const {title, href, reference, linkedImage, linkedFile, items} of menu.items ?? [])
        texts(title, href, reference?._ref, linkedImage?.alt, linkedFile?._sanityAsset, items?.[0]?.title)
      for (const {title, url, target, items} of item.items) texts(title, url, target?.kind, target?.id, items[0]?.url)
      flags(item.isPublic, item.items[0]?.newTab, item.items[0]?.listsPages, menu.items?.[0]?.newTab)
      return menu satisfies MenuDocument
    },
    book: (_book, item) => void readItem(item),
  },
}

interface Boat {
  id: number
  name: string
  photo: string | null
}
declare function boats(): AsyncGenerator<Boat>
const boatOptions: RecordsOptions<Boat> = {
  source: boats,
  transform: async (boat) => ({
    _id: documentId('boat', boat.id),
    _type: 'boat',
    yard: referenceTo('yard', boat.id)?._type,
    photo: imageFrom(boat.photo, {alt: boat.name}),
    manual: fileFrom(undefined, {title: boat.name}),
    notes: [...(portableTextFrom(boat.name, 'markdown') ?? []), ...(portableTextFrom(null) ?? [])],
  }),
}

const search: CloudinarySyncOptions['search'] = async ({expression, max_results, with_field, next_cursor}) => {
  texts(expression, max_results.toFixed(), ...with_field)
  return {resources: [{public_id: 'a'}], next_cursor}
}
const cloudinaryOptions: CloudinaryMigrationOptions = {...commonOptions, cloud: 'a', host: ['b'], phase: [1, 'text']}

const migrations: Migration[] = [
  defineWordPressImport(),
  defineWordPressImport(wordPressOptions),
  defineWordPressImport({
    source: 'a',
    type: 'b',
    since: 'c',
    publicType: 'd',
    meta: 'e',
    language: 'f',
    allowHost: 'g',
  }),
  defineWordPressImport({schema: [defineType({name: 'post', type: 'document', fields: postFields})]}),
  defineFilesImport(),
  defineFilesImport({
    ...importOptions,
    source: 'blog',
    type: 'guide',
    selector: 'main',
    media: 'static',
    baseUrl: 'https://club.example',
    transform(document, item) {
      readArticle(document)
      const {path, frontMatter}: FileItem = item
      return frontMatter.skip ? null : {...document, path: path.trim()}
    },
  }),
  defineRecordsImport(boatOptions),
  defineRecordsImport({source: boats(), transform: ({name}) => [{_id: name.trim(), _type: 'boat'}]}),
  defineRecordsImport({source: async () => new Set([{id: 1}]), transform: ({id}) => ({_id: id.toFixed(), _type: 'a'})}),
  defineRecordsImport({
    ...importOptions,
    source: 'boats.csv',
    type: 'boat',
    idField: 'code',
    mode: 'createIfNotExists',
    media: 'images',
    items: 'data',
    nextPage: (body, url) => (body ? new URL(url.pathname, url) : null),
    headers: {authorization: 'a'},
    sheet: 2,
    delimiter: ';',
    headerRow: 3,
    dateOrder: 'dmy',
    decimal: ',',
    transform: (row) => ({_id: String(row.code), _type: 'boat'}),
  }),
  defineCloudinaryMigration(),
  defineCloudinaryMigration(cloudinaryOptions),
  defineCloudinarySync(),
  defineCloudinarySync({...commonOptions, ndjson: 'a', diffOutput: 'b', search}),
]

for (const migration of migrations) {
  collectMigrationMutations satisfies (given: typeof migration, ...rest: never[]) => unknown
  const summary: Summary = await runMigration(migration, {out: 'site', client, dryRun: true, print: false})
  const {status, types, outcomes, assets, lossCheck, schemaCheck, warnings} = summary
  texts(['done', 'failed', 'misused'][status satisfies 0 | 1 | 2], schemaCheck satisfies 'done' | 'skipped' | undefined)
  texts(summary.verdict, summary.error, summary.source, summary.target, summary.startedAt, ...summary.hints)
  numbers(summary.seconds, summary.stillPublic, summary.datasetDocuments, lossCheck.checked, lossCheck.intact)
  numbers(outcomes.created, outcomes.updated, outcomes.unchanged, outcomes.skipped, outcomes.conflict)
  numbers(outcomes.failed, outcomes.gone, outcomes.pruned, outcomes.unpublished)
  numbers(assets.seen, assets.uploaded, assets.reused, assets.planned, assets.left, assets.failed)
  flags(summary.dryRun, 'redirects' in summary.details)
  for (const {seen, written, unchanged, skipped, failed, drafts, skippedBecause} of Object.values(types))
    numbers(seen, written, unchanged, skipped, failed, drafts, skippedBecause.trash)
  for (const {code, count, examples} of warnings)
    texts(code, count.toFixed(), examples[0]?.id, examples[0]?.title, examples[0]?.detail)
}

// The Studio, its CLI and a scheduled function

const types = [
  defineType({name: 'book', type: 'document', fields: [...postFields, defineField({name: 'isbn', type: 'string'})]}),
  defineType({name: 'genre', type: 'document', fields: termFields}),
  defineType({name: 'figure', type: 'image', fields: imageFields.filter(({name}) => name !== 'href')}),
  defineType({name: 'body', type: 'array', of: [defineArrayMember({type: 'block'}), contentBlocks.table]}),
  defineType({name: 'all', type: 'array', of: Object.values(contentBlocks)}),
]
const additions: SchemaAdditions = {
  replace: {post: 'book'},
  fields: {book: [defineField({name: 'price', type: 'number'})]},
  richText: ['body'],
  types: [defineType({name: 'shelf', type: 'document', fields: termFields})],
}
defineConfig({
  projectId: 'test1234',
  dataset: 'production',
  plugins: [replatform(), replatform({schema: types})],
  schema: {types: extendSchema(types, additions)},
})
extendSchema((previous) => [...previous, ...types])
extendSchema(undefined)

allowImportFlags()

const handlerOptions: SyncHandlerOptions = {client, search, logger: console, slackWebhookUrl: 'https://hooks.example'}
const response: Response = await createCloudinarySyncHandler(handlerOptions)(new Request('https://site.example'))
numbers(response.status)
createCloudinarySyncHandler()
createCloudinarySyncHandler({logger: {info() {}, error() {}}})
