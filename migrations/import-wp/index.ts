import {defineWordPressImport} from 'sanity-replatform'

// In your own Studio, this file is one line: defineWordPressImport({source: 'https://example.com'})
const isGiven =
  process.env.WP_URL || process.env.REPLATFORM_SOURCE || process.argv.some((word) => /^--source(=|$)/.test(word))

export default defineWordPressImport(
  isGiven ? {} : {source: 'sample/wordpress/export.xml', uploads: 'sample/wordpress/uploads'},
)
