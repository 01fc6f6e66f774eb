import fc from 'fast-check'
import {defineRecordsImport, documentId} from 'sanity-replatform'
import {expect, test} from 'vitest'
import {runInFolder} from '../support/imports.ts'
import {saved} from '../support/wxr.ts'

const read = (content, options = {}, name = 'boats.csv') =>
  runInFolder(defineRecordsImport({source: saved(content, name), type: 'boat', ...options}))
const fieldsOf = ({documents}) => Object.values(documents).map(({imported, _type, ...fields}) => fields)
const failuresOf = ({report}) =>
  report.documents.filter(({outcome}) => outcome === 'failed').map(({id, reason}) => `${id}: ${reason}`)

const CLEAN =
  'id,Boat name,Price,Sail no.,Built,Afloat\n1,"Été, ""II""\nline",1250.5,00420,2024-03-04,true\n2,Gull,7,12,2024-12-25,false\n'
const EXPECTED = [
  {
    _id: 'boat-1',
    id: '1',
    boatName: 'Été, "II"\nline',
    price: 1250.5,
    sailNo: '00420',
    built: '2024-03-04',
    afloat: true,
  },
  {_id: 'boat-2', id: '2', boatName: 'Gull', price: 7, sailNo: '12', built: '2024-12-25', afloat: false},
]
const separatedBy = (sign) => CLEAN.replace(/,(?! "")/g, sign)

test.each([
  ['a clean file', CLEAN],
  ['a byte-order mark', `\ufeff${CLEAN}`],
  ['UTF-16 with tabs', Buffer.from(`\ufeff${separatedBy('\t')}`, 'utf16le')],
  ['Windows-1252', Buffer.from(CLEAN, 'latin1')],
  ['CRLF', CLEAN.replaceAll('\n', '\r\n')],
  [
    'semicolons, decimal commas and dotted dates',
    separatedBy(';').replace('1250.5', '1.250,50').replace('2024-03-04', '04.03.2024'),
  ],
  ['a sep line', `sep=;\n${separatedBy(';')}`],
  ['dates whose order one row shows', CLEAN.replace('2024-03-04', '3/4/2024').replace('2024-12-25', '12/25/2024')],
  ['empty rows', `\n${CLEAN.replace('\n2', '\n\n,,,,,\n2')}\n\n`],
  ['a title above the header', `Fleet list, spring\n\nExported today,,,,,\n${CLEAN}`],
  ['a note above the header', `Generated:,today,by,hand,,\n${CLEAN}`],
  ['a row of totals', `${CLEAN}Total,,1257.5,,,\n`],
  ['a repeated header', CLEAN.replace('\n2', `\n${CLEAN.split('\n')[0]}\n2`)],
])('%s', async (_, content) => {
  const result = await read(content)
  expect([fieldsOf(result), result.summary.status]).toEqual([EXPECTED, 0])
})

test('a column that is nearly numbers stays text, with a warning that names the cell', async () => {
  const result = await read('id,Price,Loss\n1,4,(7)\n2,#DIV/0!,2\n3,6,3')
  expect(fieldsOf(result)[0]).toMatchObject({price: '4', loss: -7})
  expect(result.summary.warnings[0].message).toContain(
    '"Price" looks like numbers but stays text: line 3 has "#DIV/0!"',
  )
})

test('two columns with one header are both kept', async () => {
  expect(fieldsOf(await read('id,Note,note,2nd\n1,a,b,c'))).toEqual([
    {_id: 'boat-1', id: '1', note: 'a', note2: 'b', field2nd: 'c'},
  ])
})

test.each([
  ['id,Built\n1,03/04/2024', /Line 2, column "Built".*--date-order/, {dateOrder: 'dmy'}, {built: '2024-04-03'}],
  ['id;Price\n1;1,250', /"1,250" is ambiguous.*--decimal/, {decimal: ','}, {price: 1.25}],
])('%j is ambiguous until an option settles it', async (content, message, option, expected) => {
  await expect(read(content)).rejects.toThrow(message)
  expect(fieldsOf(await read(content, option))).toMatchObject([expected])
})

test('bad rows are named by line, and the others arrive', async () => {
  const result = await read('id,name,note\n1,"A\nB",\n2,B,x,extra\n,C,x\n1,D,x\n5\n6,"open,x\n7,G,x\n')
  expect([Object.keys(result.documents), result.summary.status]).toEqual([['boat-1', 'boat-7'], 1])
  expect(failuresOf(result).map((failure) => failure.slice(0, 28))).toEqual([
    'line 4: It has 4 cells, and ',
    'line 5: It has no value in "',
    'line 6 D: An earlier item ha',
    'line 7: It has 1 cells, and ',
    'line 8: A quote opens there ',
  ])
})

test('with a schema, values take their field’s type, and a misfit is named by row and column', async () => {
  const fields = {berth: 'string', length: 'number', slug: 'slug', seen: 'datetime', notes: 'replatformContent'}
  const tags = {name: 'tags', type: 'array', of: [{type: 'string'}]}
  const schema = [
    {name: 'boat', type: 'document', fields: [...Object.entries(fields).map(([name, type]) => ({name, type})), tags]},
  ]
  const result = await read(
    'id,berth,length,slug,seen,notes,tags\n1,12,007,gull,2024-03-04 10:00+01:00,*Fast*,"a, b"\n2,13,long,tern,,,',
    {schema},
  )
  expect(fieldsOf(result)).toMatchObject([
    {
      berth: '12',
      length: 7,
      slug: {current: 'gull'},
      seen: '2024-03-04T09:00:00Z',
      notes: [{children: [{text: 'Fast', marks: ['em']}]}],
      tags: ['a', 'b'],
    },
  ])
  expect(failuresOf(result)).toEqual([expect.stringMatching(/^line 3: Column "length" holds "long".*number/)])
})

