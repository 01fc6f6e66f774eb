import {defineCloudinarySync} from 'sanity-replatform'

export default defineCloudinarySync()
