import {defineCliConfig} from 'sanity/cli'
import {allowImportFlags} from 'sanity-replatform/cli'

allowImportFlags()

export default defineCliConfig({
  api: {projectId: process.env.SANITY_STUDIO_PROJECT_ID, dataset: process.env.SANITY_STUDIO_DATASET ?? 'production'},
  typegen: {path: './src/**/*.ts', overloadClientMethods: false},
})
