import {defineFilesImport} from 'sanity-replatform'

export default defineFilesImport({source: 'sample/files'})
