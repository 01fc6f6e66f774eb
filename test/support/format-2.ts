import {join} from 'node:path'
import {
  defineFilesImport,
  defineRecordsImport,
  defineWordPressImport,
  documentId,
  imageFrom,
  portableTextFrom,
  referenceTo,
} from 'sanity-replatform'

export const FORMAT_2 = 'test/fixtures/format-2'

/** The migrations that wrote the fixture, in the order in which they ran. */
export function format2Migrations(options, source = join(FORMAT_2, 'source')) {
  return {
    wordpress: defineWordPressImport({
      ...options,
      source: join(source, 'export.xml'),
      uploads: join(source, 'uploads'),
      publicType: ['case_study', 'recipe'],
      meta: ['isbn'],
      transform: {
        page: (page) => ({...page, _id: `page-${page.slug.current}`}),
        recipe: (recipe, item) => [
          {...recipe, facts: {_type: 'reference', _ref: `facts-${item.id}`}},
          {_id: `facts-${item.id}`, _type: 'facts', minutes: Number(item.meta.minutes)},
        ],
      },
      map: {page: {type: 'landing', fields: {content: 'body', title: 'seo.heading', order: false}}},
    }),
    files: defineFilesImport({
      ...options,
      source: join(source, 'files'),
      baseUrl: 'https://notes.example',
      transform: (document, {path, frontMatter}) => ({
        ...document,
        _type: path.startsWith('pages/') ? 'page' : 'post',
        weather: frontMatter.weather,
      }),
    }),
    table: defineRecordsImport({
      ...options,
      source: join(source, 'records/sails.csv'),
      type: 'sail',
      map: {sail: {fields: {title: 'name'}}},
    }),
    json: defineRecordsImport({
      ...options,
      source: join(source, 'records/boats.json'),
      items: 'data.boats',
      transform: (boat) => [
        {
          _id: documentId('boat', boat.code),
          _type: 'boat',
          name: boat.name,
          yard: referenceTo('yard', boat.yard),
          photo: imageFrom(boat.photo, {alt: boat.name}),
          notes: portableTextFrom(boat.notes, 'markdown'),
        },
        {_id: documentId('yard', boat.yard), _type: 'yard', name: boat.yard},
      ],
    }),
  }
}
