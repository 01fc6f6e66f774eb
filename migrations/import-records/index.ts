import {defineRecordsImport} from 'sanity-replatform'

export default defineRecordsImport({source: 'sample/records/cats.csv', type: 'catBreed'})