test('without an id field, it says what the ids are made from', async () => {
  const [first, second] = [await read('name\nGull\nTern'), await read('name\nTern\nGull')]
  expect([Object.keys(first.documents).sort(), first.codes]).toEqual([
    Object.keys(second.documents).sort(),
    expect.arrayContaining(['no-id-field']),
  ])
  expect(Object.keys((await read('Sail No\nGB1', {idField: 'Sail No'})).documents)).toEqual(['boat-GB1'])
})

test.each([
  [
    'boats.json',
    '\ufeff{"count": 1, "boats": [{"id": 9007199254740993, "boat_name": "Gull", "rig": {"Sail area": [[1]]}},]} // end',
  ],
  ['boats.ndjson', '\r\n{"id": 9007199254740993, "boat_name": "Gull", "rig": {"Sail area": [[1]]}}\r\n'],
])('%s keeps long ids and nested values', async (name, content) => {
  expect(fieldsOf(await read(content, {}, name))).toEqual([
    {
      _id: 'boat-9007199254740993',
      id: '9007199254740993',
      boatName: 'Gull',
      rig: {sailArea: [{_key: 'i0', items: [1]}]},
    },
  ])
})

test('a bad NDJSON line is named', async () => {
  expect(failuresOf(await read('{"id":1}\n{"id":\n{"id":3}', {}, 'a.ndjson'))).toEqual([
    expect.stringMatching(/^line 2: It is not valid JSON/),
  ])
})

test('ids are valid, stable and distinct', () => {
  const keys = fc.oneof(
    fc.string({unit: 'grapheme-ascii', minLength: 1, maxLength: 200}),
    fc.string({unit: fc.constantFrom('a', '.', '-', ' ', 'é', '語'), minLength: 1, maxLength: 3}),
  )
  fc.assert(
    fc.property(keys, keys, (one, other) => {
      expect(documentId('lamp', one)).toMatch(/^lamp-[\w-]{1,60}$/)
      expect(documentId('lamp', one) === documentId('lamp', other)).toBe(one === other)
    }),
    {seed: 1, numRuns: 2000},
  )
  expect([documentId('lamp', 'lamp.v2'), documentId('lamp', 'lamp-v2')]).toEqual([
    'lamp-lamp-v2-e6221ceb0a',
    'lamp-lamp-v2',
  ])
})

test('any text comes back from a table as it went in', async () => {
  const texts = fc
    .sample(fc.string({unit: fc.constantFrom('a', ',', ';', '"', '\n', '\t', ' ', 'é')}), {seed: 2, numRuns: 200})
    .map((text) => `x${text}x`)
  const result = await read(
    `id,text\n${texts.map((text, index) => `${index},"${text.replaceAll('"', '""')}"`).join('\n')}`,
  )
  expect(fieldsOf(result).map(({text}) => text)).toEqual(texts)
})

test('a quote that is not closed fails its own row, although a later cell is quoted', async () => {
  const result = await read('id,name,qty\n1,"Big box,6\n2,c,7\n3,"d, e",8')
  expect(fieldsOf(result).map(({name}) => name)).toEqual(['c', 'd, e'])
  expect(failuresOf(result)).toEqual([expect.stringMatching(/^line 2: A quote opens/)])
})

test('a header may leave most of its columns unnamed', async () => {
  expect(fieldsOf(await read('id,name,,,\n1,Ann,x,y,z'))).toMatchObject([{name: 'Ann', column3: 'x'}])
})

test('codes, and numbers too exact for JavaScript, stay text', async () => {
  expect(
    fieldsOf(await read('id,country,section,sum,share\n1,NO,1.10,12345678901234.5678,0.30000000000000004')),
  ).toMatchObject([{country: 'NO', section: '1.10', sum: '12345678901234.5678', share: 0.30000000000000004}])
})

test('with a schema, what databases write for lists and booleans is understood', async () => {
  const fields = [
    {name: 'tags', type: 'array', of: [{type: 'string'}]},
    {name: 'afloat', type: 'boolean'},
    {name: 'price', type: 'number'},
    {name: 'notes', type: 'array', of: [{type: 'block'}]},
  ]
  const rows = ['{"a, b",c}', '["a, b","c"]', '"a, b",c'].map(
    (tags, index) => `${index}\t"${tags.replaceAll('"', '""')}"\t${index ? 't' : 'checked'}\t$1,200.50\t2*3*4 <Enter>`,
  )
  const result = await read(`id\ttags\tafloat\tprice\tnotes\n${rows.join('\n')}`, {
    schema: [{name: 'boat', type: 'document', fields}],
  })
  expect(fieldsOf(result)).toMatchObject(
    Array(3).fill({tags: ['a, b', 'c'], afloat: true, price: 1200.5, notes: [{children: [{text: '2*3*4 <Enter>'}]}]}),
  )
  expect(result.codes).not.toContain('column-type')
})

test('MongoDB’s export is read, and an empty NDJSON file is refused', async () => {
  const line = '{"_id":{"$oid":"65a1"},"built":{"$date":"2024-03-04T00:00:00Z"}}'
  expect(fieldsOf(await read(line, {}, 'a.ndjson'))).toEqual([
    {_id: 'boat-65a1', id: '65a1', built: '2024-03-04T00:00:00Z'},
  ])
  await expect(read('', {}, 'a.ndjson')).rejects.toThrow('empty')
})
