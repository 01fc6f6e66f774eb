<?php
require __DIR__ . '/../rigs/wordpress/php/seed-blog.php';

$add = fn($type, $title, $fields = []) => wp_insert_post(wp_slash($fields + [
    'post_type' => $type, 'post_title' => $title, 'post_status' => 'publish', 'post_date' => '2024-07-01 09:30:00',
    'post_content' => seed_block('paragraph', "<p>About $title.</p>"),
]));
$post = $add('post', 'Rope & "tar"', ['post_author' => seed_user('Ada Marsh', 'author'), 'tags_input' => ['Knots']]);
[$first, $second, $jacket, $unused] = array_map(fn($number) => seed_image($number, get_post($post)), [1, 2, 3, 4]);
set_post_thumbnail($post, $first);
$about = $add('page', 'About');
$crew = $add('page', 'Crew', ['post_parent' => $about, 'menu_order' => 2]);
$reusable = $add('wp_block', 'the newsletter');
wp_update_post(wp_slash(['ID' => $post, 'post_content' => implode("\n\n", [
    seed_block('paragraph', '<p>It\'s the <a href="' . get_permalink($crew) . '">crew</a> -- all of it.</p>'),
    "<!-- wp:block {\"ref\":$reusable} /-->",
    seed_block('gallery', '<figure class="wp-block-gallery">' . seed_figure($first) . seed_figure($second) . '</figure>'),
])]));
$classic = $add('post', 'Classic', ['post_content' => "One.\n\n[gallery ids=\"$second,$first\"]", 'post_excerpt' => 'In short.']);
$hours = $add('page', 'Hours', ['post_content' => "Visit us.\n\n[opening_hours]"]);
$draft = $add('post', 'Unfinished', ['post_status' => 'draft']);
$private = $add('post', 'Members', ['post_status' => 'private']);
$recipe = $add('recipe', 'Hardtack');

$fiction = wp_insert_term('Fiction', 'genre')['term_id'];
$sea = wp_insert_term('Sea stories', 'genre', ['parent' => $fiction, 'description' => 'Salt & spray'])['term_id'];
$book = $add('book', 'The Keel');
wp_set_object_terms($book, [$sea], 'genre');
define_fields(BOOK_FIELDS, $add('acf-field-group', 'Book'));
store_fields($book, BOOK_FIELDS, [
    'subtitle' => 'A life below',
    // A number that is also the id of a linked image, and an image that was deleted.
    'copies' => $jacket,
    'back' => 9999,
    'in_print' => 1,
    'signed' => 0,
    'released' => '20240229',
    'launch' => '2024-07-02 18:00:00',
    'blurb' => "A <strong>fine</strong> book.\n\nRead it.",
    'jacket' => $jacket,
    'see_also' => [$post, $crew],
    'publisher' => ['city' => 'Bergen', 'founded' => 1901],
    'chapters' => [['heading' => 'Launch', 'plate' => $first], ['heading' => 'Wreck', 'plate' => $second]],
    'sections' => [['acf_fc_layout' => 'prose', 'words' => 'Plain words.'], ['acf_fc_layout' => 'rating', 'stars' => 4.5]],
]);

$say = fn($on, $text, $fields = []) => wp_insert_comment($fields + [
    'comment_post_ID' => $on, 'comment_content' => $text, 'comment_author' => 'Erin Reader',
    'comment_author_email' => 'erin@example.com', 'comment_author_IP' => '203.0.113.7',
]);
$comment = $say($post, "Fair winds.\n\nIt's true.");
$reply = $say($post, 'And following seas.', ['comment_parent' => $comment]);
$say($post, 'Awaiting approval.', ['comment_approved' => 0]);
$say($post, 'Linked from afar.', ['comment_type' => 'pingback']);
$aside = $say($private, 'Between us.');

$menu = wp_create_nav_menu('Main');
$item = fn($fields) => wp_update_nav_menu_item($menu, 0, ['menu-item-status' => 'publish'] + array_combine(array_map(fn($key) => "menu-item-$key", array_keys($fields)), $fields));
$top = $item(['type' => 'post_type', 'object' => 'page', 'object-id' => $about]);
$item(['type' => 'post_type', 'object' => 'page', 'object-id' => $crew, 'parent-id' => $top, 'title' => 'Our crew']);
$item(['type' => 'taxonomy', 'object' => 'genre', 'object-id' => $sea]);
$item(['type' => 'custom', 'title' => 'Tides & times', 'url' => 'https://example.com/tides', 'target' => '_blank']);
$link = fn($label, $id) => ['label' => $label, 'id' => $id, 'kind' => 'post-type', 'url' => get_permalink($id)];
$navigation = $add('wp_navigation', 'Header', ['post_content' => seed_block(
    'navigation-submenu',
    get_comment_delimited_block_content('core/navigation-link', $link('Read', $book), ''),
    $link('Who', $about),
)]);

return compact('post', 'classic', 'hours', 'about', 'crew', 'draft', 'private', 'recipe', 'book', 'fiction', 'sea', 'jacket', 'unused', 'comment', 'reply', 'aside', 'menu', 'navigation');
