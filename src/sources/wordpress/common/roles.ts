import {firstAnswer, PLUGINS} from '../plugins/index.ts'
import type {Role} from '../plugins/plugin.ts'
import {isCoreType, isInternalType, isReadElsewhere} from './core-types.ts'

/** What the user has said of post types and taxonomies. */
export interface TypeChoice {
  /** It is in `--type` or `--public-type`, or has a line in `transform` or `map`. */
  isWanted(type: string): boolean
  /** It is in `--type` or `--public-type`. */
  isNamed(type: string): boolean
  /** It is in `--public-type`. */
  isDeclaredPublic(type: string): boolean
}

const SKIP_REASONS: Partial<Record<Role, string>> = {
  internal: 'internal to WordPress or a plugin',
  part: 'read into the items that it belongs to',
  records: 'a plugin’s records, not content',
}

/** Undefined for a type that nothing knows. `readings` know those that only this site tells of. */
export function roleOf(type: string, readings: {roleOf?(type: string): Role | undefined}[]): Role | undefined {
  if (isCoreType(type)) return 'public'
  if (isInternalType(type)) return 'internal'
  const listed = PLUGINS.flatMap(({types = {}}) => Object.entries(types)).find(([, names]) => names.test(type))
  return (listed?.[0] as Role | undefined) ?? firstAnswer(readings, (reading) => reading.roleOf?.(type))
}

/** Why a type's items do not become documents. Undefined when they do. */
export function skipReason(type: string, role: Role | undefined, choice: TypeChoice): string | undefined {
  if (!role || (choice.isWanted(type) && !isReadElsewhere(type))) return undefined
  if (type === 'nav_menu_item') return 'part of a menu'
  return type === 'wp_block' ? 'internal; copied into the posts that use it' : SKIP_REASONS[role]
}

/** Naming a type in `--type` makes it public, unless the site says that it is not. */
export function visibilityOf(
  type: string,
  role: Role | undefined,
  choice: TypeChoice,
): 'public' | 'private' | undefined {
  if (choice.isDeclaredPublic(type)) return 'public'
  if (role === 'private' || role === 'records') return 'private'
  return role === 'public' || choice.isNamed(type) ? 'public' : undefined
}
