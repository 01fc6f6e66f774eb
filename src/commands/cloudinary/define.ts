import type {Migration} from 'sanity/migrate'
import {defineJob} from '../migration/define.ts'
import type {CloudinaryMigrationOptions, CloudinarySyncOptions} from './options.ts'

/** A migration that moves the Cloudinary assets that a dataset uses into Sanity. */
export function defineCloudinaryMigration(options: CloudinaryMigrationOptions = {}): Migration {
  return defineJob({
    name: 'cloudinary migrate',
    title: 'Move assets from Cloudinary',
    options,
    async run(settings, environment) {
      await (await import('./migrate.ts')).migrateCloudinary(settings, environment)
    },
  })
}

/** A migration that brings the dataset's snapshots of Cloudinary assets up to date. */
export function defineCloudinarySync(options: CloudinarySyncOptions = {}): Migration {
  return defineJob({
    name: 'cloudinary sync',
    title: 'Sync snapshots with Cloudinary',
    options,
    async run(settings, environment) {
      await (await import('./sync.ts')).syncCloudinary(settings, environment)
    },
  })
}
