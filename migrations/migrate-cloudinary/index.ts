import {defineCloudinaryMigration} from 'sanity-replatform'

export default defineCloudinaryMigration()
