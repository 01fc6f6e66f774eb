const INTERNAL = new RegExp(
  `^(?:${`attachment revision nav_menu nav_menu_item custom_css customize_changeset oembed_cache user_request link_category
    post_format wp_(?:block|template|template_part|global_styles|navigation|font_family|font_face|theme|template_part_area|pattern_category)
    acf-.+ acf language term_language (?:post|term)_translations polylang_mo translation_priority
    elementor_.+ e-floating-buttons et_(?:pb_layout|template|theme_builder|\\w+_layout) layout_(?:type|category|pack) module_width
    vc_grid_item vc4_templates fusion_(?:element|template|tb_\\w+|form|icons)
    wpcf7_contact_form wpforms mc4wp-form scheduled-action action-group jp_.+ jetpack_.+ rm_content_editor rank_math_schema
    amp_validated_url amp_validation_error product_(?:type|visibility) wpcode`.replace(/\s+/g, '|')})$`,
)

/** Post types and taxonomies in which WordPress and well-known plugins keep their own affairs. */
export function isInternalType(name: string): boolean {
  return INTERNAL.test(name)
}

/** Internal, but read for menus, media, languages and fields. */
export function isReadElsewhere(name: string): boolean {
  return /^(attachment|nav_menu|wp_navigation)$/.test(name)
}

/** Whether its items become documents. The user can ask for an internal type by name. */
export function isContentType(name: string, isNamed: (name: string) => boolean): boolean {
  return !isInternalType(name) || (isNamed(name) && !isReadElsewhere(name))
}

export const CORE_TYPES = ['post', 'page']
export const CORE_TAXONOMIES = ['category', 'post_tag']

/** The post types and taxonomies that every site has, and shows. */
export function isCoreType(name: string): boolean {
  return CORE_TYPES.includes(name) || CORE_TAXONOMIES.includes(name)
}
