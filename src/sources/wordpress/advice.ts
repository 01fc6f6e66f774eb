import type {Site} from './site.ts'

/** The ways to see more of a site. WordPress.com takes no application password. */
export function fullerReading({isHosted}: Pick<Site, 'isHosted'>): string {
  return `import from an export of all content${isHosted ? '' : ', or with credentials'}`
}
