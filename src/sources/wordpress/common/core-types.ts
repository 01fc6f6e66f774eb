const INTERNAL = new RegExp(
  `^(?:${`attachment revision nav_menu nav_menu_item custom_css customize_changeset oembed_cache user_request link_category
    post_format wp_(?:block|template|template_part|global_styles|navigation|font_family|font_face|theme|template_part_area|pattern_category)`.replace(
    /\s+/g,
    '|',
  )})$`,
)

/** Post types and taxonomies in which WordPress keeps its own affairs. */
export function isInternalType(name: string): boolean {
  return INTERNAL.test(name)
}

/** Internal, but read for menus and media. */
export function isReadElsewhere(name: string): boolean {
  return /^(attachment|nav_menu|wp_navigation)$/.test(name)
}

export const CORE_TYPES = ['post', 'page']
export const CORE_TAXONOMIES = ['category', 'post_tag']

/** The post types and taxonomies that every site has, and shows. */
export function isCoreType(name: string): boolean {
  return CORE_TYPES.includes(name) || CORE_TAXONOMIES.includes(name)
}
