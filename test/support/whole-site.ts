import {serialize} from './wxr.ts'

const DEFINITIONS = {
  pages: 'number',
  signed: 'true_false',
  issued: 'date_picker',
  launch: 'date_time_picker',
  blurb: 'wysiwyg',
  cover: 'image',
  sample: 'file',
  related: 'relationship',
  contact: 'email',
  title: 'text',
  size: 'group',
  size_note: 'text',
  width: ['number', 'size'],
  shops: 'repeater',
  town: ['text', 'shops'],
  parts: 'flexible_content',
  words: ['text', 'parts'],
  photos: ['gallery', 'parts'],
}
const idOf = (name) => 100 + Object.keys(DEFINITIONS).indexOf(name)
const definitions = Object.entries(DEFINITIONS).map(([name, definition]) => {
  const [type, parent] = [definition].flat()
  return {
    id: idOf(name),
    type: 'acf-field',
    slug: `field_${name}`,
    excerpt: name,
    content: serialize({type}),
    parent: parent ? idOf(parent) : 99,
  }
})

const values = {
  pages: '212',
  signed: '0',
  issued: '20240301',
  launch: '2024-05-01 20:00:00',
  blurb: 'A <b>fine</b> book',
  cover: '50',
  sample: '51',
  related: ['1'],
  contact: 'editor@mail.example',
  title: 'Second title',
  size: '',
  size_width: '12.5',
  size_note: 'Pocket',
  shops: '2',
  shops_0_town: 'Saltwick',
  shops_1_town: 'Wick',
  shops_2_town: 'A deleted row',
  parts: ['text', 'photo_strip'],
  parts_0_words: 'Hello',
  parts_1_photos: ['50'],
}
const fields = Object.entries(values).flatMap(([key, value]) => [
  [key, value],
  [`_${key}`, `field_${key in DEFINITIONS ? key : key.replace(/.*_/, '')}`],
])

/** A site with a custom type, a custom taxonomy, ACF fields and a shop's orders. */
export const bookSite = {
  terms: [{id: 7, taxonomy: 'book_genre', slug: 'sea'}],
  items: [
    {id: 1},
    {
      id: 2,
      type: 'case_study',
      date: '2024-05-01 14:00:00',
      gmt: '2024-05-01 12:00:00',
      terms: [['book_genre', 'sea']],
      meta: [...fields, ['isbn', '00420'], ['_views', '9']],
    },
    {id: 3, type: 'shop_order', comments: [{id: 1, type: 'order_note'}]},
    {id: 4, type: 'wp_template'},
    {id: 50, type: 'attachment', url: 'https://club.example/wp-content/uploads/cover.png'},
    {id: 51, type: 'attachment', url: 'https://club.example/wp-content/uploads/sample.pdf'},
    ...definitions,
  ],
}
