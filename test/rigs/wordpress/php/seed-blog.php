<?php
const SEED_WORDS = [
    'anchor', 'ballast', 'beacon', 'breeze', 'buoy', 'channel', 'chart', 'compass', 'current', 'dinghy', 'estuary',
    'ferry', 'galley', 'harbour', 'jetty', 'keel', 'lantern', 'mooring', 'paddle', 'quay', 'rudder', 'sail', 'tide',
    'the', 'a', 'beyond', 'under', 'and', 'with', 'slowly', 'follows', 'turns', 'meets', 'quiet', 'northern', 'early',
];

function seed_blog(int $post_count, int $images_per_post): array
{
    global $wpdb;
    mt_srand(1);
    wp_defer_term_counting(true);
    add_filter('intermediate_image_sizes', fn() => ['medium']);
    $wpdb->query('START TRANSACTION');

    $authors = array_map(fn($name) => seed_user($name, 'author'), ['Ada Marsh', 'Bruno Quay', 'Chloé Tern']);
    $term = fn($taxonomy, $name, $parent = 0) => wp_insert_term($name, $taxonomy, ['parent' => $parent])['term_id'];
    $sailing = $term('category', 'Sailing');
    $racing = $term('category', 'Racing', $sailing);
    $categories = [$sailing, $racing, $term('category', 'Regattas', $racing), $term('category', 'Repairs')];
    $tags = array_map(fn($name) => $term('post_tag', $name), ['Tides', 'Weather', 'Knots', 'Charts', 'Wood & rope']);

    $posts = [];
    for ($n = 0; $n < $post_count; $n++) {
        $posts[] = wp_insert_post([
            'post_title' => 'Log entry ' . ($n + 1),
            'post_status' => 'publish',
            'post_author' => $authors[$n % count($authors)],
            'post_date' => gmdate('Y-m-d H:i:s', strtotime('2020-01-01 09:00 UTC') + $n * 6 * HOUR_IN_SECONDS),
            'post_category' => [$categories[$n % count($categories)]],
            'tags_input' => [$tags[$n % count($tags)], $tags[($n + 2) % count($tags)]],
        ]);
    }

    // Bodies come second, so that they can link forwards as well as back.
    $images = [];
    foreach ($posts as $n => $id) {
        $own = [];
        while (count($own) < $images_per_post) {
            $own[] = $images[] = seed_image(count($images) + 1, get_post($id));
        }
        if ($own) {
            set_post_thumbnail($id, array_shift($own));
        }
        $neighbours = [$posts[($n + 1) % $post_count], $posts[($n + $post_count - 1) % $post_count]];
        $wpdb->update($wpdb->posts, ['post_content' => seed_body($own, $neighbours)], ['ID' => $id]);
    }

    $hidden = fn($title, $fields) => wp_insert_post($fields + [
        'post_title' => $title,
        'post_content' => seed_block('paragraph', "<p>$title: for members only.</p>"),
        'post_author' => $authors[0],
        'post_category' => [$sailing],
    ]);
    $blog = compact('posts', 'images', 'authors', 'categories', 'tags') + [
        'userWithoutPosts' => seed_user('Dan Silent', 'subscriber'),
        'draft' => $hidden('Draft entry', ['post_status' => 'draft']),
        'private' => $hidden('Private entry', ['post_status' => 'private']),
        'passwordProtected' => $hidden('Protected entry', ['post_status' => 'publish', 'post_password' => 'open-sesame']),
    ];

    wp_defer_term_counting(false);
    $wpdb->query('COMMIT');
    return $blog;
}

function seed_user(string $name, string $role): int
{
    $login = sanitize_title($name);
    return wp_insert_user([
        'user_login' => $login,
        'user_pass' => wp_generate_password(),
        'user_email' => "$login@example.com",
        'display_name' => $name,
        'description' => "$name sails from the north quay.",
        'role' => $role,
    ]);
}

function seed_image(int $number, WP_Post $post): int
{
    $picture = imagecreatetruecolor(600, 400);
    imagefilledrectangle($picture, 0, 0, 599, 399, crc32("sky $number") & 0xffffff);
    imagefilledrectangle($picture, 0, 260, 599, 399, crc32("sea $number") & 0xffffff);
    imagestring($picture, 5, 20, 20, "Picture $number", 0xffffff);
    $file = wp_upload_dir($post->post_date)['path'] . "/picture-$number.jpg";
    imagejpeg($picture, $file);

    $id = wp_insert_attachment([
        'post_title' => "Picture $number",
        'post_excerpt' => "Caption of picture $number",
        'post_mime_type' => 'image/jpeg',
        'post_author' => $post->post_author,
        'post_date' => $post->post_date,
        'guid' => wp_upload_dir($post->post_date)['url'] . '/' . basename($file),
    ], $file, $post->ID);
    wp_update_attachment_metadata($id, wp_generate_attachment_metadata($id, $file));
    update_post_meta($id, '_wp_attachment_image_alt', "Alt text of picture $number");
    return $id;
}

function seed_body(array $images, array $linked_posts): string
{
    $blocks = [];
    foreach ($linked_posts as $id) {
        $link = sprintf('<a href="%s">%s</a>', get_permalink($id), get_the_title($id));
        $items = array_map(fn() => seed_block('list-item', '<li>' . seed_words(8) . '</li>'), range(1, 4));
        $blocks[] = seed_block('heading', '<h2>' . seed_words(4) . '</h2>');
        $blocks[] = seed_block('paragraph', '<p>' . seed_words(30) . ". See $link.</p>");
        $blocks[] = seed_block('list', '<ul>' . implode("\n\n", $items) . '</ul>');
        for ($n = 0; $n < 5; $n++) {
            $text = sprintf('%s. <strong>%s</strong>. %s. <em>%s</em>.', ...array_map('seed_words', [28, 3, 25, 4]));
            $blocks[] = seed_block('paragraph', "<p>$text</p>");
        }
    }
    array_splice($blocks, 2, 0, array_map('seed_figure', $images));
    return implode("\n\n", $blocks);
}

function seed_figure(int $id): string
{
    $html = sprintf(
        '<figure class="wp-block-image size-medium"><img src="%s" alt="%s" class="wp-image-%d"/>'
            . '<figcaption class="wp-element-caption">%s</figcaption></figure>',
        wp_get_attachment_image_url($id, 'medium'),
        get_post_meta($id, '_wp_attachment_image_alt', true),
        $id,
        wp_get_attachment_caption($id),
    );
    return seed_block('image', $html, ['id' => $id, 'sizeSlug' => 'medium']);
}

function seed_block(string $name, string $html, array $attributes = []): string
{
    return get_comment_delimited_block_content("core/$name", $attributes, "\n$html\n");
}

function seed_words(int $count): string
{
    return ucfirst(implode(' ', array_map(fn() => SEED_WORDS[mt_rand(0, count(SEED_WORDS) - 1)], range(1, $count))));
}
