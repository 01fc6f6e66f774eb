import {defineConfig} from 'sanity'
import {structureTool} from 'sanity/structure'
import {replatform} from 'sanity-replatform/studio'

export default defineConfig({
  title: 'Replatform',
  projectId: process.env.SANITY_STUDIO_PROJECT_ID ?? 'example',
  dataset: process.env.SANITY_STUDIO_DATASET ?? 'production',
  plugins: [structureTool(), replatform()],
})
