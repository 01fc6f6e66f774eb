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
