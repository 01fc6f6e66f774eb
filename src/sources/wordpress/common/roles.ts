/** The post types and taxonomies that every site has, and shows. */
export const CORE_TYPES = ['post', 'page']
export const CORE_TAXONOMIES = ['category', 'post_tag']

const INTERNAL = new Set(
  `attachment revision nav_menu nav_menu_item custom_css customize_changeset oembed_cache user_request link_category
  post_format wp_block wp_template wp_template_part wp_global_styles wp_navigation wp_font_family wp_font_face wp_theme
  wp_template_part_area wp_pattern_category`.split(/\s+/),
)

export const isCoreType = (name: string): boolean => CORE_TYPES.includes(name) || CORE_TAXONOMIES.includes(name)

/** Whether WordPress uses this post type or taxonomy for its own workings. */
export const isInternalType = (name: string): boolean => INTERNAL.has(name)

/** These internal types are read as menus and media, and never as posts or terms. */
export const isMenuOrMedia = (name: string): boolean => /^(attachment|nav_menu|wp_navigation)$/.test(name)

/**
 * What a post type or a taxonomy is for. Items with one of the last three roles are skipped and counted, unless the
 * user names their type.
 *
 * - `public`, `private`: content, which visitors can or cannot see
 * - `part`: read into the items that it belongs to, as variations are into a product
 * - `internal`: the workings of WordPress or a plugin, such as templates
 * - `records`: what visitors sent or bought
 */
export type Role = 'public' | 'private' | 'part' | 'internal' | 'records'

/** What the user has said of post types and taxonomies. */
export interface TypeChoice {
  /** The type is in `--type` or `--public-type`, or has a line in `transform` or `map`. */
  isWanted(type: string): boolean
  /** The type is in `--type` or `--public-type`. */
  isNamed(type: string): boolean
  /** The type is in `--public-type`. */
  isDeclaredPublic(type: string): boolean
}

export const SKIP_REASONS: Partial<Record<Role, string>> = {
  internal: 'internal to WordPress or a plugin',
  part: 'read into the items that it belongs to',
  records: 'a plugin’s records, not content',
}

export const UNUSED_MEDIA = 'not used; --type=media brings them'

/** Why a type's items do not become documents. Undefined when they do. */
export function skipReason(type: string, role: Role | undefined, choice: TypeChoice): string | undefined {
  if (!role || (choice.isWanted(type) && !isMenuOrMedia(type))) return undefined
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
