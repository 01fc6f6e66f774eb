import {basename} from 'node:path'
import {camelCase} from '../../lib/text.ts'
import {MEDIA_FLAG, type SourceDefinition, TYPE_FLAG} from '../definition.ts'
import type {RecordsSettings} from './options.ts'

const RECORD_FILE = /\.(csv|tsv|xlsx|json|ndjson|jsonl)$/i

/** `cats.csv` and `cats-export-2024.csv` hold documents of the type `cat`. */
function typeNamedAfter(input: string): string {
  const stem = basename(input)
    .replace(/\..*/, '')
    .replace(/[\s_-]*(export|\d[\da-f-]{3,}).*/i, '')
  const plural = camelCase(stem || 'record').slice(0, 40)
  return plural.replace(/ies$/, 'y').replace(/(?<![su])s$/, '')
}

export const records: SourceDefinition<RecordsSettings> = {
  name: 'records',
  title: 'Import records',
  defineFunction: 'defineRecordsImport',
  migrationId: 'import-records',
  usage: '<file | url> --type NAME --out DIR',
  summary: 'Import records from CSV, TSV, XLSX, JSON, NDJSON or a JSON API',
  examples: [
    'cats.csv --type catBreed --out site',
    'https://example.com/api/boats --type boat --id-field sku --out site',
  ],
  flags: [
    TYPE_FLAG,
    MEDIA_FLAG,
    {
      name: 'id-field',
      value: 'NAME',
      help: 'The field that tells records apart, or a path such as sys.id. Default: id, or another usual one.',
    },
    {name: 'mode', value: 'MODE', help: 'createOrReplace (the default), createIfNotExists or create.'},
    {name: 'items', value: 'PATH', help: 'The path to the list in JSON, such as data.results.'},
    {name: 'sheet', value: 'NAME', help: 'A workbook’s sheet, by name or number. Default: the first.'},
    {name: 'delimiter', value: 'SIGN', help: 'What separates cells: , ; | or tab. Default: found from the file.'},
    {
      name: 'header-row',
      value: 'N',
      kind: 'number',
      help: 'The line that holds the header. Default: found from the file.',
    },
    {name: 'date-order', value: 'ORDER', help: 'dmy or mdy, for dates such as 03/04/2024.'},
    {name: 'decimal', value: 'SIGN', help: '. or , for numbers such as 1,234.'},
  ],
  readingFlags: ['items', 'id-field', 'sheet', 'delimiter', 'header-row', 'date-order', 'decimal'],
  hasOwnTypes: true,
  detect: (input) => RECORD_FILE.test(input.replace(/^(https?:[^?]*)\?.*/, '$1')),
  defaultsFor: (input) => ({type: typeNamedAfter(input)}),
  open: async (options, {http, schema}) => (await import('./source.ts')).openRecords(options, schema?.type, http),
}
